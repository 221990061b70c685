using Moho.Formats.EarthModels;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>
/// Records to receiver functions. It adds to the survey: RFs of earthquakes that are not in the input stay.
/// </summary>
internal sealed class ComputeStage : Stage
{
    public static ComputeStep Computation { get; } = new();

    /// <summary>A station's site and RFs.</summary>
    public static Source Rfs { get; } = new("rfs", Computation, station => station.RfDigest);

    /// <summary>A station's records that gave no RF.</summary>
    public static Source Skipped { get; } = new("skipped", Computation, station => station.SkippedDigest);

    public static StrayFilesStep StrayFiles { get; } = new();

    public static TableStep RfTable { get; } = new RfTable();

    public static TableStep SkippedTable { get; } = new SkippedTable();

    public override string Name => "compute";

    public override IReadOnlyList<Step> Steps => [Computation, Rfs, Skipped, StrayFiles];

    public override IReadOnlyList<TableStep> Tables => [SkippedTable, RfTable];

    public override IReadOnlyList<SettingsSection> Sections =>
        [
            new("input", "What to assume where the input is silent.", new InputSettings()),
            new("events", "Which earthquakes are used.", new EventSettings()),
            new("records", "How records are cut, filtered and rotated.", new RecordSettings()),
            new("deconvolution", "From records to receiver functions (RFs).", new DeconvolutionSettings()),
        ];

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        EarthModelFile.Load(settings.Events.EarthModel);

        // Listing the paths refuses one that does not exist.
        if (request.Inputs is { } inputs)
            _ = new InputFiles([.. inputs.Paths, .. inputs.EventFiles ?? [], .. inputs.StationFiles ?? []]);
    }

    /// <exception cref="MohoException">No record was usable.</exception>
    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        Archive archive = job.Input.Archive;
        List<(StationId Station, StationYield Yield)> stations = ReadYields(job);
        Warn(archive, stations, job.Context.Log);

        int rfCount = stations.Sum(station => station.Yield.RfCount);
        int stationCount = stations.Count(station => station.Yield.RfCount > 0);
        int unchanged = job.WasUpToDate ? 0 : rfCount - job.Input.NewRfCount;
        output.Line(
            $"{Names.Count(rfCount, "RF")} at {Names.Count(stationCount, "station")} "
                + $"from {Names.Count(job.Input.Index.FileCount, "file")}"
                + (unchanged > 0 ? $" ({unchanged:N0} already up to date)." : ".")
        );

        List<SkipTally> skipped = SkipTally.Join([
            .. SkipTally.Of(archive.Skipped),
            .. stations.SelectMany(station => station.Yield.Skipped),
        ]);
        PrintSkipped(skipped, job.Survey, output);
        if (rfCount == 0)
            throw new MohoException(skipped.Count == 0 ? "The input holds no waveforms." : "No record was usable.");
    }

    private static List<(StationId Station, StationYield Yield)> ReadYields(SurveyJob job) =>
        job.Results.EachStation(
            "Counting RFs",
            job.Context,
            station => (station.Station, station.Read(Computation) ?? StationYield.Nothing),
            job.Input.Archive.Stations
        );

    private static void Warn(Archive archive, List<(StationId Station, StationYield Yield)> stations, IRunLog log)
    {
        foreach (string assumption in archive.Assumptions)
            log.Warn(assumption);
        var stationsByWarning =
            from station in stations
            from warning in station.Yield.Warnings
            group station.Station by warning;
        foreach (IGrouping<string, StationId> warning in stationsByWarning)
        {
            int others = warning.Count() - 1;
            string who =
                others == 0 ? $"{warning.First()}" : $"{warning.First()} and {Names.Count(others, "other station")}";
            log.Warn($"{who}: {warning.Key}");
        }
    }

    private static void PrintSkipped(List<SkipTally> tallies, Survey survey, IJobOutput output)
    {
        if (tallies.Count > 0)
            output.Line($"Skipped {tallies.Sum(tally => tally.Count):N0}, each listed in {survey.SkippedTablePath}:");
        foreach (var (example, count) in tallies)
        {
            string file = (count > 1 ? "e.g. " : "") + Path.GetFileName(example.Source);
            output.Line($"{count, 8:N0}  {Names.Word(example.Why.Cause), -20} {file}: {example.Why.Reason}");
        }
    }
}
