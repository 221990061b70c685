using System.CommandLine;
using Moho.Reports.Report;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>The command <c>moho NAME DIR</c> of each stage that declares one.</summary>
internal static class StageCommands
{
    public static IEnumerable<Command> Create(CommonOptions common) =>
        StageList.Standard.All.Where(stage => stage.Command is not null).Select(stage => Create(stage, common));

    private static Command Create(Stage stage, CommonOptions common)
    {
        StageCommand declared = stage.Command!;
        Argument<string> folder = InputOptions.ExistingSurvey();
        Command command = new(stage.Name, declared.Description) { folder };
        SettingOptions shortcuts = new(command, declared.Options);
        Dictionary<OutputOption, Option<string>> outputs = declared.Outputs.ToDictionary(output => output, OptionFor);
        foreach (Option option in outputs.Values)
            command.Add(option);
        bool usesNetworks = stage.Steps.Any(step => step.UsesNetworks);
        if (usesNetworks)
            command.Add(common.Device);

        command.SetAction(parsed =>
        {
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));
            RunContext run = common.Context(parsed);
            Func<MohoSettings, MohoSettings> change = common.SettingChanges(parsed, shortcuts.Read(parsed));
            JobRequest request = new([stage])
            {
                ChangeSettings = stored => Accepted(stage, stored, change(stored), run.Log),
                Device = usesNetworks ? parsed.GetValue(common.Device) : default,
                Drawer = new ReportDrawer(),
            };
            using SurveyJob job = SurveyJob.Begin(survey, request, run);
            LocalJob.Run(job, common.Output);
            foreach (var (output, option) in outputs)
            {
                if (parsed.GetValue(option) is { } path)
                    output.Write(job, path);
            }
        });
        return common.WithSettings(command);
    }

    private static Option<string> OptionFor(OutputOption output) =>
        new(output.Name) { Description = output.Description, HelpName = output.ValueName };

    /// <summary>
    /// A stage that only shows results takes no setting but its own, as any other would outdate what it shows.
    /// </summary>
    private static MohoSettings Accepted(Stage stage, MohoSettings stored, MohoSettings asked, IRunLog log)
    {
        if (!stage.Steps.All(step => step.IsView))
            return asked;
        MohoSettings accepted = stage.Sections.Aggregate(stored, (settings, own) => settings.With(asked.Section(own)));
        if (SettingsFile.Format(accepted) != SettingsFile.Format(asked))
        {
            log.Warn(
                $"moho {stage.Name} computes nothing, so it takes only the settings under [{stage.Sections[0].Name}]. "
                    + "Give the others to moho run or to their own stage."
            );
        }

        return accepted;
    }
}
