using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <summary>What the input gives for one station: for each earthquake an RF, computed or imported, or the reason that there is none.</summary>
internal sealed class StationRfs
{
    private readonly RecordLoader _loader;
    private readonly MohoSettings _settings;
    private readonly string _recipe;
    private readonly Dictionary<string, StoredRf> _stored;

    /// <param name="recipe">The fingerprint of the settings.</param>
    /// <param name="stored">An RF whose input and settings are unchanged is taken from these, and its files are not read.</param>
    public StationRfs(
        StationId station,
        Archive archive,
        RecordLoader loader,
        MohoSettings settings,
        string recipe,
        IEnumerable<StoredRf> stored,
        RunContext run
    )
    {
        (_loader, _settings, _recipe, _stored) = (loader, settings, recipe, stored.ToDictionary(rf => rf.Fingerprint));
        ILookup<bool, ArchivedTrace> traces = archive
            .TracesOf(station)
            .ToLookup(trace => trace.Stored.Context.Rf is not null);
        EventMatcher matcher = loader.Match(station, [.. traces[false]]);
        Outcomes =
        [
            .. ReadAhead.Map(run, run.Map(matcher.Records, record => PlanFor(record)), FilesToRead, plan =>
                (plan.Record, Compute(plan))
            ),
        ];
        Skipped = [.. matcher.Skipped];
        Warnings = [.. matcher.Assumptions];
        if (settings.Input.EstimateAzimuths)
            RetryWithEstimatedAzimuths(run);
        if (traces.Contains(true))
            Import(new(archive, [.. traces[true]], loader.TravelTimes, settings.Events), run);
    }

    public List<(EventRecord Record, Outcome<StoredRf> Rf)> Outcomes { get; }

    /// <summary>The files that belong to no earthquake.</summary>
    public List<SkippedInput> Skipped { get; }

    public List<string> Warnings { get; }

    private Plan PlanFor(EventRecord record, Horizontals? horizontals = null)
    {
        var sensors = _loader.Select(record, horizontals);
        if (sensors.IsSkipped)
            return new(record, sensors, "");
        RecordChannel[] channels = [.. sensors.Value.SelectMany(choice => choice.Value?.Channels ?? [])];
        return new(
            record,
            sensors,
            FingerprintOf(
                record,
                channels.SelectMany(channel => channel.Traces),
                channels.SelectMany(channel =>
                    new[] { channel.Axis.Up, channel.Axis.North, channel.Axis.East, channel.Sensitivity }
                )
            )
        );
    }

    /// <summary>Those of the preferred sensor. The others are read only if it fails.</summary>
    private IEnumerable<string> FilesToRead(Plan plan) =>
        plan.Sensors.Value?.Find(choice => !choice.IsSkipped).Value is { } sensor
        && !_stored.ContainsKey(plan.Fingerprint)
            ? sensor.Channels.SelectMany(channel => channel.Traces, (_, trace) => trace.Stored.Path)
            : [];

    private Outcome<StoredRf> Compute(Plan plan)
    {
        var (record, sensors, fingerprint) = plan;
        if (sensors.IsSkipped)
            return sensors.Skipped;
        if (_stored.TryGetValue(fingerprint, out StoredRf? unchanged))
            return unchanged;

        Outcome<LoadedRecord> loaded = _loader.Load(record, sensors.Value);
        if (loaded.IsSkipped)
            return loaded.Skipped;
        Ray ray = record.Ray!.Value;
        ReceiverFunction rf = ReceiverFunction.Compute(
            Seismogram.Prepare(loaded.Value.Channels, record.P, ray, _settings.Records),
            ray,
            _settings.Records,
            _settings.Deconvolution
        );
        return rf.FitPercent is >= 0 && rf.Snr > 0 && Array.TrueForAll(rf.Radial.Samples, float.IsFinite)
            ? new StoredRf(
                record.Event,
                rf,
                loaded.Value.Sensor.Sensor,
                loaded.Value.Sensor.Source,
                _recipe,
                fingerprint
            )
            : new Skipped(SkipCause.DeadChannel, "The vertical has no signal in the filter's band.");
    }

