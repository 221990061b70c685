namespace Moho.Experiments.Quality;

/// <summary>What keeping every score of at least <paramref name="Threshold"/> does.</summary>
internal readonly record struct RocPoint(double Threshold, double FalsePositiveRate, double TruePositiveRate);

internal readonly record struct CalibrationBin(double MeanProbability, double ShareGood, int Count, double Weight);

/// <summary>How scores, rather than decisions, compare with labels.</summary>
internal static class Curves
{
    private const int Bins = 10;

    /// <summary>From keeping nothing to keeping all, with a point for each distinct score.</summary>
    public static List<RocPoint> Roc(Judged[] rfs)
    {
        double good = rfs.Count(rf => rf.Good),
            bad = rfs.Length - good;
        List<RocPoint> points = [new(double.PositiveInfinity, 0, 0)];
        int keptGood = 0,
            kept = 0;
        foreach (var tied in rfs.GroupBy(rf => rf.Score).OrderByDescending(group => group.Key))
        {
            (keptGood, kept) = (keptGood + tied.Count(rf => rf.Good), kept + tied.Count());
            points.Add(new(tied.Key, (kept - keptGood) / bad, keptGood / good));
        }

        return points;
    }

    public static double Area(List<RocPoint> roc) =>
        roc.Zip(roc.Skip(1), (a, b) =>
                (b.FalsePositiveRate - a.FalsePositiveRate) * (a.TruePositiveRate + b.TruePositiveRate) / 2
            )
            .Sum();

    /// <summary>Tenths of probability, with the classes weighted equally as they are when a model is calibrated. The weights sum to 1.</summary>
    public static List<CalibrationBin> Calibration(Judged[] rfs)
    {
        int good = rfs.Count(rf => rf.Good);
        double Weight(Judged rf) => 0.5 / (rf.Good ? good : rfs.Length - good);
        return
        [
            .. from rf in rfs
            group rf by Math.Min(Bins - 1, (int)(rf.Score * Bins)) into bin
            orderby bin.Key
            let weight = bin.Sum(Weight)
            select new CalibrationBin(
                bin.Sum(rf => Weight(rf) * rf.Score) / weight,
                bin.Where(rf => rf.Good).Sum(Weight) / weight,
                bin.Count(),
                weight
            ),
        ];
    }

    /// <summary>The expected calibration error (Naeini et al., 2015).</summary>
    public static double CalibrationError(Judged[] rfs) =>
        Calibration(rfs).Sum(bin => bin.Weight * Math.Abs(bin.MeanProbability - bin.ShareGood));
}
