using System.CommandLine;
using Moho.Learning;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class QcCommand
{
    public static Option<string> ModelOption() =>
        new("--model")
        {
            Description =
                "What selects the RFs: default (the shipped network), rules, self (a network trained on the rules' labels), a model of the survey, or a model file. Sets quality.model.",
            HelpName = "MODEL",

            // The survey remembers the model, and may be run next from another folder.
            CustomParser = result =>
                result.Tokens[^1].Value is var name
                && name is not (QualitySettings.DefaultModel or QualitySettings.RulesModel or QualitySettings.SelfModel)
                && File.Exists(name)
                    ? Path.GetFullPath(name)
                    : name,
        };

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<string> model = ModelOption();
        Command command = new("qc", "Score a survey's receiver functions, and select the good ones.")
        {
            folder,
            model,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));
            RunContext run = common.Context(parsed);
            using IDisposable turn = survey.Lock(run);
            Execute(
                survey,
                common.Settings(parsed, survey, ("quality.model", parsed.GetValue(model))),
                run,
                parsed.GetValue(common.Device),
                common.Output
            );
        });
        return common.WithSettings(command);
    }

    public static void Execute(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device,
        TextWriter output
    )
    {
        QualitySummary summary = QualityStage.Run(survey, settings, run, device);
        output.WriteLine(
            $"Kept {summary.Kept:N0} of {Names.Count(summary.Count, "RF")} (model: {summary.DecidedBy})."
                + (
                    summary.FailedRules.Count > 0
                        ? $" Rules that the others fail: {string.Join(", ", summary.FailedRules.Select(rule => $"{rule.Key} {rule.Value:N0}"))}."
                        : ""
                )
        );
    }
}
