using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>The design matrix of a <see cref="HarmonicFit"/>: each term's value for each trace.</summary>
/// <param name="Values">By term, then trace.</param>
internal sealed record HarmonicBasis(double[][] Values)
{
    /// <summary>For terms that do not depend on slowness.</summary>
    public static HarmonicBasis At(IEnumerable<HarmonicTerm> terms, double[] backAzimuthsDeg) =>
        new([.. terms.Select(term => Array.ConvertAll(backAzimuthsDeg, term.At))]);

    /// <summary>Each bin stands at the mean back-azimuth of its RFs.</summary>
    public static HarmonicBasis At(IEnumerable<HarmonicTerm> terms, IReadOnlyList<BinGather> bins)
    {
        double[] backAzimuthsDeg = [.. bins.Select(MeanBackAzimuthDeg)];
        double[] ValuesOf(HarmonicTerm term) => [.. bins.Select((bin, i) => term.At(backAzimuthsDeg[i], bin.Slowness))];
        return new([.. terms.Select(ValuesOf)]);
    }

    private static double MeanBackAzimuthDeg(BinGather bin)
    {
        double centreDeg = bin.Bin.BackAzimuthDeg;
        double offsetDeg = bin.Rfs.Average(rf =>
            Math.IEEERemainder(Azimuth.Wrap(rf.Ray.BackAzimuthDeg) - centreDeg, 360)
        );
        return centreDeg + offsetDeg;
    }
}
