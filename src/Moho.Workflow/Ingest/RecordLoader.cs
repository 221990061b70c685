using System.Collections.Concurrent;
using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Ingest;

/// <summary>A usable record: one sensor's raw channels around the onset, ready for <see cref="Seismogram.Prepare"/>.</summary>
internal sealed record LoadedRecord(SensorChoice Sensor, OrientedTrace[] Channels);

/// <summary>The way from an archive to usable records: match, select, load.</summary>
internal sealed class RecordLoader(Archive archive, MohoSettings settings)
{
    private static readonly Skipped LqtForS = new(
        SkipCause.UnknownOrientation,
        "The record came as LQT, at an angle that it does not state. For S, give it as ZNE or ZRT."
    );

    /// <summary>Of each station that has been matched.</summary>
    private readonly ConcurrentDictionary<StationId, StationHabits> _habits = [];

    public TravelTimes TravelTimes { get; } = new(EarthModelFile.Load(settings.Events.EarthModel));

    private IncidentPhase Phase => settings.Records.Phase;

    /// <summary>Sorts the station's records by earthquake, leaving out its ready-made RFs.</summary>
    public EventMatcher Match(StationId station) =>
        Match(station, Array.FindAll(archive.TracesOf(station), trace => trace.Stored.Context.Rf is null));

    public EventMatcher Match(StationId station, ArchivedTrace[] traces)
    {
        EventMatcher matcher = new(archive, station, traces, TravelTimes, settings.Records);
        StationHabits habits = StationHabits.Of(traces, matcher.Records, settings.Records);
        _habits[station] = habits;
        if (Phase == IncidentPhase.P && habits.Channels.Any(channel => channel.Component == 'Q'))
            _habits[station] = habits with { Q = QDirection.Measure(matcher.Records, LqtSensorOf) };
        return matcher;
    }

    /// <summary>
    /// The sensors to try in turn, or why the earthquake is not wanted. Samples are read only to check unequal gains.
    /// </summary>
    public Outcome<List<Outcome<SensorChoice>>> Select(EventRecord record, HorizontalAzimuths? horizontals = null)
    {
        if (Unwanted(record) is { } why)
            return why;
        StationHabits habits = _habits.GetValueOrDefault(record.Traces[0].Channel.Station, StationHabits.Unknown);
        return new SensorPicker(archive.Inventory, habits, settings.Records).For(record, horizontals);
    }

    /// <summary>Why the settings, or another earthquake in its window, leave it out. Null if nothing does.</summary>
    public Skipped? Unwanted(EventRecord record)
    {
        EventSettings wanted = settings.Events;
        double distance = record.Ray?.DistanceDeg ?? record.Station.DistanceDegTo(record.Event.Epicentre);
        if (new EventFilter(wanted, Phase, TravelTimes).Refusal(distance, record.Event.DepthKm) is { } refusal)
            return refusal;
        if (record.Ray is null)
        {
            return new Skipped(
                SkipCause.Distance,
                $"No {Phase} wave reaches a distance of {distance:0.0#} deg from a depth of "
                    + $"{record.Event.DepthKm} km in {TravelTimes.Model.Name}."
            );
        }

        // A magnitude of zero is how many programs write "unknown".
        double? magnitude = record.Event.Magnitude;
        if (magnitude != 0 && magnitude < wanted.MinMagnitude)
        {
            return new Skipped(
                SkipCause.Magnitude,
                $"The magnitude, {magnitude}, is below {wanted.MinMagnitude} (events.min_magnitude)."
            );
        }

        return record.Fault;
    }

    /// <summary>
    /// The first sensor whose samples are sound, or else what is wrong with the one that came nearest.
    /// </summary>
    public Outcome<LoadedRecord> Load(EventRecord record, List<Outcome<SensorChoice>> sensors)
    {
        Skipped? fault = null;
        foreach (SensorChoice sensor in sensors.Select(choice => choice.Value).OfType<SensorChoice>())
        {
            Outcome<OrientedTrace[]> channels =
                sensor.IsLqt && Phase == IncidentPhase.S ? LqtForS : sensor.Read(record.Onset, settings.Records);
            if (!channels.IsSkipped)
                return new LoadedRecord(sensor, channels.Value);
            fault ??= channels.Skipped;
        }

        return fault ?? sensors[0].Skipped!;
    }

    private SensorChoice? LqtSensorOf(EventRecord record) =>
        Select(record).Value?.Select(choice => choice.Value).FirstOrDefault(sensor => sensor?.IsLqt == true);
}
