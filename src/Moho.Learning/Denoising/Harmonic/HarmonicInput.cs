using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>The harmonic network's input: some bins of each of some stations, over one stretch of time.</summary>
/// <param name="Parts">Station × bin × time × part.</param>
/// <param name="Noise">Station × bin × part.</param>
/// <param name="Facts">Station × bin × fact.</param>
/// <param name="Context">Station × time × trace.</param>
internal sealed record HarmonicInput(Tensor Parts, Tensor Noise, Tensor Facts, Tensor Context)
{
    /// <summary>For training: each example is a station.</summary>
    public static HarmonicInput Of(HarmonicExample[] batch, Device device)
    {
        const int Bins = HarmonicExample.Bins;
        const int Samples = HarmonicExample.Samples;
        Tensor parts = Widened(Array.ConvertAll(batch, example => example.Parts), device);
        Tensor noise = Array.ConvertAll(batch, example => example.Noise).ToTensor(device);
        Tensor facts = Array.ConvertAll(batch, example => example.Facts).ToTensor(device);
        Tensor context = Widened(Array.ConvertAll(batch, example => example.Context), device);
        return new(
            parts.view(batch.Length, Bins, Samples, -1),
            noise.view(batch.Length, Bins, -1),
            facts.view(batch.Length, Bins, -1),
            context.view(batch.Length, Samples, -1)
        );
    }

    /// <summary>For denoising: whole traces of one station's bins.</summary>
    /// <param name="context">From <see cref="ContextOf"/>.</param>
    public static HarmonicInput Of(BinParts[] bins, Tensor context, Device device)
    {
        // The parts go straight into the tensor, since an array of this size would cost a full garbage collection.
        int length = bins[0].Parts[0].Length;
        int size = length * Decomposition.PartCount;
        Tensor parts = zeros(1, bins.Length, length, Decomposition.PartCount, ScalarType.Float32);
        Span<float> values = MemoryMarshal.Cast<byte, float>(parts.bytes);
        for (int i = 0; i < bins.Length; i++)
            Interleave(bins[i].Parts, 0, values.Slice(i * size, size));

        Tensor noise = Array.ConvertAll(bins, bin => bin.Noise).ToTensor(device);
        Tensor facts = Array.ConvertAll(bins, bin => bin.Facts).ToTensor(device);
        return new(parts.to(device), noise.unsqueeze(0), facts.unsqueeze(0), context);
    }

    public static Tensor ContextOf(Decomposition station, Device device)
    {
        float[][] rows = [Interleave(station.Context, 0, station.Grid.Length)];
        return rows.ToTensor(device).view(1, station.Grid.Length, -1);
    }

    /// <summary>Traces as one array by time, then trace, with zeros beyond their end.</summary>
    public static float[] Interleave(float[][] traces, int first, int count)
    {
        float[] values = new float[count * traces.Length];
        Interleave(traces, first, values);
        return values;
    }

    private static void Interleave(float[][] traces, int first, Span<float> values)
    {
        int count = values.Length / traces.Length;
        for (int k = 0; k < traces.Length; k++)
        {
            ReadOnlySpan<float> trace = traces[k].AsSpan(first, Math.Min(count, traces[k].Length - first));
            for (int t = 0; t < trace.Length; t++)
                values[t * traces.Length + k] = trace[t];
        }
    }

    /// <summary>Rows of half precision as a matrix of single precision.</summary>
    private static Tensor Widened(Half[][] rows, Device device)
    {
        Tensor matrix = empty(rows.Length, rows[0].Length, ScalarType.Float16);
        Span<Half> values = MemoryMarshal.Cast<byte, Half>(matrix.bytes);
        for (int i = 0; i < rows.Length; i++)
            rows[i].CopyTo(values[(i * rows[0].Length)..]);
        return matrix.to(device).to_type(ScalarType.Float32);
    }
}
