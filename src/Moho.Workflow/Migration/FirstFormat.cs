using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;
using nietras.SeparatedValues;

namespace Moho.Workflow.Migration;

/// <summary>Brings a survey of the first release up to date, with its RFs, labels and results.</summary>
internal static class FirstFormat
{
    /// <summary>
    /// Converts a station's file if it needs it. Any reader does so, since it takes no turn at the survey.
    /// </summary>
    public static void Convert(StationStore store, SurveyResults results)
    {
        if (!FirstFormatTables.AreIn(store.Database))
            return;
        store.Database.Transact(() =>
        {
            // Another process may have been quicker.
            if (FirstFormatTables.AreIn(store.Database))
                new FirstFormatStation(store, results).Convert();
        });
    }

    /// <summary>
    /// Makes <c>survey.sqlite</c> for a survey that has stations but no such file. That the survey uses the first stage
    /// is stored last, so a job that is killed here leaves the next to begin again.
    /// </summary>
    public static void Finish(SurveyJob job)
    {
        Survey survey = job.Survey;
        Stage compute = survey.Stages.StageOf(ComputeStage.Computation);
        if (job.Results.IsInUse(compute) || survey.Stations.Count == 0)
            return;

        // The results are to be held against the settings that were stored with them, and not the job's.
        SurveyResults stored = SurveyResults.Of(survey);
        StationHeader[] stations = [.. stored.SoundStations(job.Context).Select(station => stored.HeaderOf(station)!)];
        bool HasResults(Stage stage) =>
            stage.Steps.Any(step => stations.Any(station => station.Results.ContainsKey(step.Name)));
        List<Stage> inUse = [.. survey.Stages.All.Where(stage => stage != compute && HasResults(stage))];
        if (Directory.Exists(survey.ReportFolder))
            inUse.Add(survey.Stages.Report);
        job.Results.MarkInUse(inUse);

        Provenance unrecorded = new(Procedure.Unknown, new Dictionary<string, string>());
        job.Results.Save(ComputeStage.StrayFiles, unrecorded, new(StrayFiles(survey.SkippedTablePath)));

        // These checks take no network and follow from the bins, so they are made again rather than carried over.
        if (inUse.Contains(survey.Stages.StageOf(DenoiseStage.Neighbours)))
            DenoiseStage.Neighbours.Run(job, Demand.CatchUp);
        job.Results.MarkInUse([compute]);
    }

    /// <summary>The first release kept the files that belong to no station only in <c>skipped.csv</c>.</summary>
    private static List<SkippedInput> StrayFiles(string tablePath)
    {
        List<SkippedInput> rows = [];
        if (!File.Exists(tablePath))
            return rows;
        using SepReader reader = new Sep(',')
            .Reader(options => options with { Unescape = true, DisableColCountCheck = true, HasHeader = false })
            .FromFile(tablePath);
        foreach (SepReader.Row row in reader)
        {
            // source, station, event_time, reason, cause
            if (row.ColCount < 5 || !row[1].Span.IsEmpty)
                continue;
            if (Enum.TryParse(row[4].ToString().Replace("-", ""), ignoreCase: true, out SkipCause cause))
                rows.Add(new(row[0].ToString(), Station: null, EventTime: null, new(cause, row[3].ToString())));
        }

        return rows;
    }
}
