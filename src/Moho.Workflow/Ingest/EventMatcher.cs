using Moho.Formats;
using Moho.Formats.Events;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Sorts one station's traces by earthquake: the one in a trace's header, or else each in the catalogue whose wave falls
/// in it.
/// </summary>
internal sealed class EventMatcher
{
    /// <summary>A pick farther than this from the predicted P marks something else.</summary>
    private const double PickToleranceS = 8;

    /// <summary>P from the deepest earthquake comes this much sooner than from the depth that is assumed.</summary>
    private const double UnknownDepthToleranceS = 80;

    /// <summary>A header's origin time may be this far from the catalogue's, as a centroid's is.</summary>
    private const double WrongOriginS = 60;

    /// <summary>Agencies' depths for one earthquake differ by less than this.</summary>
    private const double SameDepthKm = 100;

    private const string InCatalogue = "the catalogue";
    private const string InHeader = "the header";

    private static readonly Skipped NoCatalogue = new(
        SkipCause.NoEvent,
        "The file names no earthquake. Pass --events with a catalogue."
    );

    private readonly Archive _archive;
    private readonly StationId _station;
    private readonly PredictedTimes _times;
    private readonly RecordSettings _settings;
    private readonly Catalogue _inHeaders = new([]);
    private readonly Dictionary<Earthquake, EventRecord> _records = [];
    private readonly List<SkippedInput> _skipped = [];
    private readonly HashSet<string> _assumptions = [];
    private readonly HeaderDepths _depths;
    private readonly HeaderPicks _picks;

    // A pick of P dates the earthquake of an S record too.
    private readonly PredictedTimes _timesOfP;
    private readonly HeaderPicks _picksOfP;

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
        _times = new(times, settings.Phase);
        _settings = settings;
        _depths = new(traces, _assumptions);
        _picks = new(traces, settings.Phase);
        _timesOfP = Phase == IncidentPhase.P ? _times : new(times, IncidentPhase.P);
        _picksOfP = Phase == IncidentPhase.P ? _picks : new(traces, IncidentPhase.P);
        if (_picks.Warning is { } copiedPicks)
            _assumptions.Add(copiedPicks);

        // Each step can use the earthquakes that the steps before it found in any file.
        List<PlacedTrace> withoutEvent = MatchHeaders(traces);
        List<PlacedTrace> withoutTime = withoutEvent.FindAll(placed => !MatchByTime(placed.Trace, placed.Place));
        MatchReferenceTimes(withoutTime);
        RefuseConflicts(traces);

