using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class HkCommand
{
    public static Option<double?> VpOption() =>
        new("--vp") { Description = "Mean P speed of the crust in km/s. Sets hk.vp_km_s.", HelpName = "KM_S" };

    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<double?> vp = VpOption();
        Option<string> model = new("--model")
        {
            Description = "The network: default, or a file from moho train hk. Sets crust.model.",
            HelpName = "MODEL",

            // The survey remembers it, and may next be run from another folder.
            CustomParser = result =>
                result.Tokens[^1].Value is var name && name != CrustSettings.DefaultModel && File.Exists(name)
                    ? Path.GetFullPath(name)
                    : name,
        };
        Option<string> methods = new("--methods")
        {
            Description =
                $"Which of {string.Join(", ", CrustSettings.AllMethods)} to run, between commas. Sets crust.methods.",
            HelpName = "LIST",
        };
        Option<string> distributions = new("--distributions")
        {
            Description =
                "Also write the network's probability of every H and Vp/Vs to this folder, a CSV file a station.",
            HelpName = "DIR",
        };
        Command command = new("hk", "Estimate H and Vp/Vs under each station of a survey.")
        {
            folder,
            vp,
            model,
            methods,
            distributions,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));
            MohoSettings settings = common.Settings(
                parsed,
                survey,
                ("hk.vp_km_s", parsed.GetValue(vp)),
                ("crust.model", parsed.GetValue(model)),
                ("crust.methods", parsed.GetValue(methods))
            );
            RunContext run = common.Context(parsed);
            using IDisposable turn = survey.Lock(run);
            Print(CrustStage.Run(survey, settings, run, parsed.GetValue(common.Device)), common.Output);
            if (parsed.GetValue(distributions) is { } path)
                CrustStage.WriteDistributions(survey, settings, run, parsed.GetValue(common.Device), path);
        });
        return common.WithSettings(command);
    }

    /// <exception cref="MohoException">No station has an estimate.</exception>
    public static void Print(IReadOnlyList<StationCrust> stations, TextWriter output)
    {
        if (stations.All(station => station.Best is null))
            throw new MohoException("No station has a usable receiver function. skipped.csv says why.");
        TextTable.Write(
            output,
            ["station", "H (km)", "+/-", "Vp/Vs", "+/-", "RFs", "flags"],
            stations.Select<StationCrust, string[]>(row =>
                row.Best is { } best
                    ?
                    [
                        $"{row.Station}",
                        $"{best.Crust.ThicknessKm:0.0}",
                        $"{best.HErrorKm:0.0}",
                        $"{best.Crust.Kappa:0.000}",
                        $"{best.KappaError:0.000}",
                        $"{best.RfCount}",
                        Names.Words(best.Warnings),
                    ]
                    : [$"{row.Station}", "", "", "", "", "0", "no usable record"]
            )
        );
    }
}
