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
    /// <summary>In place of a resample's number: the RFs as they are, each taken once.</summary>
    public const int Original = -1;

    /// <summary>
    /// A larger station's RFs are dealt at random into this many groups, which are resampled in their place. The
    /// variance is the same.
    /// </summary>
    private const int MaxGroups = 48;

    private const int AtOnce = ResampleKernel.AtOnce;

    /// <summary>Takes one row of the grid for one resample, and may overwrite it.</summary>
    /// <param name="resample">Its number from zero, or <see cref="Original"/>.</param>
    /// <param name="stacks">That row of each part's stack, end to end.</param>
    public delegate void RowHandler(int resample, int row, Span<float> stacks);

    public static void Run(
        IReadOnlyList<ReceiverFunction> rfs,
        Func<ReceiverFunction, Term> termOf,
        HkSettings settings,
        SeededRandom random,
        RowHandler take
    )
    {
        Term[] terms = [.. random.Shuffled(rfs).Select(termOf)];
        int groups = Math.Min(terms.Length, MaxGroups);
        float[] counts = DrawCounts(groups, settings.Resamples, random);
        PhaseWeights weights = PhaseWeights.Normalised(settings.Weights, total: 1.0 / terms.Length);

        int width = settings.Thickness.Count;
        int length = terms[0].Parts.Length * width;
        float[] groupStacks = new float[groups * length];
        float[] resampledStacks = new float[AtOnce * length];
        for (int row = 0; row < settings.Kappa.Count; row++)
        {
            Array.Clear(groupStacks);
            for (int i = 0; i < terms.Length; i++)
            {
                int group = i % groups;
                AddTerm(groupStacks.AsSpan(group * length, length), terms[i], settings, row, weights);
            }

            for (int draw = 0; draw <= settings.Resamples; draw++)
            {
                int placeInBlock = draw % AtOnce;
                if (placeInBlock == 0)
                    ResampleKernel.Combine(groupStacks, counts.AsSpan(draw * groups, AtOnce * groups), resampledStacks);
                take(Original + draw, row, resampledStacks.AsSpan(placeInBlock * length, length));
            }
        }
    }

    /// <summary>
    /// How often each group is taken: once each for the original, then by drawing with replacement for each resample.
    /// Zeros at the end fill the kernel's last block.
    /// </summary>
    private static float[] DrawCounts(int groups, int resamples, SeededRandom random)
    {
        float[] counts = new float[(1 + resamples + AtOnce) * groups];
        counts.AsSpan(0, groups).Fill(1);
        for (int draw = 1; draw <= resamples; draw++)
        {
            for (int i = 0; i < groups; i++)
                counts[draw * groups + random.Below(groups)]++;
        }

        return counts;
    }

    private static void AddTerm(Span<float> stacks, Term term, HkSettings settings, int row, PhaseWeights weights)
    {
        GridAxis thickness = settings.Thickness;
        MohoDelays perKm = HkStack.DelaysPerKm(settings, row, term.Slowness);
        for (int part = 0; part < term.Parts.Length; part++)
        {
            Span<float> cells = stacks.Slice(part * thickness.Count, thickness.Count);
            HkStack.AddToRow(cells, term.Parts[part], perKm, thickness, weights, term.Late);
        }
    }

    /// <summary>What one RF adds to the stacks.</summary>
    /// <param name="Parts">Waveforms that each go into a stack of their own. Every RF has as many.</param>
    /// <param name="Late">How much later than through one flat layer each phase comes.</param>
    public sealed record Term(Waveform[] Parts, Slowness Slowness, MohoDelays Late = default);
}
