using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The mean of some waveforms, and that mean weighted by the coherence of their phase (Schimmel and Paulssen, 1997).
/// </summary>
internal sealed record Stack(Waveform Linear, Waveform PhaseWeighted, int Count)
{
    /// <summary>Among equals, to 1 ms, the most finely sampled, so that their order does not matter.</summary>
    public static Waveform Longest(IEnumerable<Waveform> waveforms)
    {
        static double DurationS(Waveform waveform) => Math.Round(waveform.EndS - waveform.StartS, 3);
        return waveforms.MaxBy(waveform => (DurationS(waveform), waveform.Length, waveform.StartS))!;
    }

    /// <summary>On the longest waveform's time axis. Each time is averaged over the waveforms that reach it.</summary>
    public static Waveform Mean(IReadOnlyList<Waveform> waveforms)
    {
        Waveform axis = Longest(waveforms);
        float[] sum = new float[axis.Length];
        float[] count = new float[axis.Length];
        foreach (Waveform waveform in waveforms)
        {
            if ((waveform.StartS, waveform.IntervalS, waveform.Length) == (axis.StartS, axis.IntervalS, axis.Length))
            {
                TensorPrimitives.Add(sum, waveform.Samples, sum);
                TensorPrimitives.Add(count, 1, count);
                continue;
            }

            int first = Math.Max(0, axis.IndexOf(waveform.StartS));
            int last = Math.Min(axis.Length - 1, axis.IndexOf(waveform.EndS));
            for (int i = first; i <= last; i++)
            {
                sum[i] += waveform.At(Math.Clamp(axis.TimeOf(i), waveform.StartS, waveform.EndS));
                count[i]++;
            }
        }

        TensorPrimitives.Divide(sum, count, sum);
        return axis with { Samples = sum };
    }

    /// <summary>The phase-weighted stack is the mean times the coherence to the power ν.</summary>
    /// <param name="phasePower">ν.</param>
    public static Stack Of(IReadOnlyList<Waveform> waveforms, double phasePower)
    {
        Waveform mean = Mean(waveforms);
        float[] coherence = Coherence(waveforms);
        float[] weighted = new float[mean.Length];
        for (int i = 0; i < weighted.Length; i++)
            weighted[i] = mean.Samples[i] * MathF.Pow(coherence[i], (float)phasePower);
        return new(mean, mean with { Samples = weighted }, waveforms.Count);
    }

    /// <summary>|Σ exp(iφ)| / N at each time, where φ is a waveform's instantaneous phase.</summary>
    private static float[] Coherence(IReadOnlyList<Waveform> waveforms)
    {
        List<Waveform> cosines = [];
        List<Waveform> sines = [];
        foreach (Waveform waveform in waveforms)
        {
            var (cos, sin) = Fourier.InstantaneousPhase(waveform.Samples);
            cosines.Add(waveform with { Samples = cos });
            sines.Add(waveform with { Samples = sin });
        }

        return [.. Mean(cosines).Samples.Zip(Mean(sines).Samples, float.Hypot)];
    }
}
