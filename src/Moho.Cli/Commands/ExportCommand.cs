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
            Description = "The folder to write to; also a file that ends in .h5 for hdf5, or in .geojson for geojson.",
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
        Command command = new(
            "export",
            "Write a survey's receiver functions, or its stations' results, for other programs."
        )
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
            bool choosesRfs = parsed.GetResult(what) is { Implicit: false } || export.SubtractMean;
            if (export.Format == ExportFormat.Geojson && choosesRfs)
                throw new UsageException("GeoJSON holds no RFs. Leave out --what and --subtract-mean.");

            SurveyResults survey = SurveyResults.Of(Survey.Existing(parsed.GetRequiredValue(folder)));
            RunContext run = common.Context(parsed);
            LocalJob.WarnOfOutdated(survey, run.Log, except: survey.Survey.Stages.Report);
            common.Output.WriteLine(Write(export, survey, parsed.GetRequiredValue(output), run));
        });
        return command;
    }

    /// <returns>What was written, in words.</returns>
    private static string Write(SurveyExport export, SurveyResults survey, string output, RunContext run)
    {
        if (export.Format == ExportFormat.Geojson)
        {
            var (count, file) = GeoJsonExport.Write(survey, output, run);
            return $"Exported {Names.Count(count, "station")} to {file}";
        }

        var (stations, path) = export.Write(survey, output, run);
        string rfs = Names.Count(stations.Sum(station => station.Count), "RF");
        return $"Exported {rfs} of {Names.Count(stations.Count, "station")} to {path}";
    }
}
