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

    /// <summary>
    /// Dipping layers and anisotropy bend P by up to about this much, so a smaller change proves nothing.
    /// </summary>
    private const double MinChangeDeg = 15;

    /// <summary>A change of fewer standard deviations may be chance.</summary>
    private const double MinChangeSigmas = 4;

    /// <summary>Two parts of a series that differ by less are not worth a cut.</summary>
    private const double MinCutDeg = 2;

    /// <summary>
    /// How far P from one direction is typically bent. More earthquakes from that direction do not average it out.
    /// </summary>
    private const double BendDeg = 3;

    /// <summary>The earthquakes in one sector of back-azimuth count as one direction.</summary>
    private const double SectorDeg = 30;

    /// <summary>The scatter that is assumed where the bearings are too few to show theirs.</summary>
    private const double AssumedScatterDeg = 20;

    private const double MinScatterDeg = 1;

    /// <summary>A normal distribution's standard deviation over its median absolute deviation.</summary>
    private const double MadToSigma = 1.4826;

    private const double OutlierSigmas = 3;
    private const int OutlierPasses = 3;

    /// <summary>Whether the turn differs from this by more than chance or the crust can explain.</summary>
    public bool Contradicts(double turnDeg)
    {
        bool isWellKnown = EventCount >= MinEvents && ErrorDeg <= MinChangeDeg;
        return isWellKnown && Azimuth.Between(TurnDeg, turnDeg) > ClearChangeDeg(ErrorDeg);
    }

    /// <summary>
    /// Cuts the bearings wherever they might change, then joins the neighbours that do not clearly differ.
    /// </summary>
    public static List<Orientation> Epochs(IEnumerable<TurnMeasurement> bearings)
    {
        TurnMeasurement[] series = [.. bearings.OrderBy(bearing => bearing.Time)];
        if (series.Length == 0)
            return [];

        double scatterDeg = ScatterDeg(series);
        List<TurnMeasurement[]> parts = [.. Split(series)];
        List<Orientation> epochs = parts.ConvertAll(part => Fit(part, scatterDeg));
        while (epochs.Count > 1)
        {
            int mostAlike = Enumerable.Range(0, epochs.Count - 1).MinBy(i => Contrast(epochs[i], epochs[i + 1]));
            int next = mostAlike + 1;
            bool areSame = Contrast(epochs[mostAlike], epochs[next]) < 1;
            if (!areSame)
                break;

            parts[mostAlike] = [.. parts[mostAlike], .. parts[next]];
            epochs[mostAlike] = Fit(parts[mostAlike], scatterDeg);
            parts.RemoveAt(next);
            epochs.RemoveAt(next);
        }

        return epochs;
    }

    /// <summary>
    /// Whether the bearings agree far better when mirrored, as they do if one horizontal is reversed or the two are
    /// swapped.
    /// </summary>
    public static bool IsMirrored(IEnumerable<TurnMeasurement> bearings)
    {
        const double MarginDeg = 10;
        const double MarginFactor = 1.3;

        TurnMeasurement[] series = [.. bearings.OrderBy(bearing => bearing.Time)];
        if (series.Length < 2 * MinEvents)
            return false;

        TurnMeasurement[] mirrored = Array.ConvertAll(series, bearing => bearing.Mirrored);
        return DisagreementDeg(series) > MarginDeg + MarginFactor * DisagreementDeg(mirrored);
    }

    /// <summary>The least change that neither the crust nor an error of this size explains.</summary>
    private static double ClearChangeDeg(double errorDeg) => Math.Max(MinChangeDeg, MinChangeSigmas * errorDeg);

    /// <summary>Below 1 for two orientations that do not clearly differ.</summary>
    private static double Contrast(Orientation a, Orientation b) =>
        Azimuth.Between(a.TurnDeg, b.TurnDeg) / ClearChangeDeg(double.Hypot(a.ErrorDeg, b.ErrorDeg));

    /// <summary>The change in turn from each earthquake to the next.</summary>
    private static IEnumerable<double> StepsDeg(TurnMeasurement[] series) =>
        series.Zip(series.Skip(1), (a, b) => Azimuth.Between(a.TurnDeg, b.TurnDeg));

    /// <summary>The mean step, with a cap so that a few wild bearings do not decide it.</summary>
    private static double DisagreementDeg(TurnMeasurement[] series)
    {
        const double MaxStepDeg = 60;
        return StepsDeg(series).Average(step => Math.Min(step, MaxStepDeg));
    }

    /// <summary>
    /// The standard deviation of one bearing. It is found from the steps, which a few changes of orientation hardly
    /// affect, and each of which holds the errors of two bearings.
    /// </summary>
    private static double ScatterDeg(TurnMeasurement[] series)
    {
        if (series.Length < MinEvents)
            return AssumedScatterDeg;
        return Math.Max(MinScatterDeg, MadToSigma * StepsDeg(series).Median() / Math.Sqrt(2));
    }

    private static Complex Phasor(TurnMeasurement bearing) =>
        Complex.FromPolarCoordinates(bearing.Weight, double.DegreesToRadians(bearing.TurnDeg));

    private static double AngleDeg(Complex resultant) => double.RadiansToDegrees(resultant.Phase);

    /// <summary>Binary segmentation: cuts again and again at the place that leaves both sides most aligned.</summary>
    private static IEnumerable<TurnMeasurement[]> Split(TurnMeasurement[] series)
    {
        if (series.Length < 2 * MinEvents)
            return [series];

        var sumBefore = new Complex[series.Length + 1];
        for (int i = 0; i < series.Length; i++)
            sumBefore[i + 1] = sumBefore[i] + Phasor(series[i]);
        Complex SumFrom(int index) => sumBefore[^1] - sumBefore[index];

        IEnumerable<int> places = Enumerable.Range(MinEvents, series.Length - 2 * MinEvents + 1);
        int cut = places.MaxBy(i => sumBefore[i].Magnitude + SumFrom(i).Magnitude);
        double changeDeg = Azimuth.Between(AngleDeg(sumBefore[cut]), AngleDeg(SumFrom(cut)));
        if (changeDeg < MinCutDeg)
            return [series];
        return Split(series[..cut]).Concat(Split(series[cut..]));
    }

    /// <summary>The weighted circular mean, without the bearings that lie far from it.</summary>
    private static Orientation Fit(TurnMeasurement[] series, double scatterDeg)
    {
        TurnMeasurement[] used = series;
        double turnDeg = 0;
        double spreadDeg = 0;
        double ResidualDeg(TurnMeasurement bearing) => Azimuth.Between(bearing.TurnDeg, turnDeg);
        for (int pass = 0; pass < OutlierPasses; pass++)
        {
            Complex resultant = used.Aggregate(Complex.Zero, (sum, bearing) => sum + Phasor(bearing));
            turnDeg = Azimuth.Wrap(AngleDeg(resultant));
            spreadDeg = Math.Max(scatterDeg, MadToSigma * series.Select(ResidualDeg).Median());
            used = [.. series.Where(bearing => ResidualDeg(bearing) <= OutlierSigmas * spreadDeg)];
        }

        int directions = used.DistinctBy(bearing => (int)(bearing.BackAzimuthDeg / SectorDeg)).Count();
        double scatterVariance = spreadDeg * spreadDeg / used.Length;
        double bendVariance = BendDeg * BendDeg / directions;
        return new(used[0].Time, used[^1].Time, turnDeg, Math.Sqrt(scatterVariance + bendVariance), used.Length);
    }
}
