using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>A station's virtual RFs, and the linear stacks of the same bins.</summary>
internal sealed record DenoisedBins(IReadOnlyList<BinnedRf> Virtual, IReadOnlyList<BinnedRf> Linear);

/// <summary>The paper's checks as correlations. One that has too few bins to go on gives no result.</summary>
internal static class SanityChecks
{
    public const int MinBins = 3;

    /// <summary>How far virtual RFs may fall behind the linear stacks.</summary>
    private const double Tolerance = 0.1;

    /// <summary>Traces whose RMS is below this share of the radial's show nothing, and so cannot mislead: over a flat crust there is nothing to agree on.</summary>
    private const double Negligible = 0.04;

    private const double LeastAgreement = 0.1,
        LeastSmoothness = 0.5,
        LeastNuisanceAgreement = 0.9;

    public static IEnumerable<DenoiseCheck> Halves(DenoisedBins first, DenoisedBins second) =>
        Compare(CheckKind.Halves, first, second, LeastAgreement, (a, b) =>
            a.SharedWith(b).Variation() is { Traces.Count: >= MinBins } own
                ? (own.Correlation(b.SharedWith(a).Variation()), own.MeanSquare)
                : null
        );

    public static IEnumerable<DenoiseCheck> Smoothness(DenoisedBins station, double binWidthDeg) =>
        Compare(CheckKind.Smoothness, station, station, LeastSmoothness, (traces, _) =>
        {
            BinTraces variation = traces.Variation();
            var pairs = (
                from ring in variation.Traces.GroupBy(entry => entry.Key.DistanceDeg)
                from a in ring
                from b in ring
                where
                    a.Key.BackAzimuthDeg < b.Key.BackAzimuthDeg
                    && Azimuth.Between(a.Key.BackAzimuthDeg, b.Key.BackAzimuthDeg) < 1.5 * binWidthDeg
                select (a.Value, b.Value)
            ).ToList();
            return pairs.Count >= MinBins ? (BinTraces.Correlation(pairs), variation.MeanSquare) : null;
        });

    /// <summary>From 1 s on, since direct P agrees anywhere. Neighbours may truly differ, so the virtual RFs need only agree about as well as the stacks.</summary>
    public static IEnumerable<DenoiseCheck> Neighbour(DenoisedBins station, DenoisedBins neighbour) =>
        Compare(CheckKind.Neighbour, station, neighbour, -1, (a, b) =>
        {
            static BinTraces AfterP(BinTraces traces) =>
                traces.Select((_, trace) => trace[(int)((1 - BinTraces.FromS) / BinTraces.IntervalS)..]);
            return AfterP(a.SharedWith(b)) is { Traces.Count: >= MinBins } own
                ? (own.Correlation(AfterP(b)), own.MeanSquare)
                : null;
        });

    /// <summary>The worst agreement of the first set with those made with other nuisance codes.</summary>
    public static IEnumerable<DenoiseCheck> Nuisance(IReadOnlyList<IReadOnlyList<BinnedRf>> sets) =>
        from component in Enum.GetValues<RfComponent>()
        let variations = sets.Select(set => BinTraces.Of(set, component).Variation()).ToList()
        where variations is [{ Traces.Count: >= MinBins }, _, ..]
        let worst = variations.Skip(1).Min(variations[0].Correlation)
        select new DenoiseCheck(
            CheckKind.Nuisance,
            component,
            worst,
            null,
            worst >= LeastNuisanceAgreement || IsNegligible(variations[0].MeanSquare, sets[0])
        );

    private static bool IsNegligible(double meanSquare, IEnumerable<BinnedRf> station) =>
        meanSquare < Negligible * Negligible * BinTraces.Of(station, RfComponent.Radial).MeanSquare;

    /// <param name="measure">The correlation, and the size of what was correlated.</param>
    private static IEnumerable<DenoiseCheck> Compare(
        CheckKind kind,
        DenoisedBins first,
        DenoisedBins second,
        double least,
        Func<BinTraces, BinTraces, (double Correlation, double MeanSquare)?> measure
    )
    {
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            BinTraces a = BinTraces.Of(first.Virtual, component),
                b = BinTraces.Of(second.Virtual, component);
            if (
                measure(a, b) is var (own, size)
                && measure(
                    BinTraces.Of(first.Linear, component).SharedWith(a),
                    BinTraces.Of(second.Linear, component).SharedWith(b)
                )
                    is var (linear, _)
            )
            {
                yield return new(
                    kind,
                    component,
                    own,
                    linear,
                    own >= Math.Max(least, linear - Tolerance) || IsNegligible(size, first.Virtual)
                );
            }
        }
    }
}
