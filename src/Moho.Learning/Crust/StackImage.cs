using System.Numerics.Tensors;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>The input of <see cref="StackTransformer"/>: rows over time, and then a few numbers about the station. It does not depend on the RFs' scale.</summary>
internal static class StackImage
{
    /// <summary>Each phase's stack as it is and through two filters against ringing, the stacks' error, and an autocorrelation.</summary>
    public const int Rows = 11;

    public const int Facts = 8,
        Pixels = Rows * PhaseStacks.Length;

    public static float[] Of(PhaseStacks stacks)
    {
        // Ringing shows both in the whole trace, where the sediment's own conversions disturb it, and in the coda alone, which is noisier.
        Waveform ps = stacks.Means[0];
        int gap = (int)Math.Clamp(1.4 / (stacks.GaussianWidth * PhaseStacks.IntervalS), 3, 16);
        float[] correlation = PredictionFilter.Autocorrelation(ps.Between(-1.5, 30), 120);
        var whole = PredictionFilter.Fit(correlation.AsSpan(0, 32), gap);
        var coda = PredictionFilter.Fit(PredictionFilter.Autocorrelation(Coda(ps), 70), gap);

        float[] image = new float[Pixels + Facts];
        Span<float> Row(int row) => image.AsSpan(row * PhaseStacks.Length, PhaseStacks.Length);
        float size = Size(ps.Samples);
        for (int phase = 0; phase < 3; phase++)
        {
            float[] plain = stacks.Means[phase].Samples,
                first = whole.Apply(plain),
                second = coda.Apply(plain);
            Compress(plain, size, Row(phase));
            Compress(first, Size(first), Row(3 + phase));
            Compress(second, Size(second), Row(6 + phase));
        }

        Compress(stacks.Error.Samples, size / 2, Row(9));
        TensorPrimitives.Multiply(correlation, 3, Row(10)[ps.IndexOf(0)..]);
        double[] facts =
        [
            Math.Log(Math.Min(stacks.EffectiveCount, 60)) - 1.5,
            2 * Math.Log(stacks.GaussianWidth / 2.5),
            3 * stacks.OneSidedness.First - 2,
            3 * stacks.OneSidedness.Second - 2,
            15 * (stacks.Sine - PhaseStacks.ReferenceSine),
            stacks.HasDirectP ? 0 : 2,
            Math.Log(stacks.Error.Rms(2, 30) / size + 0.1) + 1,
            Math.Log(ps.Rms(-0.5, 2) / size + 0.3) - 1.5,
        ];
        TensorPrimitives.ConvertChecked<double, float>(facts, image.AsSpan(Pixels));
        return image;
    }

    private static float[] Coda(Waveform stack)
    {
        float[] coda = [.. stack.Between(2, 40)];
        Taper.Apply(coda, 15, 50);
        return coda;
    }

    /// <summary>Mostly that of the conversions, but a trace that has nothing except direct P must not be blown up.</summary>
    private static float Size(float[] samples)
    {
        Waveform trace = new(samples, PhaseStacks.StartS, PhaseStacks.IntervalS);
        return (float)(trace.Rms(2, 30) + 0.02 * trace.Rms(-0.5, 2) + 1e-20);
    }

    /// <summary>Linear for small values, and a square root for large ones, so that direct P does not swamp the rest.</summary>
    private static void Compress(float[] values, float size, Span<float> row)
    {
        Span<float> divisor = stackalloc float[values.Length];
        TensorPrimitives.Divide(values, size, row);
        TensorPrimitives.Abs(row, divisor);
        TensorPrimitives.Multiply(divisor, 0.5f, divisor);
        TensorPrimitives.Add(divisor, 1, divisor);
        TensorPrimitives.Sqrt(divisor, divisor);
        TensorPrimitives.Divide(row, divisor, row);
    }
}
