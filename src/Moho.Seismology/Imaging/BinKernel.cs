using System.Numerics;

namespace Moho.Seismology.Imaging;

/// <summary>The weight of a ray in one bin, at every depth.</summary>
internal static class BinKernel
{
    /// <summary>
    /// At offset o the squared distance from the bin's centre is d² = c + o (b + a o). The weight is 1 within the
    /// radius r or, if tapered, (1 − d²/r²)².
    /// </summary>
    /// <param name="closeness">1/r² at each depth.</param>
    /// <param name="counts">Gains 1 at each depth at which the ray is in the bin.</param>
    public static void Weigh(
        (float A, float B, float C) distance,
        ReadOnlySpan<float> offsetsKm,
        ReadOnlySpan<float> closeness,
        bool isTapered,
        Span<float> weights,
        Span<float> counts
    )
    {
        var (a, b, c) = distance;
        int i = 0;
        for (; i <= offsetsKm.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> offset = new(offsetsKm[i..]);
            Vector<float> squared = new Vector<float>(c) + offset * (new Vector<float>(b) + a * offset);
            Vector<float> room = Vector<float>.One - squared * new Vector<float>(closeness[i..]);
            Vector<int> isInside = Vector.GreaterThan(room, Vector<float>.Zero);
            Vector<float> inside = Vector.ConditionalSelect(isInside, Vector<float>.One, Vector<float>.Zero);
            (isTapered ? inside * room * room : inside).CopyTo(weights[i..]);
            (new Vector<float>(counts[i..]) + inside).CopyTo(counts[i..]);
        }

        for (; i < offsetsKm.Length; i++)
        {
            float room = 1 - (c + offsetsKm[i] * (b + a * offsetsKm[i])) * closeness[i];
            float inside = room > 0 ? 1 : 0;
            weights[i] = isTapered ? inside * room * room : inside;
            counts[i] += inside;
        }
    }
}
