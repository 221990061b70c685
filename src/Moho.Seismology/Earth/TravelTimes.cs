namespace Moho.Seismology.Earth;

/// <param name="Phase">"P", "Pdiff", or "p" for the ray that leaves the source upward.</param>
internal sealed record Arrival(string Phase, double TimeS, Slowness Slowness);

/// <summary>
/// The first P wave through the mantle. The model is cut into thin shells in which speed is a power of radius,
/// so that each shell's distance and time have closed forms in η = r/v (Bullen, 1963).
/// </summary>
internal sealed class TravelTimes
{
    private const double MaxShellKm = 12;
    private const double MaxDiffractionRad = Math.PI / 3;

    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, TravelTimes> Standards = new();

    private readonly Shell[] _shells;

    /// <summary>The shallowest and deepest ray that turn in each shell; null where a low-velocity zone lets none.</summary>
    private readonly (RayTable Shallow, RayTable Deep)?[] _turning;

    public TravelTimes(EarthModel model)
    {
        Model = model;
        _shells = [.. Subdivide(model)];
        _turning = new (RayTable, RayTable)?[_shells.Length];
        double ceiling = double.PositiveInfinity;
        for (int i = 0; i < _shells.Length; i++)
        {
            ceiling = Math.Min(ceiling, _shells[i].EtaTop);
            if (_shells[i].EtaBottom < ceiling)
            {
                _turning[i] = (Tabulate(ceiling, i), Tabulate(_shells[i].EtaBottom, i));
                ceiling = _shells[i].EtaBottom;
            }
        }
    }

    public EarthModel Model { get; }

    /// <summary>Each standard model's tables are made once.</summary>
    public static TravelTimes Standard(string name) =>
        Standards.GetOrAdd(name.ToLowerInvariant(), key =>
            new(
                StandardModels.Named(key)
                    ?? throw new MohoException(
                        $"There is no Earth model '{name}'. The models are {string.Join(", ", StandardModels.Names)}."
                    )
            )
        );

    /// <summary>Null in a shadow zone, or for a source below the model. A source above sea level is put at the surface.</summary>
    public Arrival? FirstP(double depthKm, double distanceDeg)
    {
        double radius = Model.RadiusKm - Math.Max(0, depthKm),
            target = double.DegreesToRadians(distanceDeg);
        int source = Array.FindIndex(_shells, shell => shell.Bottom < radius);
        if (source < 0)
            return null;

        double eta = _shells[source].EtaAt(radius);
        Leg Upward(RayTable ray) => ray.ToTopOf[source] + _shells[source].Cross(ray.P, eta);
        Point Downward(RayTable ray) => new(ray.P, ray.ToTopOf[^1] + ray.ToTopOf[^1] - Upward(ray));

        Arrival? first = null;
        void Offer(string phase, double time, double p)
        {
            if (first is null || time < first.TimeS)
                first = new(phase, time, Slowness.FromSecondsPerDegree(double.DegreesToRadians(p)));
        }

        double flattest = _shells
            .Take(source)
            .Aggregate(Math.Min(eta, _shells[source].EtaTop), (least, shell) =>
                Math.Min(least, Math.Min(shell.EtaTop, shell.EtaBottom))
            );
        RayTable horizontal = Tabulate(flattest, source);
        if (target <= Upward(horizontal).Angle)
        {
            double low = 0,
                high = flattest;
            for (int i = 0; i < 50; i++)
            {
                (low, high) =
                    Upward(Tabulate((low + high) / 2, source)).Angle < target
                        ? ((low + high) / 2, high)
                        : (low, (low + high) / 2);
            }
            Offer(depthKm > 0 ? "p" : "P", Upward(Tabulate(low, source)).Time, low);
        }

        for (int i = source; i < _shells.Length; i++)
        {
            if (_turning[i] is not var (shallow, deep))
                continue;
            Point a = Downward(i == source ? horizontal : shallow),
                b = Downward(deep);
            if ((a.Path.Angle - target) * (b.Path.Angle - target) <= 0 && a.Path.Angle != b.Path.Angle)
            {
                // dT/dΔ = p, taken as linear in distance between the two rays.
                double p = double.Lerp(a.P, b.P, (target - a.Path.Angle) / (b.Path.Angle - a.Path.Angle));
                Point near = Math.Abs(target - a.Path.Angle) < Math.Abs(target - b.Path.Angle) ? a : b;
                Offer("P", near.Path.Time + (near.P + p) / 2 * (target - near.Path.Angle), p);
            }

            if (i == _shells.Length - 1 && Model.EndsAtCore && target - b.Path.Angle is > 0 and < MaxDiffractionRad)
                Offer("Pdiff", b.Path.Time + b.P * (target - b.Path.Angle), b.P);
        }

        return first;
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

    private RayTable Tabulate(double p, int lastShell)
    {
        var legs = new Leg[lastShell + 2];
        for (int i = 0; i <= lastShell; i++)
            legs[i + 1] = legs[i] + _shells[i].Cross(p, _shells[i].EtaBottom);
        return new(p, legs);
    }

    /// <summary>A ray of parameter <paramref name="P"/> in s/rad: its path from the surface to each shell's top, and last to where it turns.</summary>
    private sealed record RayTable(double P, Leg[] ToTopOf);

    private readonly record struct Point(double P, Leg Path);

    private readonly record struct Leg(double Angle, double Time)
    {
        public static Leg operator +(Leg a, Leg b) => new(a.Angle + b.Angle, a.Time + b.Time);

        public static Leg operator -(Leg a, Leg b) => new(a.Angle - b.Angle, a.Time - b.Time);
    }

    private sealed record Shell(double Top, double Bottom, double EtaTop, double EtaBottom)
    {
        /// <summary>η is proportional to radius to this power.</summary>
        private readonly double _exponent = Math.Log(EtaTop / EtaBottom) / Math.Log(Top / Bottom);

        public double EtaAt(double radius) => EtaTop * Math.Pow(radius / Top, _exponent);

        /// <summary>From the shell's top down to where η has the given value, or to where the ray turns.</summary>
        public Leg Cross(double p, double eta)
        {
            if (eta == EtaTop)
                return default;
            double upper = Math.Sqrt(Math.Max(0, EtaTop * EtaTop - p * p)),
                lower = Math.Sqrt(Math.Max(0, eta * eta - p * p));
            return new(Math.Atan2(p * (upper - lower), p * p + upper * lower) / _exponent, (upper - lower) / _exponent);
        }
    }
}
