using System.CommandLine;
using Moho.Cli.Slurm;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>What the scripts of <c>moho run --slurm</c> call. It is hidden, and may change in any version.</summary>
internal static class SlurmTaskCommand
{
    public const string Name = "slurm-task";

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey(),
            plan = new("PLAN");
        Argument<JobStep> step = new("STEP");
        Option<string> task = SlurmOptions.TaskOption();
        Option<string[]> skip = RunCommand.SkipOption(),
            labels = InputOptions.Labels();
        Command command = new(Name) { folder, step, plan, task, skip, labels, common.Device };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            Survey survey = new(parsed.GetRequiredValue(folder));
            MainJob job = new(survey, survey.ReadSettings(), parsed.GetValue(common.Device))
            {
                Stages = RunCommand.StagesWithout(parsed.GetValue(skip)),
                Labels = parsed.GetValue(labels) ?? [],
            };
            new SlurmJob(job).RunTask(
                parsed.GetRequiredValue(step),
                TaskShare.Parse(parsed.GetValue(task) ?? ""),
                parsed.GetRequiredValue(plan),
                common.Context(parsed),
                common.Output
            );
        });
        return command;
    }
}
