using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>One earthquake at one station: when and how P arrives, and the traces of every sensor near that time.</summary>
/// <param name="Ray">Null where no P wave arrives through the mantle.</param>
internal sealed record EventRecord(Earthquake Event, Position Station, Instant P, Ray? Ray, List<ArchivedTrace> Traces)
{
    /// <summary>Of the ground above sea level. Null where the input does not give it.</summary>
    public double? ElevationM { get; init; }

    /// <summary>Of the preferred sensor, below the ground. Null where the input does not give it.</summary>
    public double? SensorDepthM { get; init; }

    public string Source => (Traces.Find(trace => trace.Channel.Component == 'Z') ?? Traces[0]).Stored.Path;
}

/// <summary>Sorts one station's traces by earthquake: the one in a trace's header, or else each in the catalogue whose P falls in it.</summary>
internal sealed class EventMatcher
{
    /// <summary>The first arrival anywhere on Earth comes sooner than this, and beyond the core's shadow not much sooner.</summary>
    private const double LongestTravelS = 1220,
        ThroughCoreS = 1170;

    /// <summary>A pick farther than this from the predicted P marks something else.</summary>
    private const double PickToleranceS = 20;

    private readonly Archive _archive;
    private readonly StationId _station;
    private readonly TravelTimes _times;
    private readonly RecordSettings _settings;
    private readonly Catalogue _inHeaders = new([]);
    private readonly Dictionary<Earthquake, EventRecord> _records = [];
    private readonly Dictionary<(double, double), Arrival?> _arrivals = [];
    private readonly List<SkippedInput> _skipped = [];
    private readonly HashSet<string> _assumptions = [];
    private readonly HeaderDepths _depths;

    public EventMatcher(
        Archive archive,
        StationId station,
        ArchivedTrace[] traces,
        TravelTimes times,
        RecordSettings settings
    )
    {
        (_archive, _station, _times, _settings, _depths) = (
            archive,
            station,
            times,
            settings,
            new(traces, _assumptions)
        );
        bool noVertical = !traces.Any(trace => trace.Channel.Component is 'Z' or '3' or 'U' or 'A');
        Position? anyHeader = traces
            .Select(trace => trace.Stored.Context.Station)
            .FirstOrDefault(position => position is not null);

        List<(ArchivedTrace Trace, Position Position)> loose = [];
        foreach (ArchivedTrace trace in traces)
        {
            if (noVertical && trace.Stored.Start < trace.Stored.Context.Reference)
            {
                Skip(trace, UnclearDialect.Cause, UnclearDialect.Reason);
            }
            else if (
                (archive.Inventory.PositionOf(station, trace.Stored.Start) ?? trace.Stored.Context.Station ?? anyHeader)
                is not { } position
            )
            {
                Skip(
                    trace,
                    SkipCause.NoStationLocation,
                    $"{station} has no coordinates. Pass --stations with its StationXML, or a table of stations."
                );
            }
            else if (!MatchByHeader(trace, position))
            {
                loose.Add((trace, position));
            }
        }

        foreach (var (trace, position) in loose.Where(entry => !MatchByTime(entry.Trace, entry.Position)).ToList())
        {
            if (trace.Stored.Context.Epicentre is null)
            {
                Skip(
                    trace,
                    SkipCause.NoEvent,
                    archive.Catalogue.Count == 0
                        ? "The file names no earthquake. Pass --events with a catalogue."
                        : "No earthquake in the catalogue has its P wave in this record."
                );
            }
            else if (!MatchByReferenceTime(trace, position))
            {
                Skip(
                    trace,
                    SkipCause.NoTiming,
                    "The header has an epicentre but neither an origin time (o) nor a P pick (a or t0). Set one, or pass --events."
                );
            }
        }

        RefuseConflicts(traces);
        SensorHeights heights = new(archive.Inventory, traces);
        Records =
        [
            .. _records
                .Values.Where(record =>
                    record.Traces.Exists(trace =>
                        trace.Stored.Context.Epicentre is not null
                        || Overlaps(trace, record.P, TraceWindow.MinBeforeS, settings.RequiredAfterS)
                    )
                )
                .Select(record => heights.AddTo(record, PreferredTrace(record)))
                .OrderBy(record => record.Event.Origin),
        ];
    }

    /// <summary>For a file that begins before its time zero and has no vertical beside it.</summary>
    public static Skipped UnclearDialect { get; } =
        new(
            SkipCause.UnknownDialect,
            "This looks like a receiver function, but its header does not show which program wrote it. Pass --dialect seispy, rf, ears, funclab, cps or hk."
        );

    public IReadOnlyList<EventRecord> Records { get; }

    /// <summary>The files that belong to no earthquake.</summary>
    public IEnumerable<SkippedInput> Skipped =>
        _skipped
            .Distinct()
            .ExceptBy(Records.SelectMany(record => record.Traces, (_, trace) => trace.Stored.Path), row => row.Source);

    /// <summary>What had to be guessed, for the user to check.</summary>
    public IEnumerable<string> Assumptions => _assumptions;

    private static bool Overlaps(ArchivedTrace trace, Instant p, double beforeS, double afterS) =>
        trace.Stored.Start <= p.AddSeconds(afterS) && trace.Stored.End >= p.AddSeconds(-beforeS);

    private ArchivedTrace PreferredTrace(EventRecord record) =>
        record
            .Traces.OrderBy(trace => _settings.RankOf(trace.Channel))
            .ThenBy(trace => trace.Channel.Sensor, StringComparer.Ordinal)
            .First();

