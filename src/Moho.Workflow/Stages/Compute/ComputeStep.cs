using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>Brings each station's RFs in line with what the input holds for it.</summary>
internal sealed class ComputeStep() : StationStep<StationYield>("compute")
{
    /// <summary>
    /// A Gaussian that is measured from the pulses varies by about this much from one input to the next.
    /// </summary>
    private const double SameGaussianRatio = 1.25;

    /// <summary>
    /// What each RF records. The other settings only choose the records, so changing them recomputes no RF.
    /// </summary>
    private static readonly string[] Processing = ["records", "deconvolution", "events.earth_model"];

    public override int Version => 3;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["input", "events", .. Processing];

    protected override IEnumerable<StationId> Stations(SurveyJob job) =>
        job.Input.Archive.Stations.Where(job.Results.Includes);

    protected override string OutsideInput(SurveyJob job, StationId station) => job.Input.DigestOf(station);

    protected override void Make(StationWork<StationYield> work)
    {
        JobInput input = work.Job.Input;
        RfMaker maker = new(input.Archive, work.Settings, work.Job.Results.Procedures.Of(Processing, Version));
        RunContext withinStation = work.Run.Within(work.StationCount);
        work.EachStation("Computing RFs", station => Update(station, maker, input, withinStation));
    }

    private static StationYield Update(StationResults station, RfMaker maker, JobInput input, RunContext run)
    {
        StationStore store = station.Store;
        List<StoredRf> stored = store.Rfs.Read(withSamples: false);
        StationRfs found = new(store.Station, maker, stored, run);
        RfUpdate update = new(store.Station, stored, found, maker.Settings.Records.AfterS);
        List<SkippedInput> skipped = [.. StillSkipped(store.ReadSkipped(), found), .. update.Skipped];
        RfChanges changes = new(SiteOf(found), update.Remove, update.Add, skipped) { Revisions = update.Revisions };
        station.ChangeRfsOnSave(changes);
        input.CountNewRfs(update.Add.Count);

        HashSet<string> removed = [.. update.Remove.Select(rf => rf.Fingerprint)];
        IEnumerable<StoredRf> staying = store
            .Rfs.Read(withSamples: true)
            .Where(rf => !removed.Contains(rf.Fingerprint));
        StoredRf[] all = [.. staying.Concat(update.Add).OrderBy(rf => rf.Event.Origin)];
        IEnumerable<EventRecord> records = found.Outcomes.Select(outcome => outcome.Record);
        string[] warnings = [.. found.Warnings, .. OrientationWarnings.For(all, records), .. MixedGaussians(all)];
        int rfCount = found.Outcomes.Count(outcome => !outcome.Rf.IsSkipped);
        return new(rfCount, SkipTally.Of(update.Skipped), warnings) { Sources = SourceTally.Of(found.Sources) };
    }

    /// <summary>One input never mixes them, but inputs that are given one after another can.</summary>
    private static IEnumerable<string> MixedGaussians(StoredRf[] rfs)
    {
        if (rfs.Length == 0)
            yield break;
        double widest = rfs.Min(stored => stored.Rf.GaussianWidth);
        double narrowest = rfs.Max(stored => stored.Rf.GaussianWidth);
        if (narrowest > SameGaussianRatio * widest)
        {
            yield return $"the survey's RFs have Gaussians from {widest:0.##} to {narrowest:0.##}, "
                + "which are stacked together. Give each Gaussian a survey of its own.";
        }
    }

    /// <summary>As the latest record has it.</summary>
    private static StationSite? SiteOf(StationRfs found)
    {
        EventRecord? latest = found
            .Outcomes.Select(outcome => outcome.Record)
            .Where(record => record.Station.IsValid)
            .MaxBy(record => record.Onset);
        return latest is null ? null : new(latest.Station, latest.ElevationM, latest.SensorDepthM);
    }

    /// <summary>The stored rows about earthquakes and files that this input says nothing about.</summary>
    private static IEnumerable<SkippedInput> StillSkipped(List<SkippedInput> stored, StationRfs found)
    {
        if (stored.Count == 0)
            return [];

        // Origin times fall into slots as wide as two solutions of one earthquake may differ.
        static long SlotOf(Instant origin) => origin.UnixNanoseconds / (long)(Earthquake.SameOriginS * 1e9);
        HashSet<long> slots = [];
        HashSet<string> files = [.. found.Skipped.Select(row => row.Source)];
        foreach (var (record, _) in found.Outcomes)
        {
            long slot = SlotOf(record.Event.Origin);
            slots.UnionWith([slot - 1, slot, slot + 1]);
            files.UnionWith(record.Traces.Select(trace => trace.Stored.Path));
        }

        bool IsInInput(SkippedInput row) =>
            files.Contains(row.Source) || (row.EventTime is { } origin && slots.Contains(SlotOf(origin)));
        return stored.Where(row => !IsInInput(row));
    }
}
