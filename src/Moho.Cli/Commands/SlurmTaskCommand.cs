using System.CommandLine;
using Moho.Cli.Slurm;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Slurm;

namespace Moho.Cli.Commands;

/// <summary>What the scripts of <c>moho run --slurm</c> call. It is hidden, and may change in any version.</summary>
internal static class SlurmTaskCommand
{
    public const string Name = "slurm-task";

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Argument<string> job = new("JOB");
        Argument<string> plan = new("PLAN");
        Option<string> task = SlurmOptions.TaskOption();
        Option<string[]> skip = StageChoice.SkipOption();
        Option<string[]> with = StageChoice.WithOption();
        Option<string[]> labels = InputOptions.Labels();
        Command command = new(Name) { folder, job, plan, task, skip, with, labels, common.Device };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            JobRequest request = StageChoice.AllBut(
                parsed.GetValue(skip),
                parsed.GetValue(with),
                parsed.GetValue(labels)
            ) with
            {
                Device = parsed.GetValue(common.Device),
            };
            SlurmJob slurm = new(new(parsed.GetRequiredValue(folder)), request, common.Context(parsed), common.Output);
            TaskShare share = TaskShare.Parse(parsed.GetValue(task) ?? "");
            slurm.RunTask(parsed.GetRequiredValue(job), share, parsed.GetRequiredValue(plan));
        });
        return command;
    }
}
