namespace Moho.Seismology.Earth;

/// <summary>
/// The first arrival of one kind of wave. The model is cut into thin shells in which speed is a power of radius,
/// so that each shell's distance and time have closed forms in η = r/v (Bullen, 1963). Distances are in radians, and
/// ray parameters p in s/rad. A ray turns where η falls to p.
/// </summary>
internal sealed class TravelTimeCurve
{
    private const double MaxShellKm = 12;
    private const double MaxDiffractionRad = Math.PI / 3;
    private const int Bisections = 50;

    private readonly string _phase;
    private readonly EarthModel _model;

    /// <summary>Whether the rays turn in the mantle. Those of SKS pass through it, and turn in the core.</summary>
    private readonly bool _isOfMantle;
    private readonly Shell[] _shells;

    /// <summary>
    /// The shallowest and deepest ray that turn in each shell; null where a low-velocity zone lets none.
    /// </summary>
    private readonly TurningRays?[] _turning;

    /// <param name="core">Null for a wave that turns in the mantle.</param>
    private TravelTimeCurve(string phase, EarthModel model, Shell[] mantle, Shell[]? core = null)
    {
        _phase = phase;
        _model = model;
        _isOfMantle = core is null;
        _shells = [.. mantle, .. core ?? []];
        _turning = new TurningRays?[_shells.Length];

        // Only a ray whose p is below every η above it gets this deep.
        double leastEta = double.PositiveInfinity;
        for (int i = 0; i < _shells.Length; i++)
        {
            Shell shell = _shells[i];
            leastEta = Math.Min(leastEta, shell.EtaTop);
            if (shell.EtaBottom < leastEta)
            {
                if (_isOfMantle || i >= mantle.Length)
                    _turning[i] = new(Shallowest: Tabulate(leastEta, i), Deepest: Tabulate(shell.EtaBottom, i));
                leastEta = shell.EtaBottom;
            }
        }
    }

    public static TravelTimeCurve OfP(EarthModel model) =>
        new("P", model, [.. Subdivide(model, model.Nodes, node => node.Vp)]);

    public static TravelTimeCurve OfS(EarthModel model) => new("S", model, MantleForS(model));

    public static TravelTimeCurve OfSks(EarthModel model) =>
        new("SKS", model, MantleForS(model), core: [.. Subdivide(model, model.OuterCore, node => node.Vp)]);

    /// <summary>Null in a shadow zone, or for a source below the model.</summary>
    public Arrival? First(double depthKm, double distanceDeg)
    {
        double radiusKm = _model.RadiusKm - Math.Max(0, depthKm);
        int sourceShell = Array.FindIndex(_shells, shell => shell.BottomRadiusKm < radiusKm);
        if (sourceShell < 0)
            return null;

        // An ocean carries no S, so a source in it is put on its floor.
        Source source = new(sourceShell, _shells[sourceShell].EtaAt(Math.Min(radiusKm, _shells[0].TopRadiusKm)));
        double distance = double.DegreesToRadians(distanceDeg);
        RayTable flattest = FlattestRay(source);

        Arrival? first = null;
        double longestUpward = Upward(source, flattest).Distance;
        if (_isOfMantle && distance <= longestUpward)
            first = Upgoing(source, flattest, distance).As(depthKm > 0 ? _phase.ToLowerInvariant() : _phase);

        // In a triplication, rays that turn in several shells reach one distance.
        for (int i = sourceShell; i < _shells.Length; i++)
        {
            if (_turning[i] is not { } rays || (i > sourceShell && !rays.MayReach(distance, longestUpward)))
                continue;
            CurvePoint shallow = Downward(source, i == sourceShell ? flattest : rays.Shallowest);
            CurvePoint deep = Downward(source, rays.Deepest);
            first = Earlier(first, Interpolate(shallow, deep, distance)?.As(_phase));
        }

        return Earlier(first, Diffracted(source, distance)?.As($"{_phase}diff"));
    }

    private static Arrival? Earlier(Arrival? first, Arrival? other) =>
        first is null || other?.TimeS < first.TimeS ? other : first;

    /// <summary>The point of the curve at this distance, if it lies between the two.</summary>
    private static CurvePoint? Interpolate(CurvePoint a, CurvePoint b, double distance)
    {
        bool isBetween = (a.Distance - distance) * (b.Distance - distance) <= 0;
        if (!isBetween || a.Distance == b.Distance)
            return null;

        // dT/dΔ = p, taken as linear in distance between the two rays.
        double p = double.Lerp(a.P, b.P, (distance - a.Distance) / (b.Distance - a.Distance));
        CurvePoint nearer = Math.Abs(distance - a.Distance) < Math.Abs(distance - b.Distance) ? a : b;
        double timeS = nearer.TimeS + (nearer.P + p) / 2 * (distance - nearer.Distance);
        return new(p, distance, timeS);
    }

    private static Shell[] MantleForS(EarthModel model) =>
        [.. Subdivide(model, [.. model.Nodes.Where(node => node.Vs > 0)], node => node.Vs)];

    private static IEnumerable<Shell> Subdivide(
        EarthModel model,
        IReadOnlyList<ModelNode> nodes,
        Func<ModelNode, double> speedOf
    )
    {
        foreach (var (upper, lower) in nodes.Zip(nodes.Skip(1)))
        {
            int count = (int)Math.Ceiling((lower.DepthKm - upper.DepthKm) / MaxShellKm - 1e-9);
            double Radius(int i) => model.RadiusKm - double.Lerp(upper.DepthKm, lower.DepthKm, (double)i / count);
            double Eta(int i) => Radius(i) / double.Lerp(speedOf(upper), speedOf(lower), (double)i / count);
            for (int i = 0; i < count && Radius(i + 1) > 0; i++)
                yield return new(Radius(i), Radius(i + 1), Eta(i), Eta(i + 1));
        }
    }