    private void RetryWithEstimatedAzimuths(RunContext run)
    {
        int[] unoriented =
        [
            .. Enumerable
                .Range(0, Outcomes.Count)
                .Where(i => Outcomes[i].Rf.Skipped?.Cause == SkipCause.UnknownOrientation),
        ];
        if (unoriented.Length < Orientation.MinEvents)
            return;
        List<SensorAzimuths> estimates = SensorAzimuths
            .Estimate(unoriented.Select(i => Outcomes[i].Record), _loader, run)
            .FindAll(estimate => estimate.IsReliable);
        (double, double)? Lookup(ChannelId first, Instant time) =>
            estimates.FindLast(estimate => estimate.First.Channel == first && estimate.First.Covers(time)) is { } found
                ? (found.First.AzimuthDeg!.Value, found.Second.AzimuthDeg!.Value)
                : null;

        foreach (
            var (i, outcome) in unoriented.Zip(run.Map(unoriented, i => Compute(PlanFor(Outcomes[i].Record, Lookup))))
        )
        {
            Outcomes[i] = (Outcomes[i].Record, outcome);
        }
        Warnings.AddRange(
            estimates.Select(estimate =>
                $"nothing gives the azimuth of {estimate.First.Channel.Code}, so it was estimated from P: {estimate.First.AzimuthDeg} +/- {estimate.Evidence.ErrorDeg:0} deg, "
                + $"from {estimate.Evidence.EventCount} earthquakes {Names.Span(estimate.Evidence.First, estimate.Evidence.Last)}. Pass --stations if you know it."
            )
        );
    }

    /// <summary>An earthquake's usable record outranks its ready-made RF.</summary>
    private void Import(RfMatcher matcher, RunContext run)
    {
        Catalogue computed = new(
            Outcomes.Where(outcome => !outcome.Rf.IsSkipped).Select(outcome => outcome.Record.Event)
        );
        EventRecord[] records = [.. matcher.Records.Where(record => computed.Find(record.Event) is null)];
        RfLoader loader = new(records, _settings, _loader.TravelTimes.Model);
        var imported = run.Map(records, record => (Record: record, Rf: Import(record, loader)));

        Catalogue covered = new(
            imported.Where(outcome => !outcome.Rf.IsSkipped).Select(outcome => outcome.Record.Event)
        );
        Outcomes.RemoveAll(outcome => outcome.Rf.IsSkipped && covered.Find(outcome.Record.Event) is not null);
        Outcomes.AddRange(imported);
        Skipped.AddRange(matcher.Skipped);
        Warnings.AddRange([.. matcher.Assumptions, .. loader.Warnings]);
        if (computed.Count > 0)
        {
            Warnings.Add(
                "the input has both records and ready-made RFs, which may have been processed differently. Where an earthquake has both, the record was used."
            );
        }
    }

    private Outcome<StoredRf> Import(EventRecord record, RfLoader loader)
    {
        Outcome<ArchivedTrace[]> files = _loader.Unwanted(record) ?? loader.Select(record);
        if (files.IsSkipped)
            return files.Skipped;
        ArchivedTrace radial = files.Value[0];
        string fingerprint = FingerprintOf(
            record,
            files.Value,
            [loader.GaussianOf(radial), (int)radial.Stored.Context.Rf!.Dialect]
        );
        if (_stored.TryGetValue(fingerprint, out StoredRf? unchanged))
            return unchanged;
        Outcome<ReceiverFunction> rf = loader.Load(record, files.Value);
        return rf.IsSkipped
            ? rf.Skipped
            : new StoredRf(
                record.Event,
                rf.Value,
                Names.Word(radial.Stored.Context.Rf.Dialect),
                radial.Stored.Path,
                _recipe,
                fingerprint
            );
    }

    private string FingerprintOf(EventRecord record, IEnumerable<ArchivedTrace> traces, IEnumerable<double> others)
    {
        var ((origin, epicentre, depth, magnitude), (distance, backAzimuth, slowness)) = (
            record.Event,
            record.Ray!.Value
        );
        double[] numbers =
        [
            .. others,
            epicentre.Latitude,
            epicentre.Longitude,
            depth,
            magnitude ?? -99,
            distance,
            backAzimuth,
            slowness.SecondsPerKm,
        ];
        return Fingerprint.Of([
            .. traces.Select(trace => $"{trace.Stored.Path} {trace.FileStamp}"),
            $"{_recipe} {origin.UnixNanoseconds} {record.P.UnixNanoseconds}",
            Convert.ToBase64String(System.Runtime.InteropServices.MemoryMarshal.AsBytes(numbers.AsSpan())),
        ]);
    }

    /// <summary>What the headers settle about a record, before any sample is read.</summary>
    private sealed record Plan(EventRecord Record, Outcome<List<Outcome<SensorChoice>>> Sensors, string Fingerprint);
}
