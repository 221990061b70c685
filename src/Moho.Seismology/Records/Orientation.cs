using System.Numerics;
using MathNet.Numerics.Statistics;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>A sensor's turn over a span of time in which it was not moved.</summary>
/// <param name="First">The first earthquake that shows it.</param>
/// <param name="ErrorDeg">One standard deviation.</param>
internal sealed record Orientation(Instant First, Instant Last, double TurnDeg, double ErrorDeg, int EventCount)
{
    /// <summary>Fewer earthquakes could agree by chance.</summary>
    public const int MinEvents = 4;

    /// <summary>Dipping layers and anisotropy bend P by up to about this much, so a smaller change proves nothing.</summary>
    private const double MinChangeDeg = 15;

    /// <summary>How far P from one direction is typically bent. More earthquakes from that direction do not average it out.</summary>
    private const double BendDeg = 3;

    private const double SectorDeg = 30,
        LoneScatterDeg = 20,
        MadToSigma = 1.4826;

    /// <summary>Whether the turn differs from this by more than chance or the crust can explain.</summary>
    public bool Contradicts(double turnDeg) =>
        EventCount >= MinEvents
        && ErrorDeg <= MinChangeDeg
        && Azimuth.Between(TurnDeg, turnDeg) > Math.Max(MinChangeDeg, 4 * ErrorDeg);

    /// <summary>Cuts the bearings wherever they might change, then joins the neighbours that do not clearly differ.</summary>
    public static List<Orientation> Epochs(IEnumerable<Bearing> bearings)
    {
        Bearing[] all = [.. bearings.OrderBy(bearing => bearing.Time)];
        if (all.Length == 0)
            return [];
        double scatter = ScatterDeg(all);
        List<(Bearing[] Bearings, Orientation Fit)> parts = [.. Split(all).Select(part => (part, Fit(part, scatter)))];
        double Contrast(int i) =>
            Azimuth.Between(parts[i].Fit.TurnDeg, parts[i + 1].Fit.TurnDeg)
            / Math.Max(MinChangeDeg, 4 * double.Hypot(parts[i].Fit.ErrorDeg, parts[i + 1].Fit.ErrorDeg));
        while (parts.Count > 1 && Enumerable.Range(0, parts.Count - 1).MinBy(Contrast) is var i && Contrast(i) < 1)
        {
            Bearing[] joined = [.. parts[i].Bearings, .. parts[i + 1].Bearings];
            parts[i] = (joined, Fit(joined, scatter));
            parts.RemoveAt(i + 1);
        }

        return parts.ConvertAll(part => part.Fit);
    }

    /// <summary>Whether the bearings agree far better when mirrored, as they do if one horizontal is reversed or the two are swapped.</summary>
    public static bool IsMirrored(IEnumerable<Bearing> bearings)
    {
        static double Disagreement(IEnumerable<Bearing> series) =>
            Steps([.. series]).Average(step => Math.Min(step, 60));
        Bearing[] all = [.. bearings.OrderBy(bearing => bearing.Time)];
        return all.Length >= 2 * MinEvents
            && Disagreement(all) > 10 + 1.3 * Disagreement(all.Select(bearing => bearing.Mirrored));
    }

    private static IEnumerable<double> Steps(Bearing[] series) =>
        series.Zip(series.Skip(1), (a, b) => Azimuth.Between(a.TurnDeg, b.TurnDeg));

    /// <summary>From each earthquake to the next, which a few changes of orientation hardly affect.</summary>
    private static double ScatterDeg(Bearing[] series) =>
        series.Length < MinEvents ? LoneScatterDeg : Math.Max(1, MadToSigma * Steps(series).Median() / Math.Sqrt(2));

    private static Complex Vector(Bearing bearing) =>
        Complex.FromPolarCoordinates(bearing.Weight, double.DegreesToRadians(bearing.TurnDeg));

    /// <summary>Again and again at the place that leaves both sides most aligned.</summary>
    private static IEnumerable<Bearing[]> Split(Bearing[] series)
    {
        if (series.Length < 2 * MinEvents)
            return [series];
        var sums = new Complex[series.Length + 1];
        for (int i = 0; i < series.Length; i++)
            sums[i + 1] = sums[i] + Vector(series[i]);
        int cut = Enumerable
            .Range(MinEvents, series.Length - 2 * MinEvents + 1)
            .MaxBy(i => sums[i].Magnitude + (sums[^1] - sums[i]).Magnitude);
        return
            Azimuth.Between(
                double.RadiansToDegrees(sums[cut].Phase),
                double.RadiansToDegrees((sums[^1] - sums[cut]).Phase)
            ) < 2
            ? [series]
            : Split(series[..cut]).Concat(Split(series[cut..]));
    }

    /// <summary>The weighted circular mean, without the bearings that lie far from it.</summary>
    private static Orientation Fit(Bearing[] series, double scatterDeg)
    {
        Bearing[] used = series;
        double turn = 0,
            spread = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            turn = Azimuth.Wrap(
                double.RadiansToDegrees(used.Aggregate(Complex.Zero, (sum, bearing) => sum + Vector(bearing)).Phase)
            );
            spread = Math.Max(
                scatterDeg,
                MadToSigma * series.Select(bearing => Azimuth.Between(bearing.TurnDeg, turn)).Median()
            );
            used = [.. series.Where(bearing => Azimuth.Between(bearing.TurnDeg, turn) <= 3 * spread)];
        }

        int sectors = used.DistinctBy(bearing => (int)(bearing.BackAzimuthDeg / SectorDeg)).Count();
        return new(
            used[0].Time,
            used[^1].Time,
            turn,
            Math.Sqrt(spread * spread / used.Length + BendDeg * BendDeg / sectors),
            used.Length
        );
    }
}
