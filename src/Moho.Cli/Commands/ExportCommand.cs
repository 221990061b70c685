using System.CommandLine;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Export;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho export</c>.</summary>
internal static class ExportCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<string> output = new("--output", "-o")
        {
            Description = "The folder to write to; for hdf5 also a file that ends in .h5.",
            HelpName = "OUT",
            Required = true,
        };
        Option<string> format = new("--format")
        {
            Description = $"One of {Choice.List<ExportFormat>()}.",
            HelpName = "FORMAT",
            DefaultValueFactory = _ => "sac",
        };
        Option<string> what = new("--what")
        {
            Description = $"One of {Choice.List<ExportChoice>()}.",
            HelpName = "RFS",
            DefaultValueFactory = _ => "kept",
        };
        Option<bool> subtractMean = new("--subtract-mean")
        {
            Description = "Take the station's mean from each virtual RF or stack.",
        };
        Command command = new("export", "Write a survey's receiver functions for other programs.")
        {
            folder,
            output,
            format,
            what,
            subtractMean,
        };
        command.SetAction(parsed =>
        {
            SurveyExport export = new(
                Choice.Parse<ExportFormat>(parsed.GetRequiredValue(format), format.Name),
                Choice.Parse<ExportChoice>(parsed.GetRequiredValue(what), what.Name),
                parsed.GetValue(subtractMean)
            );
            SurveyResults survey = SurveyResults.Of(Survey.Existing(parsed.GetRequiredValue(folder)));
            RunContext run = common.Context(parsed);
            LocalJob.WarnOfOutdated(survey, run.Log, except: survey.Survey.Stages.Report);
            var (stations, path) = export.Write(survey, parsed.GetRequiredValue(output), run);
            string rfs = Names.Count(stations.Sum(station => station.Count), "RF");
            common.Output.WriteLine($"Exported {rfs} of {Names.Count(stations.Count, "station")} to {path}");
        });
        return command;
    }
}
