using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>
/// Direct P belongs on the radial. Where it lies elsewhere, the records were rotated with wrong azimuths.
/// </summary>
internal static class OrientationWarnings
{
    /// <param name="records">Those of the input, which show whether it came rotated.</param>
    public static IEnumerable<string> For(IEnumerable<StoredRf> rfs, IEnumerable<EventRecord> records)
    {
        bool cameRotated = records
            .SelectMany(record => record.Traces)
            .All(trace => trace.Channel.Component is 'Z' or 'R' or 'Q' or 'T' or 'L');
        string remedy = cameRotated
            ? "The input was already rotated: with wrong azimuths, or to the ray, "
                + "which leaves no direct P on the radial."
            : "moho orient estimates the azimuths, for --stations.";
        return rfs.GroupBy(stored => stored.Sensor)
            .SelectMany(Faults)
            .Select(fault => $"{fault} {remedy}")
            .Concat(Moved(rfs, records));
    }

    /// <summary>
    /// One input's sites become stations of their own, but a survey may already hold RFs from another site. The
    /// distances to their earthquakes show it.
    /// </summary>
    private static IEnumerable<string> Moved(IEnumerable<StoredRf> rfs, IEnumerable<EventRecord> records)
    {
        const double MovedDeg = 0.1;
        if (records.FirstOrDefault()?.Station is not { IsValid: true } place)
            return [];

        // A ready-made RF has its dialect for a sensor, and may have its distance from another formula.
        bool IsFromElsewhere(StoredRf stored) =>
            stored.Sensor.Contains('.')
            && Math.Abs(place.DistanceDegTo(stored.Event.Epicentre) - stored.Rf.Ray.DistanceDeg) > MovedDeg;
        if (!rfs.Any(IsFromElsewhere))
            return [];
        return
        [
            "the survey also holds RFs of this station from another place, so its crust would be that of both. "
                + "Give all its records together to a new survey, which makes a station of each place.",
        ];
    }

    private static IEnumerable<string> Faults(IEnumerable<StoredRf> sensor)
    {
        TurnMeasurement[] bearings =
        [
            .. sensor.Select(stored => Polarisation.Of(stored.Rf, stored.Event.Origin)).OfType<TurnMeasurement>(),
        ];
        if (Orientation.IsMirrored(bearings))
            return ["P arrives as if one horizontal were reversed, or the two swapped."];
        return Orientation.Epochs(bearings).Where(epoch => epoch.Contradicts(0)).Select(Describe);
    }

    private static string Describe(Orientation epoch) =>
        $"P arrives as if the sensor pointed {Math.IEEERemainder(epoch.TurnDeg, 360):+0;-0} +/- {epoch.ErrorDeg:0} deg "
        + $"from its stated azimuth, {Names.Span(epoch.First, epoch.Last)}.";
}
