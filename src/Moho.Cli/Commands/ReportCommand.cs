using System.CommandLine;
using Moho.Reports.Report;
using Moho.Reports.Review;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<string> figures = new("--figures")
        {
            Description = "Also write every figure as a file, in report/figures. Sets report.figures.",
            HelpName = "svg|png|both|none",
        };
        Option<string> profile = new("--profile")
        {
            Description = "The ends of the section across the array. Sets report.profile.",
            HelpName = "LAT,LON,LAT,LON",
        };
        Command command = new("report", "Write a survey's HTML report.") { folder, figures, profile };
        command.SetAction(parsed =>
        {
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));
            RunContext run = common.Context(parsed);
            new Results(survey, run).CatchUp(withReport: false, run.Cancellation);
            using IDisposable turn = survey.Lock(run);
            MohoSettings asked = common.Settings(
                parsed,
                survey,
                ("report.figures", parsed.GetValue(figures)),
                ("report.profile", parsed.GetValue(profile))
            );

            // The report states how its results were made, so it must not take on settings that did not make them.
            MohoSettings settings = survey.ReadSettings().Validated() with { Report = asked.Report };
            if (SettingsFile.Format(settings) != SettingsFile.Format(asked))
            {
                run.Log.Warn(
                    "moho report computes nothing, so it takes only the settings under [report]. Give the others to moho run or to their own stage."
                );
            }
            Execute(survey, settings, run, common.Output);
            survey.SaveSettings(settings);
        });
        return common.WithSettings(command);
    }

    public static void Execute(Survey survey, MohoSettings settings, RunContext run, TextWriter output) =>
        output.WriteLine($"Report: {ReportWriter.Write(survey, settings, run)}");
}
