using System.CommandLine;
using System.CommandLine.Parsing;
using Moho.Experiments.Simulation;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

internal static class SynthDatasetCommand
{
    public static Command Create(CommonOptions common)
    {
        StationPrior usual = new();
        Option<string> file = new("--output", "-o")
        {
            Description = "The HDF5 file to write.",
            HelpName = "FILE",
            Required = true,
        };
        Option<int> count = NumberOption.Create(
            "--count",
            "N",
            "RFs to make. With the default settings each takes 18 kB.",
            10_000,
            1,
            100_000_000
        );
        Option<double[]> events = NumberOption.Range(
            "--events",
            $"Earthquakes at a station, log-uniform between these. The default is {usual.MinEvents},{usual.MaxEvents}.",
            1,
            20_000
        );
        Command command = new(
            "dataset",
            "Write a training set in HDF5: noisy RFs, each with its noise-free twin and its crust."
        )
        {
            file,
            count,
            events,
        };
        SynthOptions options = new(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            {
                throw new UsageException(
                    $"{path} is a folder. Give -o a file, such as {Path.Combine(path, "set.h5")}."
                );
            }
            MohoSettings settings = common.Settings(parsed, null);
            RunContext run = common.Context(parsed);
            var (min, max) = parsed.GetRange(events, usual.MinEvents, usual.MaxEvents);
            CrustTruth? crust = options.Crust(parsed);
            StationPrior prior = options.Prior(parsed, settings, run) with
            {
                MinEvents = (int)min,
                MaxEvents = (int)max,
            };
            int stations = new SimulatedDataset(prior, crust, settings, run).Write(
                path,
                parsed.GetValue(count),
                Recipe(parsed, file, settings)
            );
            common.Output.WriteLine(
                $"{Names.Count(parsed.GetValue(count), "RF")} at {Names.Count(stations, "station")} in {path}."
            );
        });
        return common.WithSettings(command);
    }

    /// <summary>The command with the options that shape the result, so that the file does not depend on its own name or the thread count.</summary>
    private static string Recipe(ParseResult parsed, Option output, MohoSettings settings) =>
        string.Join(
            ' ',
            [
                $"moho synth dataset --seed {settings.Run.Seed}",
                .. parsed
                    .CommandResult.Children.OfType<OptionResult>()
                    .Where(given => !given.Implicit && given.Option != output && !given.Option.Recursive)
                    .SelectMany(given =>
                        given
                            .Tokens.Select(token => $"{given.Option.Name} {token.Value}")
                            .DefaultIfEmpty(given.Option.Name)
                    ),
            ]
        );
}
