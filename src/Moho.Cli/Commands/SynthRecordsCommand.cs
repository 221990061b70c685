using System.CommandLine;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary><c>moho synth records</c>: a simulated array's records, and the truth to score a run against.</summary>
internal sealed class SynthRecordsCommand(CommonOptions common)
{
    /// <summary>A miniSEED station code has five characters.</summary>
    private const int MaxStations = 9999;

    /// <summary>How much longer a record is at either end than what a run reads of it.</summary>
    private const double MarginS = 10;

    private readonly Option<string> _folder = new("--output", "-o")
    {
        Description = "The folder for the records and the tables of the truth.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<int> _stations = NumberOption.Create(
        "--stations",
        "N",
        "Stations in the array.",
        fallback: 4,
        min: 1,
        max: MaxStations
    );
    private readonly Option<int> _events = NumberOption.Create(
        "--events",
        "N",
        "Earthquakes, each recorded at every station.",
        fallback: 50,
        min: 1,
        max: 20_000
    );
    private readonly Option<RecordFormat> _format = new("--format")
    {
        Description = "The records' format.",
        HelpName = "sac|miniseed",
        DefaultValueFactory = _ => RecordFormat.Sac,
    };
    private readonly Option<double> _sampleRate = NumberOption.Create(
        "--sample-rate",
        "HZ",
        "Samples a second.",
        fallback: 20.0,
        min: 2,
        max: 200
    );
    private readonly SynthOptions _simulation = new();

    public static Command Create(CommonOptions common) => new SynthRecordsCommand(common).Build();

    private Command Build()
    {
        Command command = new(
            "records",
            "Write the records of a simulated array, with event and station files and the truth."
        )
        {
            _folder,
            _stations,
            _events,
            _format,
            _sampleRate,
            common.Phase,
        };
        _simulation.AddTo(command);
        command.SetAction(Run);
        return common.WithSettings(command);
    }

    private void Run(ParseResult parsed)
    {
        MohoSettings settings = common.Settings(parsed, null);
        RunContext run = common.Context(parsed);
        IReadOnlyList<SimulatedStation> array = DrawArray(parsed, settings, run);

        string root = parsed.GetRequiredValue(_folder);
        string records = Path.Combine(root, "records");
        IReadOnlyList<RecordTruth> written = new RecordFolder(records, array, parsed.GetValue(_format)).Write(run);
        if (written.Count == 0)
        {
            throw new MohoException(
                $"Teleseismic {settings.Records.Phase} cannot pass through this model. moho synth arrivals shows its rays."
            );
        }
        TruthTables.Write(root, array, written);

        int faulty = written.Count(record => record.Fault != FieldFault.None);
        common.Output.WriteLine(
            $"{Names.Count(written.Count, "record")} at {Names.Count(array.Count, "station")} in {records}, "
                + $"{faulty:N0} with a fault. The truth is in {Path.Combine(root, TruthTables.CrustName)}."
        );
    }

    private IReadOnlyList<SimulatedStation> DrawArray(ParseResult parsed, MohoSettings settings, RunContext run)
    {
        CrustTruth? crust = _simulation.Crust(parsed);
        StationPrior prior = _simulation.Prior(parsed, settings, run);
        RecordingConditions conditions = prior.Conditions with
        {
            SampleRateHz = parsed.GetValue(_sampleRate),
            BeforeS = settings.Records.ReadBeforeS + MarginS,
            AfterS = settings.Records.ReadAfterS + MarginS,
        };
        prior = prior with { Conditions = conditions };
        return prior.DrawArray(settings.Run.Seed, parsed.GetValue(_stations), parsed.GetValue(_events), crust);
    }
}
