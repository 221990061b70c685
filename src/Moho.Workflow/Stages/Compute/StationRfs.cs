using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>One earthquake's RF, or the reason that there is none.</summary>
internal readonly record struct RecordOutcome(EventRecord Record, Outcome<StoredRf> Rf);

/// <summary>
/// What the input gives for one station: for each earthquake an RF, computed or imported, or why not.
/// </summary>
internal sealed class StationRfs
{
    private readonly RfMaker _maker;
    private readonly RunContext _run;
    private readonly Dictionary<string, StoredRf> _stored;

    /// <summary>For each record that has a usable sensor, what its headers settle.</summary>
    private readonly Dictionary<EventRecord, RecordPlan> _plans = new(ReferenceEqualityComparer.Instance);

    private HorizontalAzimuths? _estimatedAzimuths;

    /// <param name="stored">
    /// An RF whose input and settings are unchanged is taken from these, and its files are not read.
    /// </param>
    public StationRfs(StationId station, RfMaker maker, IEnumerable<StoredRf> stored, RunContext run)
    {
        _maker = maker;
        _run = run;
        _stored = stored.ToDictionary(rf => rf.Fingerprint);

        ArchivedTrace[] traces = maker.Archive.TracesOf(station);
        ComputeFromRecords(station, Array.FindAll(traces, trace => trace.Stored.Context.Rf is null));

        // Azimuths and clocks are told from P, which S records do not hold.
        bool holdsP = maker.Settings.Records.Phase == IncidentPhase.P;
        if (holdsP && maker.Settings.Input.EstimateAzimuths)
            RetryWithEstimatedAzimuths();
        RetryWithSingleCopies();
        Warnings.AddRange(Outcomes.SelectMany(outcome => SensorOf(outcome)?.Warnings ?? []).Distinct());
        if (holdsP)
            CheckOnsets();
        ArchivedTrace[] readyMade = Array.FindAll(traces, trace => trace.Stored.Context.Rf is not null);
        if (readyMade.Length > 0)
            Import(readyMade);
    }

    public List<RecordOutcome> Outcomes { get; } = [];

