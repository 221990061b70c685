using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// The terms by which the harmonic network takes a station's stacks apart. They come in groups, from smooth to rough.
/// </summary>
internal static class TermGroups
{
    public const int Count = 9;

    /// <summary>The group that holds only the constant.</summary>
    public const int StationMean = 0;

    /// <summary>What a bin may have of its own, as a share of direct P.</summary>
    private const double OwnSize = 0.03;

    private static readonly Member[][] Groups =
    [
        [.. Orders(0, 0, slownessDegree: 0, size: 30)],
        [
            .. Orders(0, 0, slownessDegree: 1, size: 0.3),
            .. Orders(0, 0, slownessDegree: 2, size: 0.12),
            .. Orders(0, 0, slownessDegree: 3, size: 0.06),
        ],
        [.. Orders(1, 1, slownessDegree: 0, size: 0.2)],
        [.. Orders(2, 2, slownessDegree: 0, size: 0.2)],
        [.. Orders(3, 4, slownessDegree: 0, size: 0.08)],
        [.. Orders(1, 4, slownessDegree: 1, size: 0.06), .. Orders(1, 4, slownessDegree: 2, size: 0.03)],
        [.. Orders(5, 8, slownessDegree: 0, size: 0.04)],
        [.. Orders(9, 15, slownessDegree: 0, size: 0.025)],
        [.. Orders(5, 10, slownessDegree: 1, size: 0.025)],
    ];

    private static readonly Member[] Members = [.. Groups.SelectMany(group => group)];

    /// <summary>Where each group stands among the terms of the basis.</summary>
    public static IReadOnlyList<Range> Ranges { get; } = [.. Enumerable.Range(0, Count).Select(RangeOf)];

    public static HarmonicBasis Basis(IReadOnlyList<BinGather> bins) =>
        HarmonicBasis.At(Members.Select(member => member.Term), bins);

    /// <param name="variances">Of the noise in each stack.</param>
    /// <param name="directP">The amplitude to which the terms' sizes refer.</param>
    public static HarmonicFit Fit(HarmonicBasis basis, float[][] stacks, double[] variances, double directP)
    {
        double[] priorSizes = Array.ConvertAll(Members, member => member.Size * directP);
        return new(basis, priorSizes, stacks, variances, ownVariance: Math.Pow(OwnSize * directP, 2));
    }

    private static IEnumerable<Member> Orders(int from, int to, int slownessDegree, double size) =>
        HarmonicTerm.Series(from, to, slownessDegree).Select(term => new Member(term, size));

    private static Range RangeOf(int group)
    {
        int first = Groups.Take(group).Sum(earlier => earlier.Length);
        return first..(first + Groups[group].Length);
    }

    /// <summary>
    /// A term, and the prior standard deviation of its amplitude at a strong arrival, as a share of direct P.
    /// </summary>
    private readonly record struct Member(HarmonicTerm Term, double Size);
}
