using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Finds the records whose window also holds another earthquake's P or, around S, its S. An RF of such a record would be rotated and
/// corrected for the wrong ray, or would count the same wave twice.
/// </summary>
/// <param name="known">Every earthquake that the input names for the station.</param>
internal sealed class OverlappingEvents(
    IReadOnlyList<Catalogue> known,
    IReadOnlyList<PredictedTimes> waves,
    RecordSettings settings
)
{
    /// <summary>An earthquake that is smaller by this much has a third of the amplitude, and counts as noise.</summary>
    private const double ClearlySmaller = 0.5;

    /// <summary>An earthquake of unknown size is taken to be small beside one of at least this magnitude.</summary>
    private const double UsualMagnitude = 5;

    // From one of these distances to the other, P's amplitude hardly changes. It is larger nearer, and smaller farther.
    private const double RegionalDeg = 10;
    private const double ShadowDeg = 100;

    /// <summary>Null if the record's earthquake has its window to itself, or is clearly the largest in it.</summary>
    public Skipped? Fault(EventRecord record) =>
        waves.Select(times => Fault(record, times)).FirstOrDefault(fault => fault is not null);

    private Skipped? Fault(EventRecord record, PredictedTimes times)
    {
        Instant from = record.Onset.AddSeconds(-settings.ReadBeforeS - times.LongestTravelS);
        Instant to = record.Onset.AddSeconds(settings.AfterS);
        foreach (Earthquake other in known.SelectMany(catalogue => catalogue.Between(from, to)))
        {
            if (other.IsSameAs(record.Event) || !Outweighs(other, record))
                continue;
            if (times.Arrival(other, record.Station) is not { } arrival)
                continue;

            Instant onset = other.Origin.AddSeconds(arrival.TimeS);
            double delayS = onset.SecondsSince(record.Onset);
            double reachS = SharesRay(other, record) ? settings.ReadBeforeS : settings.AfterS;
            bool isInWindow = delayS >= -settings.ReadBeforeS && delayS <= reachS;
            if (isInWindow && record.Traces.Exists(trace => trace.Stored.End > onset))
                return Describe(other, times.Phase, delayS);
        }

        return null;
    }

    private static Skipped Describe(Earthquake other, IncidentPhase phase, double delayS)
    {
        string size = MagnitudeOf(other) is { } magnitude ? $"magnitude {magnitude:0.0}" : "unknown magnitude";
        return new(
            SkipCause.OverlappingEvents,
            $"The {phase} wave of another earthquake ({other.Origin}, {size}) arrives {Math.Abs(delayS):0} s "
                + $"{(delayS < 0 ? "before" : "after")} this one's. "
                + "If that earthquake is not real, remove it from the input."
        );
    }

    private static bool SharesRay(Earthquake other, EventRecord record) =>
        other.Epicentre.DistanceDegTo(record.Event.Epicentre) <= Earthquake.SameEpicentreDeg;

    /// <summary>
    /// Two earthquakes at one place give the same RF, so one of them keeps it: the first, unless the second is clearly
    /// larger. Of two at different places, only one that is clearly larger does.
    /// </summary>
    private static bool Outweighs(Earthquake other, EventRecord record)
    {
        double excess = Excess(other, record.Event, record.Station);
        bool isSecondAtSamePlace = SharesRay(other, record) && other.Origin > record.Event.Origin;
        return isSecondAtSamePlace ? excess >= ClearlySmaller : excess > -ClearlySmaller;
    }

    /// <summary>How much larger one P is than the other at the station, in units of magnitude.</summary>
    private static double Excess(Earthquake one, Earthquake other, Position station)
    {
        if (MagnitudeOf(one) is null && MagnitudeOf(other) is null)
            return 0;

        // Rounding keeps 5.6 against 5.1 from falling just short of 0.5.
        return Math.Round(Level(one, station) - Level(other, station), 3);
    }

    /// <summary>Roughly, the magnitude of a teleseism whose P would be as large.</summary>
    private static double Level(Earthquake quake, Position station)
    {
        double magnitude = MagnitudeOf(quake) ?? UsualMagnitude - ClearlySmaller;
        double distanceDeg = station.DistanceDegTo(quake.Epicentre);
        if (distanceDeg < RegionalDeg)
            return magnitude + 2 * Math.Log10(RegionalDeg / Math.Max(distanceDeg, 0.1));
        return distanceDeg > ShadowDeg ? magnitude - 1 : magnitude;
    }

    /// <summary>A magnitude of zero is how many programs write "unknown".</summary>
    private static double? MagnitudeOf(Earthquake quake) => quake.Magnitude == 0 ? null : quake.Magnitude;
}
