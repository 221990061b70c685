using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Sorts one station's traces by earthquake: the one in a trace's header, or else each in the catalogue whose P falls
/// in it.
/// </summary>
internal sealed class EventMatcher
{
    /// <summary>
    /// The first arrival anywhere on Earth comes sooner than this, and beyond the core's shadow not much sooner.
    /// </summary>
    private const double LongestTravelS = 1220;

    /// <summary>Stands in for the travel time where no P wave arrives through the mantle.</summary>
    private const double ThroughCoreS = 1170;

    /// <summary>A pick farther than this from the predicted P marks something else.</summary>
    private const double PickToleranceS = 20;

    /// <summary>A header's epicentre farther than this from an earthquake's is another earthquake's.</summary>
    private const double EpicentreToleranceDeg = 2;

    private static readonly Skipped NoCatalogue = new(
        SkipCause.NoEvent,
        "The file names no earthquake. Pass --events with a catalogue."
    );

    private static readonly Skipped NotInCatalogue = new(
        SkipCause.NoEvent,
        "No earthquake in the catalogue has its P wave in this record."
    );

    private static readonly Skipped NoTiming = new(
        SkipCause.NoTiming,
        "The header has an epicentre but neither an origin time (o) nor a P pick (a or t0). Set one, or pass --events."
    );

    private readonly Archive _archive;
    private readonly StationId _station;
    private readonly TravelTimes _times;
    private readonly RecordSettings _settings;
    private readonly Catalogue _inHeaders = new([]);
    private readonly Dictionary<Earthquake, EventRecord> _records = [];
    private readonly Dictionary<(double DepthKm, double DistanceDeg), Arrival?> _arrivals = [];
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
        _archive = archive;
        _station = station;
        _times = times;
        _settings = settings;
        _depths = new(traces, _assumptions);

        // Each step can use the earthquakes that the steps before it found in any file.
        List<PlacedTrace> withoutEvent = MatchHeaders(traces);
        List<PlacedTrace> withoutTime = withoutEvent.FindAll(placed => !MatchByTime(placed.Trace, placed.Station));
        MatchReferenceTimes(withoutTime);
        RefuseConflicts(traces);

