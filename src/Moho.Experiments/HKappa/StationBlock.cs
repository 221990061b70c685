using System.Runtime.InteropServices;
using Moho.Learning.Crust;
using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>
/// Simulated stations as one file of <see cref="SimulationCache"/>. Each RF is a row of two tensors: its radial in half
/// precision, and its other fields.
/// </summary>
internal static class StationBlock
{
    public const string Task = "keeping simulated stations";

    private const string RadialsTensor = "radials";
    private const string FieldsTensor = "fields";
    private const string StationsSection = "stations";

    private const int Samples = 620;
    private const double StartS = -5;
    private const double IntervalS = 0.1;

    /// <summary>Well within the range of half precision.</summary>
    private const float LargestSample = 1e4f;

    public static ModelFile Pack(CrustExample[] examples)
    {
        List<Half> samples = [];
        List<float> fields = [];
        foreach (var (rf, isUsable) in examples.SelectMany(example => example.Rfs.Zip(example.Usable)))
        {
            foreach (float sample in rf.Radial.Sample(StartS, IntervalS, Samples))
                samples.Add((Half)Math.Clamp(sample, -LargestSample, LargestSample));
            fields.AddRange(Fields.Of(rf, isUsable));
        }

        int rfCount = examples.Sum(example => example.Rfs.Length);
        byte[] bytes = [.. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(samples))];
        Dictionary<string, StoredTensor> tensors = new()
        {
            [RadialsTensor] = new("F16", [rfCount, Samples], bytes),
            [FieldsTensor] = StoredTensor.Of([.. fields], rfCount, Fields.Count),
        };
        return new ModelFile(Task, tensors).With(StationsSection, Array.ConvertAll(examples, Station.Of));
    }

    public static IEnumerable<CrustExample> Unpack(ModelFile file)
    {
        float[] samples = file.Weights[RadialsTensor].ToFloats();
        float[][] fields = [.. file.Weights[FieldsTensor].ToFloats().Chunk(Fields.Count)];
        int row = 0;
        foreach (Station station in file.Get<Station[]>(StationsSection))
        {
            var rfs = new ReceiverFunction[station.RfCount];
            bool[] usable = new bool[station.RfCount];
            for (int i = 0; i < station.RfCount; i++)
            {
                Waveform radial = new(samples[(row * Samples)..((row + 1) * Samples)], StartS, IntervalS);
                (rfs[i], usable[i]) = Fields.Read(fields[row], radial);
                row++;
            }

            CrustTruth truth = new(new(station.Layers), station.ThicknessKm, station.SedimentKm, station.MohoWidthKm);
            yield return new(truth, rfs, usable);
        }
    }

    /// <summary>What an RF has besides its samples, as a row of numbers.</summary>
    private static class Fields
    {
        public const int Count = 8;

        public static float[] Of(ReceiverFunction rf, bool isUsable) =>
            [
                (float)rf.Ray.DistanceDeg,
                (float)rf.Ray.BackAzimuthDeg,
                (float)rf.Ray.Slowness.SecondsPerKm,
                (float)rf.GaussianWidth,
                (float)(rf.Snr ?? 0),
                (float)(rf.FitPercent ?? 0),
                (int)rf.Frame,
                isUsable ? 1 : 0,
            ];

        public static (ReceiverFunction Rf, bool IsUsable) Read(float[] row, Waveform radial)
        {
            Ray ray = new(DistanceDeg: row[0], BackAzimuthDeg: row[1], Slowness: new(row[2]));
            ReceiverFunction rf = new(
                radial,
                Transverse: null,
                ray,
                GaussianWidth: row[3],
                Snr: row[4],
                FitPercent: row[5],
                Frame: (Frame)(int)row[6]
            );
            return (rf, IsUsable: row[7] > 0);
        }
    }

    /// <summary>A station's crust, and how many of the rows are its own.</summary>
    private sealed record Station(
        Layer[] Layers,
        double ThicknessKm,
        double SedimentKm,
        double MohoWidthKm,
        int RfCount
    )
    {
        public static Station Of(CrustExample example)
        {
            CrustTruth truth = example.Truth;
            return new(
                [.. truth.Model.Layers],
                truth.ThicknessKm,
                truth.SedimentKm,
                truth.MohoWidthKm,
                example.Rfs.Length
            );
        }
    }
}
