using Moho.Seismology.Earth;

namespace Moho.Seismology.Anisotropy;

/// <summary>From where a station's earthquakes come.</summary>
/// <param name="Directions">How many well separated back-azimuths have RFs.</param>
/// <param name="GapDeg">The widest range of back-azimuth that has none.</param>
internal sealed record Coverage(int RfCount, int Directions, double GapDeg)
{
    private const double SeparationDeg = 30;

    /// <summary>
    /// A direction gives a radial and a transverse, and each time has six unknowns: two constants, and two terms each
    /// for a dip and an axis. So three directions can be fitted whatever they hold, and a fourth is the first test.
    /// </summary>
    private const int LeastDirections = 4;

    private const int LeastRfs = 12;
    private const double WidestGapDeg = 220;

    /// <summary>None if the RFs are worth fitting.</summary>
    public AnisotropyWarning Shortfall =>
        (RfCount < LeastRfs ? AnisotropyWarning.FewRfs : 0)
        | (Directions < LeastDirections || GapDeg > WidestGapDeg ? AnisotropyWarning.FewDirections : 0);

    public static Coverage Of(IEnumerable<double> backAzimuthsDeg)
    {
        double[] sorted = [.. backAzimuthsDeg.Select(Azimuth.Wrap).Order()];
        if (sorted.Length == 0)
            return new(0, 0, 360);
        double GapBefore(int i) => i == 0 ? sorted[0] + 360 - sorted[^1] : sorted[i] - sorted[i - 1];
        int afterGap = Enumerable.Range(0, sorted.Length).MaxBy(GapBefore);

        // Round the circle from the widest gap, a direction begins wherever the last began long enough ago.
        int directions = 0;
        double lastDeg = double.NegativeInfinity;
        foreach (double deg in sorted[afterGap..].Concat(sorted[..afterGap].Select(deg => deg + 360)))
        {
            if (deg - lastDeg < SeparationDeg)
                continue;
            directions++;
            lastDeg = deg;
        }

        return new(sorted.Length, directions, GapBefore(afterGap));
    }
}
