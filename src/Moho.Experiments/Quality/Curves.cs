namespace Moho.Experiments.Quality;

/// <summary>What keeping every score of at least <paramref name="Threshold"/> does.</summary>
internal readonly record struct RocPoint(double Threshold, double FalsePositiveRate, double TruePositiveRate);

/// <summary>The RFs of like probability, and how many of them are good.</summary>
internal readonly record struct CalibrationBin(double MeanProbability, double ShareGood, int Count, double Weight);

/// <summary>How scores, rather than decisions, compare with labels.</summary>
internal static class Curves
{
    private const int Bins = 10;

    /// <summary>From keeping nothing to keeping all, with a point for each distinct score.</summary>
    public static List<RocPoint> Roc(Judged[] rfs)
    {
        double good = rfs.Count(rf => rf.Good);
        double bad = rfs.Length - good;
        List<RocPoint> points = [new(double.PositiveInfinity, 0, 0)];
        int keptGood = 0;
        int keptBad = 0;
        foreach (var tied in rfs.GroupBy(rf => rf.Score).OrderByDescending(group => group.Key))
        {
            keptGood += tied.Count(rf => rf.Good);
            keptBad += tied.Count(rf => !rf.Good);
            points.Add(new(tied.Key, keptBad / bad, keptGood / good));
        }

        return points;
    }

    /// <summary>By the trapezium rule.</summary>
    public static double Area(List<RocPoint> roc)
    {
        double area = 0;
        foreach (var (left, right) in roc.Zip(roc.Skip(1)))
        {
            double width = right.FalsePositiveRate - left.FalsePositiveRate;
            area += width * (left.TruePositiveRate + right.TruePositiveRate) / 2;
        }

        return area;
    }

    /// <summary>
    /// Tenths of probability, with the classes weighted equally as they are when a model is calibrated. The weights sum
    /// to 1.
    /// </summary>
    public static List<CalibrationBin> Calibration(Judged[] rfs)
    {
        int good = rfs.Count(rf => rf.Good);
        double Weight(Judged rf) => 0.5 / (rf.Good ? good : rfs.Length - good);
        static int BinOf(Judged rf) => Math.Min(Bins - 1, (int)(rf.Score * Bins));

        List<CalibrationBin> bins = [];
        foreach (var bin in rfs.GroupBy(BinOf).OrderBy(bin => bin.Key))
        {
            double weight = bin.Sum(Weight);
            double meanProbability = bin.Sum(rf => Weight(rf) * rf.Score) / weight;
            double shareGood = bin.Where(rf => rf.Good).Sum(Weight) / weight;
            bins.Add(new(meanProbability, shareGood, bin.Count(), weight));
        }

        return bins;
    }

    /// <summary>The expected calibration error (Naeini et al., 2015).</summary>
    public static double CalibrationError(Judged[] rfs) =>
        Calibration(rfs).Sum(bin => bin.Weight * Math.Abs(bin.MeanProbability - bin.ShareGood));
}