        SensorHeights heights = new(archive.Inventory, traces);
        Records =
        [
            .. _records
                .Values.Where(WasRecorded)
                .Select(record => heights.AddTo(record, PreferredTrace(record)))
                .OrderBy(record => record.Event.Origin),
        ];
    }

    /// <summary>For a file that begins before its time zero and has no vertical beside it.</summary>
    public static Skipped UnclearDialect { get; } =
        new(
            SkipCause.UnknownDialect,
            "This looks like a receiver function, but its header does not show which program wrote it. "
                + "Pass --dialect seispy, rf, ears, funclab, cps or hk."
        );

    public IReadOnlyList<EventRecord> Records { get; }

    /// <summary>The files that belong to no earthquake.</summary>
    public IEnumerable<SkippedInput> Skipped
    {
        get
        {
            var used = Records.SelectMany(record => record.Traces).Select(trace => trace.Stored.Path);
            return _skipped.ExceptBy(used, row => row.Source);
        }
    }

    /// <summary>What had to be guessed, for the user to check.</summary>
    public IEnumerable<string> Assumptions => _assumptions;

    private static bool Overlaps(ArchivedTrace trace, Instant p, double beforeS, double afterS) =>
        trace.Stored.Start <= p.AddSeconds(afterS) && trace.Stored.End >= p.AddSeconds(-beforeS);

    private static bool Covers(ArchivedTrace trace, Instant time) => Overlaps(trace, time, 0, 0);

    /// <summary>
    /// An origin time is believed unless it puts P outside a record that has a pick: many programs write o = 0 whatever
    /// the reference time.
    /// </summary>
    private static bool PickOutranksOrigin(ArchivedTrace trace, Instant pick, double travelS)
    {
        if (trace.Stored.Context.Origin is not { } origin)
            return true;
        bool pickIsInside = Covers(trace, pick) && pick.SecondsSince(trace.Stored.Start) > 1;
        return pickIsInside && !Covers(trace, origin.AddSeconds(travelS));
    }

    /// <returns>The traces whose headers do not give an earthquake and its time.</returns>
    private List<PlacedTrace> MatchHeaders(ArchivedTrace[] traces)
    {
        bool hasVertical = traces.Any(trace => trace.Channel.Component is 'Z' or '3' or 'U' or 'A');
        StationPlaces places = new(_archive.Inventory, traces);

        List<PlacedTrace> unmatched = [];
        foreach (ArchivedTrace trace in traces)
        {
            StoredTrace stored = trace.Stored;
            if (!hasVertical && stored.Start < stored.Context.Reference)
            {
                Skip(trace, UnclearDialect);
                continue;
            }

            Position? position = places.Of(trace, stored.Start)?.Position;
            if (position is null)
            {
                string reason =
                    $"{_station} has no coordinates. Pass --stations with its StationXML, or a table of stations.";
                Skip(trace, new(SkipCause.NoStationLocation, reason));
            }
            else if (!MatchByHeader(trace, position.Value))
            {
                unmatched.Add(new(trace, position.Value));
            }
        }

        _assumptions.UnionWith(places.Warnings);
        return unmatched;
    }

    private bool MatchByHeader(ArchivedTrace trace, Position position)
    {
        TraceContext header = trace.Stored.Context;
        Instant? time = header.Origin ?? header.PickedP;
        if (header.Epicentre is null || time is null)
            return false;

        Earthquake quake = new(time.Value, header.Epicentre.Value, _depths.Km(header), header.Magnitude);
        double travelS = TravelS(quake, position);
        if (header.PickedP is { } pick && PickOutranksOrigin(trace, pick, travelS))
            quake = quake with { Origin = pick.AddSeconds(-travelS).RoundedTo(1_000_000) };
        Assign(trace, quake, position);
        return true;
    }

    /// <summary>
    /// Gives the trace to each known earthquake whose window it touches. True if it reaches the part of some window
    /// that an RF needs.
    /// </summary>
    private bool MatchByTime(ArchivedTrace trace, Position position)
    {
        TraceContext header = trace.Stored.Context;
        Instant from = trace.Stored.Start.AddSeconds(-LongestTravelS - _settings.ReadAfterS);
        Instant to = trace.Stored.End;
        bool matched = false;
        foreach (Earthquake quake in _archive.Catalogue.Between(from, to).Union(_inHeaders.Between(from, to)))
        {
            EventRecord record = RecordOf(quake, position, header.PickedP);
            bool namesAnother = header.Epicentre?.DistanceDegTo(quake.Epicentre) > EpicentreToleranceDeg;
            if (!namesAnother && Overlaps(trace, record.P, _settings.ReadBeforeS, _settings.ReadAfterS))
            {
                record.Traces.Add(trace);
                matched |= ReachesP(trace, record);
            }
        }

        return matched;
    }

    /// <summary>The last resort. A trace that does not match here is skipped.</summary>
    private void MatchReferenceTimes(List<PlacedTrace> traces)
    {
        foreach (var (trace, position) in traces)
        {
            if (trace.Stored.Context.Epicentre is not { } epicentre)
                Skip(trace, _archive.Catalogue.Count == 0 ? NoCatalogue : NotInCatalogue);
            else if (!MatchByReferenceTime(trace, position, epicentre))
                Skip(trace, NoTiming);
        }
    }

    private bool MatchByReferenceTime(ArchivedTrace trace, Position position, Position epicentre)
    {
        TraceContext header = trace.Stored.Context;
        Instant origin = header.Reference ?? trace.Stored.Start;
        Earthquake quake = new(origin, epicentre, _depths.Km(header), header.Magnitude);
        if (!Covers(trace, origin.AddSeconds(TravelS(quake, position))))
            return false;

        _assumptions.Add(
            "some files have no origin time and no P pick, so their reference time was taken as the origin."
        );
        Assign(trace, quake, position);
        return true;
    }

    /// <summary>
    /// The catalogue's solution for the earthquake stands, or else that of the first header to name it.
    /// </summary>
    private void Assign(ArchivedTrace trace, Earthquake inHeader, Position position)
    {
        Earthquake quake = _inHeaders.Add(_archive.Catalogue.Find(inHeader) ?? inHeader);
        EventRecord record = RecordOf(quake, position, trace.Stored.Context.PickedP);
        if (!record.Traces.Contains(trace))
            record.Traces.Add(trace);
    }

    /// <summary>The earthquake's record, which is begun if there is none yet.</summary>
    private EventRecord RecordOf(Earthquake quake, Position position, Instant? pick)
    {
        if (_records.TryGetValue(quake, out EventRecord? known))
            return known;

        Instant p = quake.Origin.AddSeconds(TravelS(quake, position));
        if (pick is { } picked && Math.Abs(picked.SecondsSince(p)) <= PickToleranceS)
            p = picked;
        Ray? ray = FirstP(quake, position) is { } arrival
            ? new(position.DistanceDegTo(quake.Epicentre), position.AzimuthDegTo(quake.Epicentre), arrival.Slowness)
            : null;

        EventRecord record = new(quake, position, p, ray, []);
        _records.Add(quake, record);
        return record;
    }

    private double TravelS(Earthquake quake, Position position) => FirstP(quake, position)?.TimeS ?? ThroughCoreS;

    private Arrival? FirstP(Earthquake quake, Position position)
    {
        double distanceDeg = position.DistanceDegTo(quake.Epicentre);
        if (!_arrivals.TryGetValue((quake.DepthKm, distanceDeg), out Arrival? arrival))
        {
            arrival = _times.FirstP(quake.DepthKm, distanceDeg);
            _arrivals.Add((quake.DepthKm, distanceDeg), arrival);
        }

        return arrival;
    }

    /// <summary>
    /// Skips each record that lacks components because its files, cut at one reference time, name different
    /// earthquakes.
    /// </summary>
    private void RefuseConflicts(ArchivedTrace[] traces)
    {
        var cutTogether = traces
            .Where(trace => trace.Stored.Context is { Epicentre: not null, Reference: not null })
            .ToLookup(trace => (trace.Stored.Context.Reference, trace.Channel.Sensor));
        List<EventRecord> incomplete = [.. _records.Values.Where(record => record.Traces.Count is 1 or 2)];
        foreach (EventRecord record in incomplete)
        {
            ArchivedTrace own = record.Traces[0];
            List<ArchivedTrace> siblings = [.. cutTogether[(own.Stored.Context.Reference, own.Channel.Sensor)]];
            if (own.Stored.Context.Epicentre is null || siblings.Count != 3)
                continue;
            ArchivedTrace? stray = siblings.Find(other =>
                other.Channel != own.Channel && !record.Traces.Contains(other)
            );
            if (stray is null)
                continue;

            _records.Remove(record.Event);
            foreach (ArchivedTrace trace in record.Traces)
                Skip(trace, Conflict(own, stray));
        }
    }

    private static Skipped Conflict(ArchivedTrace one, ArchivedTrace other)
    {
        static string Claim(ArchivedTrace trace)
        {
            Position epicentre = trace.Stored.Context.Epicentre!.Value;
            return $"{trace.Channel.Code} one at {epicentre.Latitude:0.#}, {epicentre.Longitude:0.#}";
        }

        return new(
            SkipCause.ConflictingHeaders,
            $"The channels of one record name different earthquakes: {Claim(one)}, and {Claim(other)}. "
                + "Correct their headers."
        );
    }

    /// <summary>
    /// Whether some trace names an earthquake or reaches this one's P, and does not just touch its window.
    /// </summary>
    private bool WasRecorded(EventRecord record) =>
        record.Traces.Exists(trace => trace.Stored.Context.Epicentre is not null || ReachesP(trace, record));

    private bool ReachesP(ArchivedTrace trace, EventRecord record) =>
        Overlaps(trace, record.P, TraceWindow.MinBeforeS, _settings.RequiredAfterS);

    private ArchivedTrace PreferredTrace(EventRecord record) =>
        record
            .Traces.OrderBy(trace => _settings.RankOf(trace.Channel))
            .ThenBy(trace => trace.Channel.Sensor, StringComparer.Ordinal)
            .First();

    private void Skip(ArchivedTrace trace, Skipped why) => _skipped.Add(new(trace.Stored.Path, _station, null, why));

    /// <summary>A trace, and where its station stood at the time.</summary>
    private readonly record struct PlacedTrace(ArchivedTrace Trace, Position Station);
}
