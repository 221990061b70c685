using Moho.Formats.EarthModels;
using Moho.Formats.Fdsn;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Fetching;

/// <summary>Works out which windows to ask a station for.</summary>
internal sealed class WindowPlanner(FetchRequest request, MohoSettings settings)
{
    private readonly TravelTimes _times = new(EarthModelFile.Load(settings.Events.EarthModel));

    /// <summary>
    /// For each earthquake at a wanted distance, a window for each three-component sensor that the station then had,
    /// the preferred first.
    /// </summary>
    public List<Window[]> Plan(IReadOnlyList<ChannelEpoch> epochs, IReadOnlyList<Earthquake> earthquakes)
    {
        List<Window[]> plan = [];
        foreach (Earthquake quake in earthquakes)
        {
            if (Onset(quake, epochs) is not { } onset)
                continue;

            // The half seconds make the rounding go outward.
            Instant start = onset.AddSeconds(-request.BeforeS - 0.5).RoundedTo(FdsnTime.Second);
            Instant end = onset.AddSeconds(request.AfterS + 0.5).RoundedTo(FdsnTime.Second);
            Window[] choices =
            [
                .. SensorsAt(onset, epochs).Select(sensor => new Window(quake.Origin, onset, sensor, start, end)),
            ];
            if (choices.Length > 0)
                plan.Add(choices);
        }

        return plan;
    }

    /// <summary>Null if the station was not running, or the earthquake is not at a wanted distance and depth.</summary>
    private Instant? Onset(Earthquake quake, IReadOnlyList<ChannelEpoch> epochs)
    {
        ChannelEpoch? running = epochs.FirstOrDefault(epoch => epoch.Covers(quake.Origin));
        if (running is null)
            return null;
        double distanceDeg = running.Position.DistanceDegTo(quake.Epicentre);
        IncidentPhase phase = settings.Records.Phase;
        if (new EventFilter(settings.Events, phase, _times).Refusal(distanceDeg, quake.DepthKm) is not null)
            return null;
        Arrival? arrival = _times.Incident(phase, quake.DepthKm, distanceDeg);
        return arrival is null ? null : quake.Origin.AddSeconds(arrival.TimeS);
    }

    /// <summary>The channels of each three-component sensor that the settings allow, the preferred first.</summary>
    private IEnumerable<ChannelId[]> SensorsAt(Instant time, IReadOnlyList<ChannelEpoch> epochs)
    {
        IEnumerable<ChannelId> running = epochs
            .Where(epoch => epoch.Covers(time))
            .Select(epoch => epoch.Channel)
            .Distinct()
            .OrderBy(channel => channel.Code, StringComparer.Ordinal);
        return from sensor in running.GroupBy(channel => channel.Sensor)
            let rank = sensor.Min(settings.Records.RankOf)
            where sensor.Count() >= 3 && rank < settings.Records.Sensors.Count
            orderby rank, sensor.Key
            select sensor.ToArray();
    }
}