    /// <summary>The ray of greatest p that gets from the source to the surface: p is the least η on the way.</summary>
    private RayTable FlattestRay(Source source)
    {
        double p = Math.Min(source.Eta, _shells[source.Shell].EtaTop);
        foreach (Shell above in _shells.AsSpan(0, source.Shell))
            p = Math.Min(p, Math.Min(above.EtaTop, above.EtaBottom));
        return Tabulate(p, source.Shell);
    }

    /// <summary>The ray that leaves the source upward and reaches this distance, by bisection in p.</summary>
    private CurvePoint Upgoing(Source source, RayTable flattest, double distance)
    {
        double low = 0;
        double high = flattest.P;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            if (Upward(source, Tabulate(middle, source.Shell)).Distance < distance)
                low = middle;
            else
                high = middle;
        }

        return new(low, distance, Upward(source, Tabulate(low, source.Shell)).TimeS);
    }

    /// <summary>Beyond the ray that grazes the core, the curve goes on as a straight line.</summary>
    private CurvePoint? Diffracted(Source source, double distance)
    {
        if (!_isOfMantle || !_model.EndsAtCore || _turning[^1] is not { } rays)
            return null;

        CurvePoint grazing = Downward(source, rays.Deepest);
        double alongCore = distance - grazing.Distance;
        if (alongCore is > 0 and < MaxDiffractionRad)
            return new(grazing.P, distance, grazing.TimeS + grazing.P * alongCore);
        return null;
    }

    /// <summary>From the source straight up to the surface.</summary>
    private Leg Upward(Source source, RayTable ray) =>
        ray.ToTopOf[source.Shell] + _shells[source.Shell].Cross(ray.P, source.Eta);

    /// <summary>Down from the source and up again: the whole ray, less the part above the source.</summary>
    private CurvePoint Downward(Source source, RayTable ray)
    {
        Leg toTurningPoint = ray.ToTopOf[^1];
        Leg path = toTurningPoint + toTurningPoint - Upward(source, ray);
        return new(ray.P, path.Distance, path.TimeS);
    }

    private RayTable Tabulate(double p, int lastShell)
    {
        var legs = new Leg[lastShell + 2];
        for (int i = 0; i <= lastShell; i++)
            legs[i + 1] = legs[i] + _shells[i].Cross(p, _shells[i].EtaBottom);
        return new(p, legs);
    }

    /// <summary>The index of the shell that holds a source, and η at its depth.</summary>
    private readonly record struct Source(int Shell, double Eta);

    /// <summary>A ray's path from the surface to each shell's top, and last to where it turns.</summary>
    private sealed record RayTable(double P, Leg[] ToTopOf);

    /// <summary>The two rays that bound those that turn in one shell.</summary>
    private readonly record struct TurningRays(RayTable Shallowest, RayTable Deepest)
    {
        /// <summary>From a buried source a ray goes less far than from the surface, by at most the given distance.</summary>
        public bool MayReach(double distance, double longestUpward)
        {
            var (first, second) = (2 * Shallowest.ToTopOf[^1].Distance, 2 * Deepest.ToTopOf[^1].Distance);
            return distance <= Math.Max(first, second) && distance >= Math.Min(first, second) - longestUpward;
        }
    }

    /// <summary>A point of the travel-time curve T(Δ), whose slope there is <paramref name="P"/>.</summary>
    private readonly record struct CurvePoint(double P, double Distance, double TimeS)
    {
        // Seconds a degree are π/180 of seconds a radian.
        public Arrival As(string phase) => new(phase, TimeS, Slowness.FromSecondsPerDegree(double.DegreesToRadians(P)));
    }

    /// <summary>The distance and time along part of a ray.</summary>
    private readonly record struct Leg(double Distance, double TimeS)
    {
        public static Leg operator +(Leg a, Leg b) => new(a.Distance + b.Distance, a.TimeS + b.TimeS);

        public static Leg operator -(Leg a, Leg b) => new(a.Distance - b.Distance, a.TimeS - b.TimeS);
    }

    /// <summary>A shell in which η is proportional to rᵇ.</summary>
    private sealed record Shell(double TopRadiusKm, double BottomRadiusKm, double EtaTop, double EtaBottom)
    {
        private readonly double _b = Math.Log(EtaTop / EtaBottom) / Math.Log(TopRadiusKm / BottomRadiusKm);

        public double EtaAt(double radiusKm) => EtaTop * Math.Pow(radiusKm / TopRadiusKm, _b);

        /// <summary>
        /// From the shell's top down to where η has the given value, or to where the ray turns. Between those limits,
        /// Δ = [arccos(p/η)] / b and T = [√(η² − p²)] / b.
        /// </summary>
        public Leg Cross(double p, double eta)
        {
            if (eta == EtaTop)
                return default;

            double upper = Math.Sqrt(Math.Max(0, EtaTop * EtaTop - p * p));
            double lower = Math.Sqrt(Math.Max(0, eta * eta - p * p));
            double arccosDifference = Math.Atan2(p * (upper - lower), p * p + upper * lower);
            return new(arccosDifference / _b, (upper - lower) / _b);
        }
    }
}
