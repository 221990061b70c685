using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>The RFs whose nuisance codes make a station's virtual RFs.</summary>
internal static class NuisanceChoice
{
    private const int Count = 3;

    /// <summary>
    /// Up to three, best first: of the quarter with the highest SNR, those most like the station's stack. SNR alone
    /// would now and then pick a reversed or spiked record. Where SNR is not known, all RFs compete.
    /// </summary>
    public static IReadOnlyList<ReceiverFunction> Best(IEnumerable<BinGather> bins)
    {
        Candidate[] candidates = [.. bins.SelectMany(bin => bin.Rfs).Select(rf => new Candidate(rf))];
        float[] stack = new float[candidates[0].Shape.Length];
        foreach (Candidate candidate in candidates)
            TensorPrimitives.Add(stack, candidate.Shape, stack);

        int competing = Math.Max(Count, candidates.Length / 4);
        double leastSnr = candidates.Select(candidate => candidate.Snr).OrderDescending().Take(competing).Last();

        // Rounded, since the last digits of the stack depend on the order of the RFs.
        float Likeness(Candidate candidate) =>
            MathF.Round(TensorPrimitives.CosineSimilarity<float>(candidate.Shape, stack), 4);
        return
        [
            .. candidates
                .Where(candidate => candidate.Snr >= leastSnr)
                .OrderByDescending(Likeness)
                .ThenByDescending(candidate => candidate.Rf.Snr)
                .ThenByDescending(candidate => candidate.Rf.Ray.BackAzimuthDeg)
                .Take(Count)
                .Select(candidate => candidate.Rf),
        ];
    }

    /// <summary>An RF, and its radial from −2 to 20 s.</summary>
    private sealed record Candidate(ReceiverFunction Rf)
    {
        public float[] Shape { get; } = Similarity.Standardise(Rf.Radial.Sample(-2, 0.1, 221));

        public double Snr => Rf.Snr ?? 0;
    }
}
