using System.CommandLine;
using System.Text.Json;
using Moho.Cli.Terminal;
using Moho.Workflow;
using Moho.Workflow.Export;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho status</c>: which results a survey has, and how its Slurm jobs are doing.</summary>
internal static class StatusCommand
{
    private const int FailuresShown = 20;

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = new("DIR") { Description = "A survey folder, or a sweep's folder of results." };
        Option<bool> json = new("--json") { Description = "Print JSON for a script, with each station's H and kappa." };
        Command command = new("status", "Show how far a survey has come, and which of its Slurm tasks failed.")
        {
            folder,
            json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(folder);
            SlurmPipeline pipeline = new(path);
            if (parsed.GetValue(json))
                return PrintJson(path, pipeline, common.Context(parsed), common.Output);
            if (pipeline.Plan is null)
                return PrintStations(Survey.Existing(path), common.Context(parsed), common.Output);

            int exitCode = Print(pipeline, common.Output);
            if (pipeline.IsFinished && new Survey(path).Stations.Count > 0)
                PrintOutdated(SurveyResults.Of(new(path)), common.Output);
            return exitCode;
        });
        return command;
    }

    /// <returns>Failure if the work cannot finish without being submitted again.</returns>
    public static int Print(SlurmPipeline pipeline, TextWriter output)
    {
        List<StepStatus> steps = pipeline.Status();
        TextTable.Write(
            output,
            ["step", "tasks", "done", "running", "pending", "failed", "not run"],
            steps.Select(Row)
        );
        foreach (string failure in steps.SelectMany(Failures).Take(FailuresShown))
            output.WriteLine(failure);
        if (steps.Exists(IsStuck))
        {
            output.WriteLine("The same command again submits what is missing.");
            return ExitCode.Failed;
        }

        output.WriteLine(pipeline.IsFinished ? "Finished." : "In progress.");
        return ExitCode.Done;
    }

    private static bool IsStuck(StepStatus step) => step.Failed.Count + step.NotRun > 0;

    /// <summary>While Slurm's tasks may be writing to the stations, only the tasks are shown.</summary>
    private static int PrintJson(string path, SlurmPipeline pipeline, RunContext run, TextWriter output)
    {
        List<StepStatus> steps = pipeline.Plan is null ? [] : pipeline.Status();
        bool showsStations = pipeline.Plan is null || (pipeline.IsFinished && new Survey(path).Stations.Count > 0);
        SurveyResults? results = showsStations ? SurveyResults.Of(Survey.Existing(path)) : null;
        var status = new
        {
            Stations = results is null ? null : StationOutcome.Of(results, run),
            OutOfDate = results is null ? null : Staleness.OutdatedStages(results).Select(stage => stage.Name),
            Slurm = steps.Select(step => new
            {
                Step = step.Name,
                step.Tasks,
                step.Done,
                step.Running,
                step.Pending,
                Failed = step.Failed.Count,
                step.NotRun,
            }),
        };
        output.WriteLine(JsonSerializer.Serialize(status, StationOutcome.Json));
        return steps.Exists(IsStuck) ? ExitCode.Failed : ExitCode.Done;
    }

    private static string[] Row(StepStatus step) =>
        [
            step.Name,
            $"{step.Tasks}",
            $"{step.Done}",
            $"{step.Running}",
            $"{step.Pending}",
            $"{step.Failed.Count}",
            $"{step.NotRun}",
        ];

    private static IEnumerable<string> Failures(StepStatus step)
    {
        foreach (var (task, log) in step.Failed)
        {
            string outcome = File.Exists(log)
                ? $"failed: {File.ReadLines(log).LastOrDefault(line => line.Trim() != "")} ({log})"
                : "was cancelled, or Slurm could not start it.";
            yield return $"Task {task} of {step.Name} {outcome}";
        }
    }

    private static int PrintStations(Survey survey, RunContext run, TextWriter output)
    {
        SurveyResults results = SurveyResults.Of(survey);
        StationStep[] steps =
        [
            .. survey
                .Stages.All.SelectMany(stage => stage.Steps)
                .OfType<StationStep>()
                .Where(step => step.StatusColumn is not null),
        ];
        string[] Row(StationResults station)
        {
            List<StoredRf> rfs = station.ReadRfs(withSamples: false);
            return
            [
                $"{station.Station}",
                $"{rfs.Count}",
                $"{rfs.Count(rf => rf.Verdict is not null)}",
                $"{rfs.Count(rf => rf.Label is not null)}",
                $"{rfs.Count(rf => rf.Keep)}",
                $"{station.ReadSkipped().Count}",
                .. steps.Select(step => station.ProcedureOf(step) is null ? "no" : "yes"),
            ];
        }

        string[] columns =
        [
            "station",
            "RFs",
            "scored",
            "labelled",
            "kept",
            "skipped",
            .. steps.Select(step => step.StatusColumn!),
        ];
        TextTable.Write(output, columns, results.EachStation("Reading stations", run, Row));
        PrintOutdated(results, output);
        return ExitCode.Done;
    }

    private static void PrintOutdated(SurveyResults results, TextWriter output)
    {
        foreach (string notice in Staleness.Notices(results, LocalJob.AsTyped(results.Survey)))
            output.WriteLine(notice);
    }
}
