using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// Waves that the edges of a basin, or the hills around a station, scatter from every earthquake alike. They ring for
/// as long as the RF lasts, at up to a fifth of its first peak, and no stack removes them. Level layers ring like that
/// only under the sea, so a network that has not met this coda takes a basin for oceanic crust.
/// </summary>
internal static class SiteCoda
{
    /// <summary>It builds up over this time after direct P.</summary>
    private const double OnsetS = 3;

    /// <summary>On the time axis of the stacks. Most stations on rock have none.</summary>
    public static float[] Draw(PhaseStacks stacks, bool isOnSediment, SeededRandom random)
    {
        if (!random.Chance(isOnSediment ? 0.4 : 0.15))
            return new float[PhaseStacks.Length];

        Waveform stack = stacks.Means[0];
        float[] coda = Ringing(stacks.GaussianWidth, random);
        double rms = random.LogUniform(0.025, 0.22) * TensorPrimitives.Max(stack.Between(-0.5, 3));
        double scale = rms / Math.Sqrt(TensorPrimitives.SumOfSquares<float>(coda) / coda.Length);
        double decayS = random.LogUniform(15, 150);
        for (int i = 0; i < coda.Length; i++)
        {
            double timeS = stack.TimeOf(i);
            coda[i] *= (float)(scale * Math.Clamp(timeS / OnsetS, 0, 1) * Math.Exp(-timeS / decayS));
        }

        return coda;
    }

    /// <summary>A damped oscillator that noise drives, through the RFs' Gaussian.</summary>
    private static float[] Ringing(double gaussianWidth, SeededRandom random)
    {
        double angle = Math.Tau * random.LogUniform(0.2, 0.9) * PhaseStacks.IntervalS;
        double radius = Math.Exp(-angle / (2 * random.LogUniform(0.8, 5)));
        float[] pulse = Gaussian.Pulse(gaussianWidth, PhaseStacks.IntervalS);
        float[] velocity = new float[PhaseStacks.Length + pulse.Length];
        var (last, beforeLast) = (0.0, 0.0);
        for (int i = 0; i < velocity.Length; i++)
        {
            double next = 2 * radius * Math.Cos(angle) * last - radius * radius * beforeLast + random.Uniform(-1, 1);
            velocity[i] = (float)(next - last);
            (last, beforeLast) = (next, last);
        }

        float[] smooth = new float[PhaseStacks.Length];
        for (int i = 0; i < smooth.Length; i++)
            smooth[i] = TensorPrimitives.Dot<float>(velocity.AsSpan(i, pulse.Length), pulse);
        return smooth;
    }
}
