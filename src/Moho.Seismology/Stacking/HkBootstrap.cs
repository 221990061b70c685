using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The H-κ stacks of a station's RFs and of bootstrap resamples of them, one row of the grid at a time. A stack is a
/// sum, so the RFs are read only once for a row: each resample is a weighted sum of their rows.
/// </summary>
internal static class HkBootstrap
{
    /// <summary>
    /// A larger station's RFs are dealt at random into this many groups, which are resampled in their place. The
    /// variance is the same.
    /// </summary>
    private const int MaxGroups = 48;

    /// <summary>Rows this far apart go first. They find high cells early, and the kernel then skips more.</summary>
    private const int ScoutingStride = 16;

    /// <returns>The phase-weighted maxima are null unless the terms have phases.</returns>
    public static (HkMaxima Linear, HkMaxima? PhaseWeighted) Run(
        IReadOnlyList<ReceiverFunction> rfs,
        Func<ReceiverFunction, Term> termOf,
        HkSettings settings,
        SeededRandom random
    )
    {
        Term[] terms = [.. random.Shuffled(rfs).Select(termOf)];
        GroupStacks groups = new(terms, Math.Min(terms.Length, MaxGroups), settings);
        ResampleKernel resamples = new(DrawCounts(groups.Count, settings.Resamples, random), settings.PhasePower);
        HkMaxima linear = new(settings);
        HkMaxima? weighted = groups.HasPhases ? new(settings) : null;
        foreach (int row in Enumerable.Range(0, settings.Kappa.Count).OrderBy(row => row % ScoutingStride != 0))
        {
            groups.MoveTo(row);
            float[] amplitude = groups.Total(GroupStacks.Amplitude);
            amplitude.CopyTo(linear.Surface.Row(row));
            if (weighted is not null)
                TensorPrimitives.Multiply(PhaseWeight(groups, settings), amplitude, weighted.Surface.Row(row));
            resamples.Search(groups, row, linear, weighted);
        }

        return (linear, weighted);
    }

    /// <summary>How often each resample takes each group, by drawing with replacement.</summary>
    private static float[][] DrawCounts(int groups, int resamples, SeededRandom random)
    {
        float[][] counts = new float[resamples][];
        for (int resample = 0; resample < resamples; resample++)
        {
            counts[resample] = new float[groups];
            for (int i = 0; i < groups; i++)
                counts[resample][random.Below(groups)]++;
        }

        return counts;
    }

    /// <summary>The coherence, |stack of exp(iφ)|, to the power that the settings give.</summary>
    private static float[] PhaseWeight(GroupStacks groups, HkSettings settings)
    {
        // cos² + sin² is the coherence to the power 2 already.
        float[] weight = groups.Total(GroupStacks.Cos);
        float[] sin = groups.Total(GroupStacks.Sin);
        TensorPrimitives.Multiply(weight, weight, weight);
        TensorPrimitives.MultiplyAdd(sin, sin, weight, weight);
        if (settings.PhasePower != 2)
            TensorPrimitives.Pow(weight, (float)settings.PhasePower / 2, weight);
        return weight;
    }

    /// <summary>What one RF adds to the stacks.</summary>
    /// <param name="Parts">The RF alone, or with the cosine and sine of its phase. Every RF has as many.</param>
    /// <param name="Late">How much later than through one flat layer each phase comes.</param>
    public sealed record Term(Waveform[] Parts, Slowness Slowness, MohoDelays Late = default);
}
