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
    /// <summary>Each example is a station.</summary>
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

    /// <summary>Traces as one array by time, then trace, with zeros beyond their end.</summary>
    public static float[] Interleave(float[][] traces, int first, int count)
    {
        float[] values = new float[count * traces.Length];
        for (int k = 0; k < traces.Length; k++)
        {
            ReadOnlySpan<float> trace = traces[k].AsSpan(first, Math.Min(count, traces[k].Length - first));
            for (int t = 0; t < trace.Length; t++)
                values[t * traces.Length + k] = trace[t];
        }

        return values;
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