        SensorHeights heights = new(archive.Inventory, traces);
        List<EventRecord> recorded = [.. _records.Values.Where(WasRecorded)];
        Catalogue named = new(recorded.Select(record => record.Event));
        OverlappingEvents overlaps = new(
            [archive.Catalogue, named],
            [.. new[] { _timesOfP, _times }.Distinct()],
            settings
        );
        Records =
        [
            .. recorded
                .Select(record => heights.AddTo(record, PreferredTrace(record)) with { Fault = overlaps.Fault(record) })
                .OrderBy(record => record.Event.Origin),
        ];
        NoteGuesses(recorded);
    }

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

    private IncidentPhase Phase => _settings.Phase;

    private Skipped NotInCatalogue =>
        new(SkipCause.NoEvent, $"No earthquake in the catalogue has its {Phase} wave in this record.");

    private Skipped NoTiming =>
        new(
            SkipCause.NoTiming,
            "The header has an epicentre but neither an origin time (o) nor "
                + (Phase == IncidentPhase.P ? "a P pick (a or t0)" : "a pick that is labelled S")
                + ". Set one, or pass --events."
        );

    private static bool Overlaps(ArchivedTrace trace, Instant p, double beforeS, double afterS) =>
        trace.Stored.Start <= p.AddSeconds(afterS) && trace.Stored.End >= p.AddSeconds(-beforeS);

    private static bool Covers(ArchivedTrace trace, Instant time) => Overlaps(trace, time, 0, 0);

    /// <summary>
    /// An origin time is believed unless it puts the onset outside a record that has a pick: many programs write o = 0 whatever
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
        bool hasVertical = traces.Any(trace => trace.Channel.Component is 'Z' or '3' or 'U' or 'A' or 'L' or 'V');
        bool areAllRotated = RfFiles.AreAllRotated(traces);
        StationPlaces places = new(_archive.Inventory, traces);

        List<PlacedTrace> unmatched = [];
        foreach (ArchivedTrace trace in traces)
        {
            StoredTrace stored = trace.Stored;
            if (!hasVertical && (areAllRotated || stored.Start < stored.Context.Reference))
            {
                Skip(trace, RfFiles.UnclearDialect);
                continue;
            }

            StationPlace? place = places.Of(trace, stored.Start);
            if (place is null)
            {
                string reason =
                    $"{_station} has no coordinates. Pass --stations with its StationXML, or a table of stations.";
                Skip(trace, new(SkipCause.NoStationLocation, reason));
            }
            else if (!MatchByHeader(trace, place))
            {
                unmatched.Add(new(trace, place));
            }
        }

        _assumptions.UnionWith(places.Warnings);
        return unmatched;
    }

    private bool MatchByHeader(ArchivedTrace trace, StationPlace place)
    {
        TraceContext header = trace.Stored.Context;
        var (pick, timesOfPick) = _picks.Of(header) is { } own ? (own, _times) : (_picksOfP.Of(header), _timesOfP);
        if (header.Epicentre is null || (header.Origin ?? pick) is not { } time)
            return false;

        Earthquake quake = EarthquakeIn(header, time);
        double travelS = _times.TravelS(quake, place.Position);
        if (pick is not null && PickOutranksOrigin(trace, pick.Value, travelS))
        {
            quake = quake with
            {
                Origin = pick.Value.AddSeconds(-timesOfPick.TravelS(quake, place.Position)).RoundedTo(1_000_000),
            };
        }
        Assign(trace, quake, place);
        return true;
    }

    private Earthquake EarthquakeIn(TraceContext header, Instant origin)
    {
        double? depthKm = _depths.StatedKm(header);
        return new(origin, header.Epicentre!.Value, depthKm ?? EventFields.UnknownDepthKm, header.Magnitude)
        {
            DepthIsAssumed = depthKm is null,
        };
    }

    /// <summary>
    /// Gives the trace to each known earthquake whose window it touches. True if it reaches the part of some window
    /// that an RF needs.
    /// </summary>
    private bool MatchByTime(ArchivedTrace trace, StationPlace place)
    {
        TraceContext header = trace.Stored.Context;
        Instant from = trace.Stored.Start.AddSeconds(-_times.LongestTravelS - _settings.ReadAfterS);
        Instant to = trace.Stored.End;

        // A header may have completed a solution of the catalogue, and that one stands.
        IEnumerable<Earthquake> listed = _archive.Catalogue.Between(from, to);
        listed = listed.Select(quake => _inHeaders.Find(quake) ?? quake);
        bool matched = false;
        foreach (Earthquake quake in listed.Union(_inHeaders.Between(from, to)))
        {
            if (header.Epicentre?.DistanceDegTo(quake.Epicentre) > Earthquake.SameEpicentreDeg)
                continue;
            EventRecord record = _records.GetValueOrDefault(quake) ?? NewRecord(quake, place, _picks.Of(header));
            if (!Overlaps(trace, record.Onset, _settings.ReadBeforeS, _settings.ReadAfterS))
                continue;

            _records.TryAdd(quake, record);
            record.Traces.Add(trace);
            matched |= ReachesOnset(trace, record);
        }

        return matched;
    }

    /// <summary>The last resort. A trace that does not match here is skipped.</summary>
    private void MatchReferenceTimes(List<PlacedTrace> traces)
    {
        foreach (var (trace, place) in traces)
        {
            if (trace.Stored.Context.Epicentre is null)
                Skip(trace, _archive.Catalogue.Count == 0 ? NoCatalogue : NotInCatalogue);
            else if (!MatchByReferenceTime(trace, place))
                Skip(trace, NoTiming);
        }
    }

    private bool MatchByReferenceTime(ArchivedTrace trace, StationPlace place)
    {
        TraceContext header = trace.Stored.Context;
        Earthquake quake = EarthquakeIn(header, header.Reference ?? trace.Stored.Start);
        if (!Covers(trace, _times.Onset(quake, place.Position)))
            return false;

        _assumptions.Add(
            $"some files have no origin time and no {Phase} pick, so their reference time was taken as the origin."
        );
        Assign(trace, quake, place);
        return true;
    }

    /// <summary>
    /// The catalogue's solution for the earthquake stands, or else that of the first header to name it.
    /// </summary>
    private void Assign(ArchivedTrace trace, Earthquake inHeader, StationPlace place)
    {
        TraceContext header = trace.Stored.Context;
        Earthquake? listed = _archive.Catalogue.Find(inHeader) ?? ListedAtAnotherTime(trace, inHeader, place.Position);
        if (listed is { IsSecondHand: true } && header.Origin == inHeader.Origin)
        {
            inHeader = inHeader.CompletedBy(listed);
            listed = null;
        }

        if (listed is null || listed.DepthIsAssumed)
        {
            _depths.NoteUnit(header);
        }
        else if (!inHeader.DepthIsAssumed && Math.Abs(listed.DepthKm - inHeader.DepthKm) > SameDepthKm)
        {
            _assumptions.Add(
                $"the headers and the catalogue differ by over {SameDepthKm} km in some earthquakes' depths. "
                    + "The catalogue's were used."
            );
        }

        Earthquake quake = _inHeaders.Add(listed?.CompletedBy(inHeader) ?? inHeader);
        if (!_records.TryGetValue(quake, out EventRecord? record))
        {
            record = NewRecord(quake, place, _picks.Of(header));
            _records.Add(quake, record);
        }

        if (!record.Traces.Contains(trace))
            record.Traces.Add(trace);
    }

    /// <summary>
    /// The catalogue's earthquake at the header's epicentre whose P is in the trace, where the header's time is wrong.
    /// </summary>
    private Earthquake? ListedAtAnotherTime(ArchivedTrace trace, Earthquake inHeader, Position station)
    {
        // Such a time rests on a pick, or is an o of 0 that was never set, or does not fit the record.
        bool timeIsWeak =
            inHeader.Origin != trace.Stored.Context.Origin
            || Math.Abs(inHeader.Origin.SecondsSince(trace.Stored.Start)) <= 1
            || !Covers(trace, _times.Onset(inHeader, station));

        double SecondsOff(Earthquake quake) => Math.Abs(quake.Origin.SecondsSince(inHeader.Origin));
        bool Fits(Earthquake quake) =>
            quake.Epicentre.DistanceDegTo(inHeader.Epicentre) <= Earthquake.SameEpicentreDeg
            && (timeIsWeak || SecondsOff(quake) <= WrongOriginS)
            && Covers(trace, _times.Onset(quake, station));

        Instant from = trace.Stored.Start.AddSeconds(-_times.LongestTravelS);
        Earthquake? listed = _archive.Catalogue.Between(from, trace.Stored.End).Where(Fits).MinBy(SecondsOff);
        if (listed is not null && trace.Stored.Context.Origin == inHeader.Origin)
        {
            _assumptions.Add(
                $"the headers and the catalogue differ by over {Earthquake.SameOriginS} s in some origin times. "
                    + "The catalogue's were used."
            );
        }

        return listed;
    }

    /// <summary>A record with no traces yet. The pick gives its onset if it is near enough to the prediction.</summary>
    private EventRecord NewRecord(Earthquake quake, StationPlace place, Instant? pick)
    {
        Position station = place.Position;
        Instant predicted = _times.Onset(quake, station);
        double? delayS = pick?.SecondsSince(predicted);
        double earliestS = quake.DepthIsAssumed ? -UnknownDepthToleranceS : -PickToleranceS;
        bool pickStands = delayS >= earliestS && delayS <= PickToleranceS;
        Ray? ray = _times.Arrival(quake, station) is { } arrival
            ? new(station.DistanceDegTo(quake.Epicentre), station.AzimuthDegTo(quake.Epicentre), arrival.Slowness)
            : null;

        Earthquake? listed = _archive.Catalogue.Find(quake);
        if (listed is { IsSecondHand: true } && !quake.IsSecondHand)
            listed = null;
        string depthSource = listed is { DepthIsAssumed: false } ? InCatalogue : InHeader;
        return new(quake, station, pickStands ? pick!.Value : predicted, ray, [])
        {
            Sources =
            [
                place.Source,
                new(Fact.Earthquake, listed is null ? InHeader : InCatalogue),
                new(Fact.EventDepth, quake.DepthIsAssumed ? "assumed" : depthSource),
                new(Fact.POnset, pickStands ? "the header's pick" : "predicted from the origin time"),
            ],
        };
    }

    private void NoteGuesses(List<EventRecord> records)
    {
        if (records.Exists(record => record.Event.DepthIsAssumed))
        {
            _assumptions.Add(
                $"some earthquakes have no depth, so {EventFields.UnknownDepthKm} km was assumed. "
                    + $"{Phase} from a deep earthquake comes up to {(Phase == IncidentPhase.P ? "a minute" : "two minutes")} sooner. Pass --events with their depths."
            );
        }

        if (records.Exists(HasStalePick))
        {
            _assumptions.Add(
                $"some {Phase} picks (a or t0) are over {PickToleranceS} s from the {Phase} that the origin time predicts. "
                    + "They were ignored, and the prediction was used."
            );
        }
    }

    /// <summary>Whether the record's header has a pick that marks the onset of no earthquake.</summary>
    private bool HasStalePick(EventRecord record)
    {
        TraceContext header = record.Traces[0].Stored.Context;

        // A pick at the origin time was never set.
        if (record.Ray is null || _picks.Of(header) is not { } pick || pick == header.Origin)
            return false;
        bool Marks(EventRecord any) => Math.Abs(pick.SecondsSince(any.Onset)) <= PickToleranceS;
        return !Marks(record) && !_records.Values.Any(Marks);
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
    /// Whether some trace names an earthquake or reaches this one's onset, and does not just touch its window.
    /// </summary>
    private bool WasRecorded(EventRecord record) =>
        record.Traces.Exists(trace => trace.Stored.Context.Epicentre is not null || ReachesOnset(trace, record));

    private bool ReachesOnset(ArchivedTrace trace, EventRecord record) =>
        Overlaps(trace, record.Onset, _settings.RequiredBeforeS, _settings.RequiredAfterS);

    private ArchivedTrace PreferredTrace(EventRecord record) =>
        record
            .Traces.OrderBy(trace => _settings.RankOf(trace.Channel))
            .ThenBy(trace => trace.Channel.Sensor, StringComparer.Ordinal)
            .First();

    private void Skip(ArchivedTrace trace, Skipped why) => _skipped.Add(new(trace.Stored.Path, _station, null, why));

    /// <summary>A trace, and where its station stood at the time.</summary>
    private readonly record struct PlacedTrace(ArchivedTrace Trace, StationPlace Place);
}
