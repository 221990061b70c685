using System.CommandLine;
using System.CommandLine.Parsing;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary><c>moho synth dataset</c>: simulated RFs to train or test a network on.</summary>
internal sealed class SynthDatasetCommand(CommonOptions common)
{
    private static readonly StationPrior Usual = new();

    private readonly Option<string> _file = new("--output", "-o")
    {
        Description = "The HDF5 file to write.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<int> _count = NumberOption.Create(
        "--count",
        "N",
        "RFs to make. With the default settings each takes 18 kB.",
        fallback: 10_000,
        min: 1,
        max: 100_000_000
    );
    private readonly Option<double[]> _events = NumberOption.Range(
        "--events",
        $"Earthquakes at a station, log-uniform between these. The default is {Usual.MinEvents},{Usual.MaxEvents}.",
        min: 1,
        max: 20_000
    );
    private readonly SynthOptions _simulation = new();

    public static Command Create(CommonOptions common) => new SynthDatasetCommand(common).Build();

    private Command Build()
    {
        Command command = new(
            "dataset",
            "Write a training set in HDF5: noisy RFs, each with its noise-free twin and its crust."
        )
        {
            _file,
            _count,
            _events,
        };
        _simulation.AddTo(command);
        command.SetAction(Run);
        return common.WithSettings(command);
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_file);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new UsageException($"{path} is a folder. Give -o a file, such as {Path.Combine(path, "set.h5")}.");

        MohoSettings settings = common.Settings(parsed, null).OfPOnly("A simulated data set");
        RunContext run = common.Context(parsed);
        var (minEvents, maxEvents) = parsed.GetRange(_events, Usual.MinEvents, Usual.MaxEvents);
        CrustTruth? crust = _simulation.Crust(parsed);
        StationPrior prior = _simulation.Prior(parsed, settings, run) with
        {
            MinEvents = (int)minEvents,
            MaxEvents = (int)maxEvents,
        };

        int count = parsed.GetValue(_count);
        int stations = new SimulatedDataset(prior, crust, settings, run).Write(path, count, Recipe(parsed, settings));
        common.Output.WriteLine($"{Names.Count(count, "RF")} at {Names.Count(stations, "station")} in {path}.");
    }

    /// <summary>
    /// The command with the options that shape the result,
    /// so that the file does not depend on its own name or the thread count.
    /// </summary>
    private string Recipe(ParseResult parsed, MohoSettings settings)
    {
        List<string> words = [$"moho synth dataset --seed {settings.Run.Seed}"];
        foreach (OptionResult given in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (given.Implicit || given.Option == _file || given.Option.Recursive)
                continue;
            if (given.Tokens.Count == 0)
                words.Add(given.Option.Name);
            else
                words.AddRange(given.Tokens.Select(token => $"{given.Option.Name} {token.Value}"));
        }

        return string.Join(' ', words);
    }
}
