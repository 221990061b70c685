using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> folder = new("--output", "-o")
        {
            Description = "The folder for the simulated records and the results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "moho-demo",
        };
        Command command = new(
            "demo",
            "Simulate a small array, run the main job on its files, and print the results beside the truth."
        )
        {
            folder,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            Survey survey = new(parsed.GetRequiredValue(folder));
            MohoSettings settings = common.Settings(parsed, survey);
            RunContext run = common.Context(parsed);
            string records = DemoArray.Write(survey, settings.Run.Seed, run);
            common.Output.WriteLine(
                $"Simulated {DemoArray.EventCount} earthquakes at {DemoArray.Stations.Count} stations, with noise and some spoiled records, in {records}."
            );
            new MainJob(survey, settings, parsed.GetValue(common.Device)) { Show = Print }.Run(
                new([records]),
                run,
                common.Output
            );
        });
        return common.WithSettings(command);
    }

    private static void Print(IReadOnlyList<StationCrust> stations, TextWriter output) =>
        TextTable.Write(
            output,
            ["station", "true H (km)", "H (km)", "+/-", "true Vp/Vs", "Vp/Vs", "+/-", "RFs", "flags"],
            from station in stations
            where station.Best is not null
            join truth in DemoArray.Stations on station.Station equals truth.Id
            select Row(truth, station.Best!)
        );

    private static string[] Row(DemoStation truth, CrustEstimate best) =>
        [
            $"{truth.Id}",
            $"{truth.Crust.ThicknessKm:0.0}",
            $"{best.Crust.ThicknessKm:0.0}",
            $"{best.HErrorKm:0.0}",
            $"{truth.Crust.Kappa:0.000}",
            $"{best.Crust.Kappa:0.000}",
            $"{best.KappaError:0.000}",
            $"{best.RfCount}",
            Names.Words(best.Warnings),
        ];
}
