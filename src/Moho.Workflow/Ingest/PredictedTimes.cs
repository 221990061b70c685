using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>When the Earth model has one phase arrive at one station. Each ray is traced once.</summary>
internal sealed class PredictedTimes(TravelTimes times, IncidentPhase phase)
{
    private readonly Dictionary<(double DepthKm, double DistanceDeg), Arrival?> _arrivals = [];

    public IncidentPhase Phase => phase;

    /// <summary>The wave comes sooner than this anywhere on Earth, and beyond the core's shadow not much sooner.</summary>
    public double LongestTravelS => phase == IncidentPhase.P ? 1220 : 1650;

    /// <summary>Stands in for the travel time where the wave does not arrive.</summary>
    private double ThroughCoreS => LongestTravelS - 50;

    public Instant Onset(Earthquake quake, Position station) => quake.Origin.AddSeconds(TravelS(quake, station));

    public double TravelS(Earthquake quake, Position station) => Arrival(quake, station)?.TimeS ?? ThroughCoreS;

    public Arrival? Arrival(Earthquake quake, Position station)
    {
        double distanceDeg = station.DistanceDegTo(quake.Epicentre);
        if (!_arrivals.TryGetValue((quake.DepthKm, distanceDeg), out Arrival? arrival))
        {
            arrival = times.Incident(phase, quake.DepthKm, distanceDeg);
            _arrivals.Add((quake.DepthKm, distanceDeg), arrival);
        }

        return arrival;
    }
}