    private bool MatchByHeader(ArchivedTrace trace, Position position)
    {
        TraceContext header = trace.Stored.Context;
        if (header.Epicentre is not { } epicentre || (header.Origin ?? header.PickedP) is not { } time)
            return false;
        Earthquake quake = new(time, epicentre, _depths.Km(header), header.Magnitude);
        double travelS = TravelS(quake, position);

        // An origin time is believed unless it puts P outside a record that has a pick: many programs write o = 0 whatever the reference time.
        if (
            header.PickedP is { } pick
            && (
                header.Origin is null
                || (
                    !Overlaps(trace, time.AddSeconds(travelS), 0, 0)
                    && Overlaps(trace, pick, 0, 0)
                    && pick.SecondsSince(trace.Stored.Start) > 1
                )
            )
        )
        {
            quake = quake with { Origin = pick.AddSeconds(-travelS).RoundedTo(1_000_000) };
        }
        Assign(trace, quake, position);
        return true;
    }

    private bool MatchByTime(ArchivedTrace trace, Position position)
    {
        Instant from = trace.Stored.Start.AddSeconds(-LongestTravelS - _settings.ReadAfterS),
            to = trace.Stored.End;
        bool matched = false;
        foreach (Earthquake quake in _archive.Catalogue.Between(from, to).Union(_inHeaders.Between(from, to)))
        {
            EventRecord record = RecordOf(quake, position, trace.Stored.Context.PickedP);
            if (
                Overlaps(trace, record.P, _settings.ReadBeforeS, _settings.ReadAfterS)
                && !(trace.Stored.Context.Epicentre?.DistanceDegTo(quake.Epicentre) > 2)
            )
            {
                record.Traces.Add(trace);
                matched |= Overlaps(trace, record.P, TraceWindow.MinBeforeS, _settings.RequiredAfterS);
            }
        }

        return matched;
    }

    private bool MatchByReferenceTime(ArchivedTrace trace, Position position)
    {
        TraceContext header = trace.Stored.Context;
        Earthquake quake = new(
            header.Reference ?? trace.Stored.Start,
            header.Epicentre!.Value,
            _depths.Km(header),
            header.Magnitude
        );
        if (!Overlaps(trace, quake.Origin.AddSeconds(TravelS(quake, position)), 0, 0))
            return false;
        _assumptions.Add(
            "some files have no origin time and no P pick, so their reference time was taken as the origin."
        );
        Assign(trace, quake, position);
        return true;
    }

    private void Assign(ArchivedTrace trace, Earthquake inHeader, Position position)
    {
        List<ArchivedTrace> traces = RecordOf(
            _inHeaders.Add(_archive.Catalogue.Find(inHeader) ?? inHeader),
            position,
            trace.Stored.Context.PickedP
        ).Traces;
        if (!traces.Contains(trace))
            traces.Add(trace);
    }

    private EventRecord RecordOf(Earthquake quake, Position position, Instant? pick)
    {
        if (_records.TryGetValue(quake, out EventRecord? known))
            return known;
        Instant predicted = quake.Origin.AddSeconds(TravelS(quake, position));
        Ray? ray = FirstP(quake, position) is { } arrival
            ? new(position.DistanceDegTo(quake.Epicentre), position.AzimuthDegTo(quake.Epicentre), arrival.Slowness)
            : null;
        return _records[quake] = new(
            quake,
            position,
            pick is { } picked && Math.Abs(picked.SecondsSince(predicted)) <= PickToleranceS ? picked : predicted,
            ray,
            []
        );
    }

    private double TravelS(Earthquake quake, Position position) => FirstP(quake, position)?.TimeS ?? ThroughCoreS;

    private Arrival? FirstP(Earthquake quake, Position position)
    {
        (double Depth, double Distance) key = (quake.DepthKm, position.DistanceDegTo(quake.Epicentre));
        return _arrivals.TryGetValue(key, out Arrival? known)
            ? known
            : _arrivals[key] = _times.FirstP(key.Depth, key.Distance);
    }

    /// <summary>A record that lacks components because its files, cut at one reference time, name different earthquakes.</summary>
    private void RefuseConflicts(ArchivedTrace[] traces)
    {
        var byReference = traces
            .Where(trace => trace.Stored.Context is { Epicentre: not null, Reference: not null })
            .ToLookup(trace => (trace.Stored.Context.Reference, trace.Channel.Sensor));
        foreach (EventRecord record in _records.Values.Where(record => record.Traces.Count is 1 or 2).ToList())
        {
            ArchivedTrace own = record.Traces[0];
            if (
                own.Stored.Context.Epicentre is { } epicentre
                && byReference[(own.Stored.Context.Reference, own.Channel.Sensor)].ToList() is { Count: 3 } siblings
                && siblings.Find(other => other.Channel != own.Channel && !record.Traces.Contains(other)) is { } sibling
            )
            {
                Position theirs = sibling.Stored.Context.Epicentre!.Value;
                _records.Remove(record.Event);
                record.Traces.ForEach(trace =>
                    Skip(
                        trace,
                        SkipCause.ConflictingHeaders,
                        $"The channels of one record name different earthquakes: {own.Channel.Code} one at {epicentre.Latitude:0.#}, {epicentre.Longitude:0.#}, "
                            + $"and {sibling.Channel.Code} one at {theirs.Latitude:0.#}, {theirs.Longitude:0.#}. Correct their headers."
                    )
                );
            }
        }
    }

    private void Skip(ArchivedTrace trace, SkipCause cause, string reason) =>
        _skipped.Add(new(trace.Stored.Path, _station, null, new(cause, reason)));
}
