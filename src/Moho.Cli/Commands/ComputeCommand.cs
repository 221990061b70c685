using System.CommandLine;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Compute;

namespace Moho.Cli.Commands;

/// <summary><c>moho compute</c>: the first stage alone.</summary>
internal static class ComputeCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> folder = InputOptions.SurveyFolder();
        Command command = new("compute", "Compute receiver functions from records, or import those of other programs.")
        {
            folder,
            common.Phase,
        };
        SettingOptions shortcuts = new(command, InputOptions.Dialect);
        Option<string[]> labels = InputOptions.Labels();
        command.Add(labels);
        InputOptions inputs = new(command);
        command.SetAction(parsed =>
        {
            JobRequest request = StageChoice.Only(stage => stage is ComputeStage, parsed.GetValue(labels)) with
            {
                Inputs = inputs.Read(parsed),
                ChangeSettings = common.SettingChanges(parsed, shortcuts.Read(parsed)),
            };
            LocalJob.Run(new(parsed.GetRequiredValue(folder)), request, common.Context(parsed), common.Output);
        });
        return common.WithSettings(command);
    }
}
