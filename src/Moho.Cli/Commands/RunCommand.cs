using System.CommandLine;
using Moho.Cli.Slurm;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho run</c>: every stage, here or on Slurm.</summary>
internal static class RunCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> folder = InputOptions.SurveyFolder();
        Option<string[]> labels = InputOptions.Labels();
        Option<string[]> skip = StageChoice.SkipOption();
        Option<string[]> with = StageChoice.WithOption();
        Command command = new("run", "The main job: from records to H and Vp/Vs under each station, with a report.")
        {
            folder,
            labels,
            skip,
            with,
            common.Phase,
        };
        SettingOptions shortcuts = new(
            command,
            InputOptions.Dialect,
            QualityStage.ModelOption,
            HkStage.VpOption,
            InvertStage.DispersionOption
        );
        command.Add(common.Device);
        InputOptions inputs = new(common.WithSettings(command));
        SlurmOptions slurm = new(command, common);
        command.SetAction(parsed =>
        {
            Survey survey = new(parsed.GetRequiredValue(folder));

            // Whoever gives dispersion wants it inverted.
            string[] implied = parsed.GetValue<string>(InvertStage.DispersionOption.Name) is null
                ? []
                : [InvertStage.StageName];
            JobRequest request = StageChoice.AllBut(
                parsed.GetValue(skip),
                [.. parsed.GetValue(with) ?? [], .. implied],
                parsed.GetValue(labels)
            );
            request = request with
            {
                Inputs = request.Asks<ComputeStage>() ? inputs.Read(parsed) : null,
                ChangeSettings = common.SettingChanges(parsed, shortcuts.Read(parsed)),
                Device = parsed.GetValue(common.Device),
            };
            if (slurm.IsChosen(parsed))
                return new SlurmJob(survey, request, common.Context(parsed), common.Output).Submit(slurm, parsed);
            LocalJob.Run(survey, request, common.Context(parsed), common.Output);
            return ExitCode.Done;
        });
        return command;
    }
}
