using System.Runtime.InteropServices;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Experiments.HKappa;

/// <summary>Simulating stations costs as much as training on them, so they are kept in blocks. A block that is read is the same as one that is made.</summary>
/// <param name="folder">Null keeps nothing.</param>
/// <param name="identity">Of the seed and the harvest.</param>
internal sealed class SimulationCache(string? folder, string identity, RunContext run)
{
    private const string Task = "keeping simulated stations";
    private const int BlockSize = 250,
        Samples = 620,
        Fields = 8;
    private const double StartS = -5,
        IntervalS = 0.1;

    /// <summary>Stations 0 to <paramref name="count"/> − 1 of a named series, less those that have no RF.</summary>
    public CrustExample[] Get(string series, int count, Func<int, CrustExample?> simulate)
    {
        List<CrustExample> examples = [];
        int[][] blocks = [.. Enumerable.Range(0, count).Chunk(BlockSize)];
        run.Log.Track($"Simulating {series} stations", blocks.Length, step =>
        {
            foreach (int[] block in blocks)
            {
                string? path = folder is null
                    ? null
                    : Path.Combine(
                        folder,
                        $"{series}-{Fingerprint.Of(identity)[..8]}-{block[0] + 1}-{block[^1] + 1}{ModelFile.Extension}"
                    );
                ModelFile file = File.Exists(path)
                    ? ModelFile.Read(path, Task)
                    : Pack([.. run.Map(block, simulate).OfType<CrustExample>()]);
                if (path is not null && !File.Exists(path))
                    file.Write(path);
                examples.AddRange(Unpack(file));
                step();
            }
        });
        return [.. examples];
    }

    private static ModelFile Pack(CrustExample[] examples)
    {
        var rfs = examples.SelectMany(example => example.Rfs.Zip(example.Usable)).ToList();
        Half[] samples =
        [
            .. rfs.SelectMany(
                pair => pair.First.Radial.Sample(StartS, IntervalS, Samples),
                (_, sample) => (Half)Math.Clamp(sample, -1e4f, 1e4f)
            ),
        ];
        float[] fields = [.. rfs.SelectMany(pair => FieldsOf(pair.First, pair.Second), (_, field) => (float)field)];
        return new ModelFile(
            Task,
            new Dictionary<string, StoredTensor>
            {
                ["radials"] = new("F16", [rfs.Count, Samples], [.. MemoryMarshal.AsBytes(samples.AsSpan())]),
                ["fields"] = StoredTensor.Of(fields, rfs.Count, Fields),
            }
        ).With(
            "stations",
            Array.ConvertAll(examples, e => new Station(
                [.. e.Truth.Model.Layers],
                e.Truth.ThicknessKm,
                e.Truth.SedimentKm,
                e.Truth.MohoWidthKm,
                e.Rfs.Length
            ))
        );
    }

    private static double[] FieldsOf(ReceiverFunction rf, bool usable) =>
        [
            rf.Ray.DistanceDeg,
            rf.Ray.BackAzimuthDeg,
            rf.Ray.Slowness.SecondsPerKm,
            rf.GaussianWidth,
            rf.Snr ?? 0,
            rf.FitPercent ?? 0,
            (int)rf.Frame,
            usable ? 1 : 0,
        ];

    private static IEnumerable<CrustExample> Unpack(ModelFile file)
    {
        float[] samples = file.Weights["radials"].ToFloats();
        float[][] fields = [.. file.Weights["fields"].ToFloats().Chunk(Fields)];
        ReceiverFunction Rf(float[] f, int row) =>
            new(
                new(samples[(row * Samples)..((row + 1) * Samples)], StartS, IntervalS),
                null,
                new(f[0], f[1], new(f[2])),
                f[3],
                f[4],
                f[5],
                (Frame)(int)f[6]
            );
        int first = 0;
        foreach (var (layers, thicknessKm, sedimentKm, mohoWidthKm, count) in file.Get<Station[]>("stations"))
        {
            int[] rows = [.. Enumerable.Range(first, count)];
            yield return new(
                new(new(layers), thicknessKm, sedimentKm, mohoWidthKm),
                Array.ConvertAll(rows, row => Rf(fields[row], row)),
                Array.ConvertAll(rows, row => fields[row][7] > 0)
            );
            first += count;
        }
    }

    private sealed record Station(
        Layer[] Layers,
        double ThicknessKm,
        double SedimentKm,
        double MohoWidthKm,
        int RfCount
    );
}
