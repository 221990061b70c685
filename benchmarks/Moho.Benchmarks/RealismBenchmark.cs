using MathNet.Numerics.Statistics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Benchmarks;

/// <summary>The RFs of one source, simulated or real, under the name that the table and the figure give them.</summary>
internal sealed record RfSample(string Name, ReceiverFunction[] Rfs);

/// <summary>
/// Whether real RFs lie within what the simulator makes.
/// Its sources and noise are all generated here, so it has seen none of the real records.
/// </summary>
internal static class RealismBenchmark
{
    private const int Stations = 2000;
    private const int Events = 3;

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
        if (args.Length < 2)
            throw new ArgumentException("Give the PNG file to write, then folders of records.");
        MohoSettings settings = new();
        RunContext run = Workspace.QuietRun(threads: 1);
        RfSample simulated = Simulated(settings);
        RfSample[] real = [.. args[1..].Select(folder => Real(folder, settings, run))];

        MarkdownTable.Header(
            "Measure",
            "RFs",
            "5 %",
            "Median",
            "95 %",
            "In the simulated range",
            "In its central 99 %"
        );
        foreach (var (name, measure) in Measures)
        {
            double[] reference = [.. simulated.Rfs.Select(measure)];
            MarkdownTable.Row([name, .. Distribution(simulated.Name, reference), "", ""]);
            foreach (RfSample sample in real)
            {
                double[] values = [.. sample.Rfs.Select(measure)];
                string inRange = ShareWithin(values, reference, tail: 0);
                string inCentre = ShareWithin(values, reference, tail: 0.005);
                MarkdownTable.Row([name, .. Distribution(sample.Name, values), inRange, inCentre]);
            }
        }

        RealismFigure.Save(args[0], [simulated, .. real]);
    }

    private static string[] Distribution(string name, double[] values) =>
        [
            $"{values.Length:N0} {name}",
            $"{values.Quantile(0.05):G3}",
            $"{values.Median():G3}",
            $"{values.Quantile(0.95):G3}",
        ];

    /// <summary>The share of the values within the reference's range, less this tail at either end.</summary>
    private static string ShareWithin(double[] values, double[] reference, double tail)
    {
        double low = reference.Quantile(tail);
        double high = reference.Quantile(1 - tail);
        int inside = values.Count(value => value >= low && value <= high);
        return $"{100.0 * inside / values.Length:0.#} %";
    }

    private static RfSample Simulated(MohoSettings settings)
    {
        StationPrior prior = new() { MinEvents = Events, MaxEvents = Events };
        var records = Enumerable.Range(0, Stations).SelectMany(index => prior.Draw(1, index).Records());
        List<ReceiverFunction> rfs = [];
        foreach (SimulatedRecord record in records.Where(record => record.Noisy.Refusal(settings.Records) is null))
        {
            Seismogram seismogram = record.Noisy.Prepare(record.Ray, settings.Records);
            rfs.Add(ReceiverFunction.Compute(seismogram, record.Ray, settings.Records, settings.Deconvolution));
        }

        return new("simulated", [.. rfs]);
    }

    private static RfSample Real(string folder, MohoSettings settings, RunContext run)
    {
        Archive archive = Archive.Scan(new([folder]), run);
        RecordLoader loader = new(archive, settings);
        List<ReceiverFunction> rfs = [];
        foreach (var record in archive.Stations.SelectMany(station => loader.Match(station).Records))
        {
            if (loader.Select(record).Value is not { } sensors)
                continue;
            var loaded = loader.Load(record, sensors).Value;
            if (loaded is not { Channels.Length: 3 })
                continue;

            Ray ray = record.Ray!.Value;
            Seismogram seismogram = Seismogram.Prepare(loaded.Channels, record.Onset, ray, settings.Records);
            rfs.Add(ReceiverFunction.Compute(seismogram, ray, settings.Records, settings.Deconvolution));
        }

        // The sample from "ecuador/records" is called "ecuador".
        string[] parts = Path.GetFullPath(folder).Split(Path.DirectorySeparatorChar);
        return new(parts.Last(part => part is not ("" or "records")), [.. rfs]);
    }
}
