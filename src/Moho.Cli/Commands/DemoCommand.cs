using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho demo</c>: the main job on a simulated array.</summary>
internal static class DemoCommand
{
    private static readonly string[] Columns =
    [
        "station",
        "true H (km)",
        "H (km)",
        "+/-",
        "true Vp/Vs",
        "Vp/Vs",
        "+/-",
        "RFs",
        "flags",
    ];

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
            RunContext run = common.Context(parsed);
            string records = DemoArray.Write(survey, common.Settings(parsed, survey).Run.Seed, run);
            common.Output.WriteLine(
                $"Simulated {DemoArray.EventCount} earthquakes at {DemoArray.Stations.Count} stations, "
                    + $"with noise and some spoiled records, in {records}."
            );

            JobRequest request = StageChoice.AllBut(skip: null, with: null, labelPaths: null) with
            {
                Inputs = new([records]),
                ChangeSettings = common.SettingChanges(parsed),
                Device = parsed.GetValue(common.Device),
            };
            using SurveyJob job = SurveyJob.Begin(survey, request, run);
            job.Run(stage => Summarise(stage, job, new TerminalOutput(common.Output)));
        });
        return common.WithSettings(command);
    }

    private static void Summarise(Stage stage, SurveyJob job, TerminalOutput output)
    {
        if (stage is not HkStage)
        {
            stage.Summarise(job, output);
            return;
        }

        output.Line();
        output.Table(
            Columns,
            from station in HkStage.BestEstimates(job)
            where station.Best is not null
            join truth in DemoArray.Stations on station.Station equals truth.Id
            select Row(truth, station.Best!)
        );
        output.Line();
        output.Line($"Results: {job.Survey.CrustTablePath}");
    }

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
