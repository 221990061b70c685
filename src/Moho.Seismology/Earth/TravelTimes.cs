using System.Collections.Concurrent;

namespace Moho.Seismology.Earth;

/// <summary>A wave's travel time from a source to a station, and its slowness there.</summary>
/// <param name="Phase">"P", "Pdiff", or "p" for the ray that leaves the source upward.</param>
internal sealed record Arrival(string Phase, double TimeS, Slowness Slowness);

/// <summary>
/// The first P wave through the mantle. The model is cut into thin shells in which speed is a power of radius,
/// so that each shell's distance and time have closed forms in η = r/v (Bullen, 1963). Distances are in radians, and
/// ray parameters p in s/rad. A ray turns where η falls to p.
/// </summary>
internal sealed class TravelTimes
{
    private const double MaxShellKm = 12;
    private const double MaxDiffractionRad = Math.PI / 3;
    private const int Bisections = 50;

    private static readonly ConcurrentDictionary<string, TravelTimes> Standards = new();

    private readonly Shell[] _shells;

    /// <summary>
    /// The shallowest and deepest ray that turn in each shell; null where a low-velocity zone lets none.
    /// </summary>
    private readonly TurningRays?[] _turning;

    public TravelTimes(EarthModel model)
    {
        Model = model;
        _shells = [.. Subdivide(model)];
        _turning = new TurningRays?[_shells.Length];

        // Only a ray whose p is below every η above it gets this deep.
        double leastEta = double.PositiveInfinity;
        for (int i = 0; i < _shells.Length; i++)
        {
            Shell shell = _shells[i];
            leastEta = Math.Min(leastEta, shell.EtaTop);
            if (shell.EtaBottom < leastEta)
            {
                _turning[i] = new(Shallowest: Tabulate(leastEta, i), Deepest: Tabulate(shell.EtaBottom, i));
                leastEta = shell.EtaBottom;
            }
        }
    }

    public EarthModel Model { get; }

    /// <summary>Each standard model's tables are made once.</summary>
    public static TravelTimes Standard(string name)
    {
        return Standards.GetOrAdd(name.ToLowerInvariant(), Create);

        TravelTimes Create(string key)
        {
            if (StandardModels.Named(key) is { } model)
                return new(model);
            string names = string.Join(", ", StandardModels.Names);
            throw new MohoException($"There is no Earth model '{name}'. The models are {names}.");
        }
    }

    /// <summary>
    /// Null in a shadow zone, or for a source below the model. A source above sea level is put at the surface.
    /// </summary>
    public Arrival? FirstP(double depthKm, double distanceDeg)
    {
        double radiusKm = Model.RadiusKm - Math.Max(0, depthKm);
        int sourceShell = Array.FindIndex(_shells, shell => shell.BottomRadiusKm < radiusKm);
        if (sourceShell < 0)
            return null;

        Source source = new(sourceShell, _shells[sourceShell].EtaAt(radiusKm));
        double distance = double.DegreesToRadians(distanceDeg);
        RayTable flattest = FlattestRay(source);

        Arrival? first = null;
        if (distance <= Upward(source, flattest).Distance)
            first = Upgoing(source, flattest, distance).As(depthKm > 0 ? "p" : "P");

        // In a triplication, rays that turn in several shells reach one distance.
        for (int i = sourceShell; i < _shells.Length; i++)
        {
            if (_turning[i] is not { } rays)
                continue;
            CurvePoint shallow = Downward(source, i == sourceShell ? flattest : rays.Shallowest);
            CurvePoint deep = Downward(source, rays.Deepest);
            first = Earlier(first, Interpolate(shallow, deep, distance)?.As("P"));
        }

        return Earlier(first, Diffracted(source, distance)?.As("Pdiff"));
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

    private static IEnumerable<Shell> Subdivide(EarthModel model)
    {
        foreach (var (upper, lower) in model.Nodes.Zip(model.Nodes.Skip(1)))
        {
            int count = (int)Math.Ceiling((lower.DepthKm - upper.DepthKm) / MaxShellKm - 1e-9);
            double Radius(int i) => model.RadiusKm - double.Lerp(upper.DepthKm, lower.DepthKm, (double)i / count);
            double Eta(int i) => Radius(i) / double.Lerp(upper.Vp, lower.Vp, (double)i / count);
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
        if (!Model.EndsAtCore || _turning[^1] is not { } rays)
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
    private readonly record struct TurningRays(RayTable Shallowest, RayTable Deepest);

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
