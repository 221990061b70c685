using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>When the Earth model has P arrive at one station. Each ray is traced once.</summary>
internal sealed class PredictedTimes(TravelTimes times)
{
    /// <summary>
    /// The first arrival anywhere on Earth comes sooner than this, and beyond the core's shadow not much sooner.
    /// </summary>
    public const double LongestTravelS = 1220;

    /// <summary>Stands in for the travel time where no P wave arrives through the mantle.</summary>
    private const double ThroughCoreS = 1170;

    private readonly Dictionary<(double DepthKm, double DistanceDeg), Arrival?> _arrivals = [];

    public Instant P(Earthquake quake, Position station) => quake.Origin.AddSeconds(TravelS(quake, station));

    public double TravelS(Earthquake quake, Position station) => FirstP(quake, station)?.TimeS ?? ThroughCoreS;

    public Arrival? FirstP(Earthquake quake, Position station)
    {
        double distanceDeg = station.DistanceDegTo(quake.Epicentre);
        if (!_arrivals.TryGetValue((quake.DepthKm, distanceDeg), out Arrival? arrival))
        {
            arrival = times.FirstP(quake.DepthKm, distanceDeg);
            _arrivals.Add((quake.DepthKm, distanceDeg), arrival);
        }

        return arrival;
    }
}
