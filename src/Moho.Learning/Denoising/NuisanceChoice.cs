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
    /// Up to three, best first: of the quarter with the highest SNR, those most like the station's stack. SNR alone would now and then pick a reversed or spiked record.
    /// Where SNR is not known, all RFs compete.
    /// </summary>
    public static IReadOnlyList<ReceiverFunction> Best(IEnumerable<BinGather> bins)
    {
        var rfs = bins.SelectMany(
                bin => bin.Rfs,
                (_, rf) => (Rf: rf, Shape: Similarity.Standardise(rf.Radial.Sample(-2, 0.1, 221)))
            )
            .ToList();
        float[] stack = new float[rfs[0].Shape.Length];
        rfs.ForEach(rf => TensorPrimitives.Add(stack, rf.Shape, stack));
        double leastSnr = rfs.Select(rf => rf.Rf.Snr ?? 0)
            .OrderDescending()
            .Take(Math.Max(Count, rfs.Count / 4))
            .Last();
        return
        [
            .. rfs.Where(rf => (rf.Rf.Snr ?? 0) >= leastSnr)
                .OrderByDescending(rf =>
                    (
                        MathF.Round(TensorPrimitives.CosineSimilarity<float>(rf.Shape, stack), 4),
                        rf.Rf.Snr,
                        rf.Rf.Ray.BackAzimuthDeg
                    )
                )
                .Take(Count)
                .Select(rf => rf.Rf),
        ];
    }
}
