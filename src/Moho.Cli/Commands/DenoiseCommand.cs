using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class DenoiseCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<string> model = new("--model")
        {
            Description =
                "default, published (the paper's network, trained on this survey), or a model file. Sets denoise.model.",
            HelpName = "MODEL",
        };
        Option<string> nuisance = new("--nuisance")
        {
            Description =
                "Origin time of the earthquake whose RFs lend their nuisance code. Sets denoise.nuisance_event.",
            HelpName = "TIME",
        };
        Command command = new(
            "denoise",
            "Make a clean virtual RF for each bin of back-azimuth and distance, and check it."
        )
        {
            folder,
            model,
            nuisance,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));

            // The setting is stored, and must find the file again from any working folder.
            string? name =
                parsed.GetValue(model) is var given
                && given is not (DenoiseSettings.DefaultModel or DenoiseSettings.PublishedModel)
                && File.Exists(given)
                    ? Path.GetFullPath(given)
                    : given;
            MohoSettings settings = common.Settings(
                parsed,
                survey,
                ("denoise.model", name),
                ("denoise.nuisance_event", parsed.GetValue(nuisance))
            );
            RunContext run = common.Context(parsed);
            using IDisposable turn = survey.Lock(run);
            DenoiseSummary summary = DenoiseStage.Run(survey, settings, run, parsed.GetValue(common.Device));
            Print(summary, common.Output);
            PrintChecks(summary, common.Output);
        });
        return common.WithSettings(command);
    }

    public static void Execute(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device,
        TextWriter output
    ) => Print(DenoiseStage.Run(survey, settings, run, device), output);

    public static void Print(DenoiseSummary summary, TextWriter output)
    {
        DenoisedStation[] done = [.. summary.Stations.Where(station => station.VirtualRfs > 0)];
        output.WriteLine(
            done.Length == 0
                ? "No virtual RFs: there is too little data."
                : $"Denoised {Names.Count(done.Sum(station => station.Rfs), "RF")} into {Names.Count(done.Sum(station => station.VirtualRfs), "virtual RF")} at {Names.Count(done.Length, "station")}."
        );
    }

    private static void PrintChecks(DenoiseSummary summary, TextWriter output)
    {
        static string Cell(DenoiseCheck? check) =>
            check is null
                ? ""
                : $"{check.Virtual, 5:0.00}{(check.LinearStack is { } linear ? $" ({linear, 5:0.00})" : "")}{(check.Passed ? "" : " !")}";
        CheckKind[] kinds = Enum.GetValues<CheckKind>();
        List<string[]> rows =
        [
            .. from station in summary.Stations
            from component in Enum.GetValues<RfComponent>()
            let checks = station.Checks.Where(check => check.Component == component).ToList()
            where checks.Count > 0
            select (string[])
                [
                    $"{station.Station}",
                    Names.Word(component),
                    .. kinds.Select(kind => Cell(checks.Find(check => check.Kind == kind))),
                ],
        ];
        if (rows.Count == 0)
            return;
        output.WriteLine();
        output.WriteLine("Checks, as correlations of the virtual RFs (and of the linear stacks); ! marks a failure:");
        TextTable.Write(output, ["station", "component", .. kinds.Select(kind => Names.Word(kind))], rows);
    }
}
