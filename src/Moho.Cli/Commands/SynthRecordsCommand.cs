using System.CommandLine;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

internal static class SynthRecordsCommand
{
    /// <summary>A miniSEED station code has five characters.</summary>
    private const int MaxStations = 9999;

    public static Command Create(CommonOptions common)
    {
        Option<string> folder = new("--output", "-o")
        {
            Description = "The folder for the records and the tables of the truth.",
            HelpName = "DIR",
            Required = true,
        };
        Option<int> stations = NumberOption.Create("--stations", "N", "Stations in the array.", 4, 1, MaxStations);
        Option<int> events = NumberOption.Create(
            "--events",
            "N",
            "Earthquakes, each recorded at every station.",
            50,
            1,
            20_000
        );
        Option<RecordFormat> format = new("--format")
        {
            Description = "The records' format.",
            HelpName = "sac|miniseed",
            DefaultValueFactory = _ => RecordFormat.Sac,
        };
        Option<double> rate = NumberOption.Create("--sample-rate", "HZ", "Samples a second.", 20.0, 2, 200);
        Command command = new(
            "records",
            "Write the records of a simulated array, with event and station files and the truth."
        )
        {
            folder,
            stations,
            events,
            format,
            rate,
        };
        SynthOptions options = new(command);
        command.SetAction(parsed =>
        {
            MohoSettings settings = common.Settings(parsed, null);
            RunContext run = common.Context(parsed);
            CrustTruth? crust = options.Crust(parsed);
            StationPrior prior = options.Prior(parsed, settings, run);
            prior = prior with
            {
                Conditions = prior.Conditions with
                {
                    SampleRateHz = parsed.GetValue(rate),
                    BeforeS = settings.Records.ReadBeforeS + 10,
                    AfterS = settings.Records.ReadAfterS + 10,
                },
            };
            IReadOnlyList<SimulatedStation> array = prior.DrawArray(
                settings.Run.Seed,
                parsed.GetValue(stations),
                parsed.GetValue(events),
                crust
            );

            string root = parsed.GetRequiredValue(folder),
                records = Path.Combine(root, "records");
            IReadOnlyList<RecordTruth> written = new RecordFolder(records, array, parsed.GetValue(format)).Write(run);
            if (written.Count == 0)
            {
                throw new MohoException(
                    "Teleseismic P cannot pass through this model. moho synth arrivals shows its rays."
                );
            }
            TruthTables.Write(root, array, written);
            common.Output.WriteLine(
                $"{Names.Count(written.Count, "record")} at {Names.Count(array.Count, "station")} in {records}, {written.Count(record => record.Fault != FieldFault.None):N0} with a fault. "
                    + $"The truth is in {Path.Combine(root, TruthTables.CrustName)}."
            );
        });
        return common.WithSettings(command);
    }
}
