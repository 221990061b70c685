using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Workflow;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class StatusCommand
{
    private const int FailuresShown = 20;

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = new("DIR") { Description = "A survey folder, or a sweep's folder of results." };
        Command command = new("status", "Show how far a survey has come, and which of its Slurm tasks failed.")
        {
            folder,
        };
        command.SetAction(parsed =>
            new SlurmPipeline(parsed.GetRequiredValue(folder)) is { Plan: not null } pipeline
                ? Print(pipeline, common.Output)
                : Print(Survey.Existing(parsed.GetRequiredValue(folder)), common.Context(parsed), common.Output)
        );
        return command;
    }

    /// <returns>Failure if the work cannot finish without being submitted again.</returns>
    public static int Print(SlurmPipeline pipeline, TextWriter output)
    {
        List<StepStatus> steps = pipeline.Status();
        TextTable.Write(
            output,
            ["step", "tasks", "done", "running", "pending", "failed", "not run"],
            steps.Select(step =>
                (string[])
                    [
                        step.Name,
                        $"{step.Tasks}",
                        $"{step.Done}",
                        $"{step.Running}",
                        $"{step.Pending}",
                        $"{step.Failed.Count}",
                        $"{step.NotRun}",
                    ]
            )
        );
        foreach (
            var (step, (task, log)) in steps
                .SelectMany(step => step.Failed, (step, failed) => (step.Name, failed))
                .Take(FailuresShown)
        )
        {
            output.WriteLine(
                $"Task {task} of {step} {(File.Exists(log) ? $"failed: {File.ReadLines(log).LastOrDefault(line => line.Trim() != "")} ({log})" : "was cancelled, or Slurm could not start it.")}"
            );
        }
        bool stuck = steps.Exists(step => step.Failed.Count + step.NotRun > 0);
        output.WriteLine(
            stuck ? "The same command again submits what is missing."
            : pipeline.IsFinished ? "Finished."
            : "In progress."
        );
        return stuck ? ExitCode.Failed : ExitCode.Done;
    }

    private static int Print(Survey survey, RunContext run, TextWriter output)
    {
        TextTable.Write(
            output,
            ["station", "RFs", "scored", "labelled", "kept", "skipped", "denoised", "estimated"],
            survey.EachStation("Reading stations", run, store =>
            {
                static string Truth(bool value) => value ? "yes" : "no";
                List<StoredRf> rfs = store.ReadRfs(withSamples: false);
                return (string[])
                    [
                        $"{store.Station}",
                        $"{rfs.Count}",
                        $"{rfs.Count(rf => rf.Verdict is not null)}",
                        $"{rfs.Count(rf => rf.Label is not null)}",
                        $"{rfs.Count(rf => rf.Keep)}",
                        $"{store.ReadSkipped().Count}",
                        Truth(store.DenoisedFingerprint is not null),
                        Truth(store.ReadEstimates().Count > 0),
                    ];
            })
        );
        return ExitCode.Done;
    }
}
