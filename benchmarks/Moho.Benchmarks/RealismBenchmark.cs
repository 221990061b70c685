using MathNet.Numerics.Statistics;
using Moho.Cli.Terminal;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Benchmarks;

internal sealed record RfSample(string Name, ReceiverFunction[] Rfs);

/// <summary>Whether real RFs lie within what the simulator makes. Its sources and noise are all generated here, so it has seen none of the real records.</summary>
internal static class RealismBenchmark
{
    private const int Stations = 2000,
        Events = 3;

    private static readonly (string Name, Func<ReceiverFunction, double> Of)[] Measures =
    [
        ("SNR", rf => rf.Snr!.Value),
        ("Fit, %", rf => rf.FitPercent!.Value),
        ("Radial at P", rf => rf.RadialRatio().At(0)),
        ("Radial RMS, 2 to 30 s", rf => rf.RadialRatio().Rms(2, 30)),
        ("Transverse over radial RMS", rf => rf.Transverse!.Rms(2, 30) / rf.Radial.Rms(2, 30)),
    ];

    [Benchmark("realism FIGURE RECORDS...", "Simulated RFs beside those of each folder of real records.")]
    public static void Run(string[] args)
    {
        if (args is not [var figure, _, ..])
            throw new ArgumentException("Give the PNG file to write, then folders of records.");
        MohoSettings settings = new();
        RunContext run = new(new TerminalLog(Console.Error, interactive: false, quiet: true), 1);
        StationPrior prior = new() { MinEvents = Events, MaxEvents = Events };
        RfSample simulated = new(
            "simulated",
            [
                .. from index in Enumerable.Range(0, Stations)
                from record in prior.Draw(1, index).Records()
                where record.Noisy.Refusal(settings.Records) is null
                select ReceiverFunction.Compute(
                    record.Noisy.Prepare(record.Ray, settings.Records),
                    record.Ray,
                    settings.Records,
                    settings.Deconvolution
                ),
            ]
        );
        RfSample[] real = [.. args[1..].Select(folder => Real(folder, settings, run))];

        Console.WriteLine(
            "| Measure | RFs | 5 % | Median | 95 % | In the simulated range | In its central 99 % |\n|---|---|---|---|---|---|---|"
        );
        foreach (var (name, measure) in Measures)
        {
            double[] reference = [.. simulated.Rfs.Select(measure)];
            foreach (RfSample sample in real.Prepend(simulated))
            {
                double[] values = [.. sample.Rfs.Select(measure)];
                string Within(double tail) =>
                    sample == simulated ? ""
                    : (reference.Quantile(tail), reference.Quantile(1 - tail)) is var (low, high)
                        ? $"{100.0 * values.Count(value => value >= low && value <= high) / values.Length:0.#} %"
                    : "";
                Console.WriteLine(
                    $"| {name} | {values.Length:N0} {sample.Name} | {values.Quantile(0.05):G3} | {values.Median():G3} | {values.Quantile(0.95):G3} | {Within(0)} | {Within(0.005)} |"
                );
            }
        }

        RealismFigure.Save(figure, [simulated, .. real]);
    }

    private static RfSample Real(string folder, MohoSettings settings, RunContext run)
    {
        Archive archive = Archive.Scan(new([folder]), run);
        RecordLoader loader = new(archive, settings);
        return new(
            Path.GetFullPath(folder).Split(Path.DirectorySeparatorChar).Last(name => name is not ("" or "records")),
            [
                .. from station in archive.Stations
                from record in loader.Match(station).Records
                let loaded = loader.Select(record).Value is { } sensors ? loader.Load(record, sensors).Value : null
                where loaded is { Channels.Length: 3 }
                select ReceiverFunction.Compute(
                    Seismogram.Prepare(loaded.Channels, record.P, record.Ray!.Value, settings.Records),
                    record.Ray!.Value,
                    settings.Records,
                    settings.Deconvolution
                ),
            ]
        );
    }
}