    /// <summary>The files that belong to no earthquake.</summary>
    public List<SkippedInput> Skipped { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Where each fact came from: one entry for each fact of each record that gave an RF.</summary>
    public IEnumerable<FactSource> Sources =>
        Outcomes
            .Where(outcome => !outcome.Rf.IsSkipped)
            .SelectMany(outcome => outcome.Record.Sources.Concat(SensorOf(outcome)?.Sources ?? []));

    private static SensorChoice? PreferredSensor(RecordPlan plan) =>
        plan.Sensors.Value?.Find(choice => !choice.IsSkipped).Value;

    private static Catalogue EventsWithRfs(IEnumerable<RecordOutcome> outcomes) =>
        new(outcomes.Where(outcome => !outcome.Rf.IsSkipped).Select(outcome => outcome.Record.Event));

    private static string Describe(SensorAzimuths estimate)
    {
        Orientation evidence = estimate.Evidence;
        return $"nothing gives the azimuth of {estimate.First.Channel.Code}, so it was estimated from P: "
            + $"{estimate.First.AzimuthDeg} +/- {evidence.ErrorDeg:0} deg, from {evidence.EventCount} earthquakes "
            + $"{Names.Span(evidence.First, evidence.Last)}. Pass --stations if you know it.";
    }

    private void ComputeFromRecords(StationId station, ArchivedTrace[] traces)
    {
        EventMatcher matcher = _maker.Loader.Match(station, traces);
        RecordPlan[] plans = _run.Map(matcher.Records, record => _maker.Plan(record));
        Outcomes.AddRange(ReadAhead.Map(_run, plans, FilesToRead, Compute));
        Remember(plans);
        Skipped.AddRange(matcher.Skipped);
        Warnings.AddRange(matcher.Assumptions);
    }

    private void Remember(RecordPlan[] plans)
    {
        foreach (RecordPlan plan in plans.Where(plan => PreferredSensor(plan) is not null))
            _plans[plan.Record] = plan;
    }

    /// <summary>The sensor that gave the RF, or else the preferred usable one. Null for a ready-made RF.</summary>
    private SensorChoice? SensorOf(RecordOutcome outcome)
    {
        if (!_plans.TryGetValue(outcome.Record, out RecordPlan? plan))
            return null;
        IEnumerable<SensorChoice> usable = plan.Sensors.Value!.Select(choice => choice.Value).OfType<SensorChoice>();
        return usable.FirstOrDefault(sensor => sensor.Sensor == outcome.Rf.Value?.Sensor) ?? PreferredSensor(plan);
    }

    /// <summary>Those of the preferred sensor. The others are read only if it fails.</summary>
    private IEnumerable<string> FilesToRead(RecordPlan plan)
    {
        SensorChoice? preferred = PreferredSensor(plan);
        if (preferred is null || _stored.ContainsKey(plan.Fingerprint))
            return [];
        return preferred.Channels.SelectMany(channel => channel.Traces).Select(trace => trace.Stored.Path);
    }

    private RecordOutcome Compute(RecordPlan plan) =>
        new(
            plan.Record,
            _stored.TryGetValue(plan.Fingerprint, out StoredRf? unchanged) ? unchanged : _maker.Compute(plan)
        );

    private void RetryWithEstimatedAzimuths()
    {
        bool IsUnoriented(int index) => Outcomes[index].Rf.Skipped?.Cause == SkipCause.UnknownOrientation;
        int[] unoriented = [.. Enumerable.Range(0, Outcomes.Count).Where(IsUnoriented)];
        if (unoriented.Length < Orientation.MinEvents)
            return;

        EventRecord[] records = Array.ConvertAll(unoriented, index => Outcomes[index].Record);
        List<SensorAzimuths> estimates = SensorAzimuths
            .Estimate(records, _maker.Loader, _run)
            .FindAll(estimate => estimate.IsReliable);

        (double, double)? AzimuthsOf(ChannelId first, Instant time)
        {
            SensorAzimuths? found = estimates.FindLast(each => each.First.Channel == first && each.First.Covers(time));
            return found is null ? null : (found.First.AzimuthDeg!.Value, found.Second.AzimuthDeg!.Value);
        }

        _estimatedAzimuths = AzimuthsOf;
        RecordPlan[] plans = _run.Map(records, record => _maker.Plan(record, AzimuthsOf));
        RecordOutcome[] retried = _run.Map(plans, Compute);
        Remember(plans);
        foreach (var (index, outcome) in unoriented.Zip(retried))
            Outcomes[index] = outcome;
        Warnings.AddRange(estimates.Select(Describe));
    }

    /// <summary>Where the copies of a record disagree, the first that is whole and sound gives the RF.</summary>
    private void RetryWithSingleCopies()
    {
        bool IsDisputed(int index) =>
            Outcomes[index].Rf.Skipped?.Cause is SkipCause.ConflictingCopies or SkipCause.ClockTear;
        int[] disputed = [.. Enumerable.Range(0, Outcomes.Count).Where(IsDisputed)];
        if (disputed.Length == 0)
            return;

        RecordOutcome[] retried = _run.Map(disputed, index => FromOneCopy(Outcomes[index]));
        EventRecord? surprising = disputed
            .Zip(retried)
            .Where(pair => !pair.Second.Rf.IsSkipped && !RecordCopies.WereCutApart(Outcomes[pair.First].Record))
            .Select(pair => pair.Second.Record)
            .FirstOrDefault();
        foreach (var (index, outcome) in disputed.Zip(retried))
            Outcomes[index] = outcome;
        RecordOutcome[] mended = Array.FindAll(retried, outcome => !outcome.Rf.IsSkipped);
        Remember(Array.ConvertAll(mended, outcome => _maker.Plan(outcome.Record, _estimatedAzimuths)));
        if (surprising is not null)
        {
            Warnings.Add(
                "the input holds some records twice, with different samples. Each RF was made from one copy alone, "
                    + $"such as {surprising.Source}. Remove the copies that you do not want."
            );
        }
    }

    private RecordOutcome FromOneCopy(RecordOutcome disputed)
    {
        foreach (EventRecord copy in RecordCopies.Of(disputed.Record))
        {
            RecordOutcome outcome = Compute(_maker.Plan(copy, _estimatedAzimuths));
            if (!outcome.Rf.IsSkipped)
                return outcome;
        }

        Skipped why = disputed.Rf.Skipped!;
        return disputed with { Rf = why with { Reason = why.Reason + RecordCopies.Describe(disputed.Record) } };
    }

    /// <summary>Only when there are new RFs, so that unchanged files are not read.</summary>
    private void CheckOnsets()
    {
        List<RecordOutcome> made = Outcomes.FindAll(outcome => !outcome.Rf.IsSkipped);
        if (made.TrueForAll(outcome => _stored.ContainsKey(outcome.Rf.Value!.Fingerprint)))
            return;

        // A P that comes too soon counts as noise, so the signal-to-noise ratio only breaks ties.
        IEnumerable<ExpectedOnset> largestFirst = made.OrderByDescending(outcome => outcome.Record.Event.Magnitude)
            .ThenByDescending(outcome => outcome.Rf.Value!.Rf.Snr)
            .Select(outcome => new ExpectedOnset(SensorOf(outcome)!.Channels[0], outcome.Record.Onset));
        if (OnsetWitness.Warning(largestFirst) is { } warning)
            Warnings.Add(warning);
    }

    /// <summary>An earthquake's usable record outranks its ready-made RF.</summary>
    private void Import(ArchivedTrace[] traces)
    {
        RfMatcher matcher = new(_maker.Archive, traces, _maker.Loader.TravelTimes, _maker.Settings);
        Catalogue computed = EventsWithRfs(Outcomes);
        EventRecord[] records = [.. matcher.Records.Where(record => computed.Find(record.Event) is null)];
        RfLoader importer = new(records, _maker.Settings, _maker.Loader.TravelTimes.Model);
        RecordOutcome[] imported = _run.Map(records, record => new RecordOutcome(
            record,
            _maker.Import(record, importer, _stored)
        ));

        Catalogue covered = EventsWithRfs(imported);
        Outcomes.RemoveAll(outcome => outcome.Rf.IsSkipped && covered.Find(outcome.Record.Event) is not null);
        Outcomes.AddRange(imported);
        Skipped.AddRange(matcher.Skipped);
        Warnings.AddRange([.. matcher.Assumptions, .. importer.Warnings]);
        if (computed.Count > 0)
        {
            Warnings.Add(
                "the input has both records and ready-made RFs, which may have been processed differently. "
                    + "Where an earthquake has both, the record was used."
            );
        }
    }
}
