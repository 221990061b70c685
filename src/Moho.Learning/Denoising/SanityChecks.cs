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

    /// <summary>
    /// Traces whose RMS is below this share of the radial's show nothing, and so cannot mislead: over a flat crust
    /// there is nothing to agree on.
    /// </summary>
    private const double Negligible = 0.04;

    private const double LeastAgreement = 0.1;
    private const double LeastSmoothness = 0.5;
    private const double LeastNuisanceAgreement = 0.9;

    /// <summary>Neighbours are compared from this time on, since direct P agrees anywhere.</summary>
    private const double AfterDirectPS = 1;

    public static IEnumerable<DenoiseCheck> Halves(DenoisedBins first, DenoisedBins second) =>
        Compare(CheckKind.Halves, first, second, LeastAgreement, AgreementOfVariation);

    public static IEnumerable<DenoiseCheck> Smoothness(DenoisedBins station, double binWidthDeg) =>
        Compare(CheckKind.Smoothness, station, station, LeastSmoothness, (traces, _) =>
            AgreementOfAdjoiningBins(traces, binWidthDeg)
        );

    /// <summary>Neighbours may truly differ, so the virtual RFs need only agree about as well as the stacks.</summary>
    public static IEnumerable<DenoiseCheck> Neighbour(DenoisedBins station, DenoisedBins neighbour) =>
        Compare(CheckKind.Neighbour, station, neighbour, least: -1, AgreementAfterDirectP);

    /// <summary>The worst agreement of the first set with those made with other nuisance codes.</summary>
    public static IEnumerable<DenoiseCheck> Nuisance(IReadOnlyList<IReadOnlyList<BinnedRf>> sets)
    {
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            BinTraces[] variations = [.. sets.Select(set => BinTraces.Of(set, component).Variation())];
            if (variations.Length < 2 || variations[0].Traces.Count < MinBins)
                continue;
            double worst = variations.Skip(1).Min(variations[0].Correlation);
            bool passed = worst >= LeastNuisanceAgreement || IsNegligible(variations[0].MeanSquare, sets[0]);
            yield return new(CheckKind.Nuisance, component, worst, null, passed);
        }
    }

    /// <summary>Measures the virtual RFs, and then the linear stacks of the same bins.</summary>
    private static IEnumerable<DenoiseCheck> Compare(
        CheckKind kind,
        DenoisedBins first,
        DenoisedBins second,
        double least,
        Func<BinTraces, BinTraces, Agreement?> measure
    )
    {
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            var firstVirtual = BinTraces.Of(first.Virtual, component);
            var secondVirtual = BinTraces.Of(second.Virtual, component);
            BinTraces firstStacks = BinTraces.Of(first.Linear, component).SharedWith(firstVirtual);
            BinTraces secondStacks = BinTraces.Of(second.Linear, component).SharedWith(secondVirtual);
            Agreement? ofVirtual = measure(firstVirtual, secondVirtual);
            Agreement? ofStacks = measure(firstStacks, secondStacks);
            if (ofVirtual is null || ofStacks is null)
                continue;

            bool agrees = ofVirtual.Correlation >= Math.Max(least, ofStacks.Correlation - Tolerance);
            bool passed = agrees || IsNegligible(ofVirtual.MeanSquare, first.Virtual);
            yield return new(kind, component, ofVirtual.Correlation, ofStacks.Correlation, passed);
        }
    }

    private static Agreement? AgreementOfVariation(BinTraces first, BinTraces second) =>
        AgreementOf(first.SharedWith(second).Variation(), second.SharedWith(first).Variation());

    private static Agreement? AgreementAfterDirectP(BinTraces first, BinTraces second)
    {
        const int Start = (int)((AfterDirectPS - BinTraces.FromS) / BinTraces.IntervalS);
        static BinTraces Later(BinTraces traces) => traces.Select((_, trace) => trace[Start..]);
        return AgreementOf(Later(first.SharedWith(second)), Later(second));
    }

    private static Agreement? AgreementOf(BinTraces first, BinTraces second) =>
        first.Traces.Count >= MinBins ? new(first.Correlation(second), first.MeanSquare) : null;

    private static Agreement? AgreementOfAdjoiningBins(BinTraces traces, double binWidthDeg)
    {
        bool Adjoin(Bin first, Bin second) =>
            first.BackAzimuthDeg < second.BackAzimuthDeg
            && Azimuth.Between(first.BackAzimuthDeg, second.BackAzimuthDeg) < 1.5 * binWidthDeg;

        BinTraces variation = traces.Variation();
        List<(float[], float[])> pairs = [];
        foreach (var ring in variation.Traces.Keys.GroupBy(bin => bin.DistanceDeg))
        {
            foreach (Bin first in ring)
            {
                foreach (Bin second in ring.Where(other => Adjoin(first, other)))
                    pairs.Add((variation.Traces[first], variation.Traces[second]));
            }
        }

        return pairs.Count >= MinBins ? new(BinTraces.Correlation(pairs), variation.MeanSquare) : null;
    }

    private static bool IsNegligible(double meanSquare, IEnumerable<BinnedRf> station) =>
        meanSquare < Negligible * Negligible * BinTraces.Of(station, RfComponent.Radial).MeanSquare;

    /// <summary>A correlation, and the size of what was correlated.</summary>
    private sealed record Agreement(double Correlation, double MeanSquare);
}
