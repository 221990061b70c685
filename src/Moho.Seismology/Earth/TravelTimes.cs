using System.Collections.Concurrent;

namespace Moho.Seismology.Earth;

/// <summary>A wave's travel time from a source to a station, and its slowness there.</summary>
/// <param name="Phase">Such as "P", "Sdiff" or "SKS". Lower case is a ray that leaves the source upward.</param>
internal sealed record Arrival(string Phase, double TimeS, Slowness Slowness);

/// <summary>
/// The body waves that receiver functions are made from. Each is null in its shadow zone, or for a source below the
/// model. A source above sea level is put at the surface.
/// </summary>
internal sealed class TravelTimes(EarthModel model)
{
    /// <summary>Farther away SKS is well ahead of S, and takes its place.</summary>
    public const double FarthestSDeg = 85;

    private static readonly ConcurrentDictionary<string, TravelTimes> Standards = new();

    private readonly Lazy<TravelTimeCurve> _p = new(() => TravelTimeCurve.OfP(model));
    private readonly Lazy<TravelTimeCurve> _s = new(() => TravelTimeCurve.OfS(model));
    private readonly Lazy<TravelTimeCurve> _sks = new(() => TravelTimeCurve.OfSks(model));

    public EarthModel Model => model;

    /// <summary>Each standard model's tables are made once.</summary>
    public static TravelTimes Standard(string name)
    {
        return Standards.GetOrAdd(name.ToLowerInvariant(), Create);

        TravelTimes Create(string key)
        {
            if (StandardModels.Named(key) is { } named)
                return new(named);
            string names = string.Join(", ", StandardModels.Names);
            throw new MohoException($"There is no Earth model '{name}'. The models are {names}.");
        }
    }

    /// <summary>P or Pdiff.</summary>
    public Arrival? FirstP(double depthKm, double distanceDeg) => _p.Value.First(depthKm, distanceDeg);

    /// <summary>S or Sdiff.</summary>
    public Arrival? FirstS(double depthKm, double distanceDeg) => _s.Value.First(depthKm, distanceDeg);

    /// <summary>Null too in a model without an outer core.</summary>
    public Arrival? Sks(double depthKm, double distanceDeg) => _sks.Value.First(depthKm, distanceDeg);

    /// <summary>The wave that a receiver function of this phase is made from.</summary>
    public Arrival? Incident(IncidentPhase phase, double depthKm, double distanceDeg)
    {
        if (phase == IncidentPhase.P)
            return FirstP(depthKm, distanceDeg);
        return distanceDeg <= FarthestSDeg ? FirstS(depthKm, distanceDeg) : Sks(depthKm, distanceDeg);
    }
}
