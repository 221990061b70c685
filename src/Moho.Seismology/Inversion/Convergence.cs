namespace Moho.Seismology.Inversion;

/// <summary>Whether independent runs have found the same distribution.</summary>
internal static class Convergence
{
    /// <summary>The greatest split R̂ of Vs at any depth.</summary>
    public static double WorstRHat(IReadOnlyList<ProfileSample[]> runs) =>
        Enumerable
            .Range(0, runs[0][0].Vs.Length)
            .Max(depth => SplitRHat([.. runs.Select(run => Array.ConvertAll(run, sample => sample.Vs[depth]))]));

    /// <summary>
    /// The spread of all samples over that within each half of a run (Gelman et al., 2013, section 11.4). It falls to
    /// one as the runs forget their starts. Values beyond the 5th and 95th percentiles are moved in to them: the band
    /// is what must agree, and one rare model should not decide.
    /// </summary>
    public static double SplitRHat(IReadOnlyList<float[]> runs)
    {
        float[] all = [.. runs.SelectMany(run => run)];
        Array.Sort(all);
        var (low, high) = (all[all.Length / 20], all[^(all.Length / 20 + 1)]);
        if (low == high)
            return 1;

        int length = runs[0].Length / 2;
        var halves = runs.SelectMany(run => new[] { run[..length], run[^length..] })
            .Select(half => Moments(half, low, high))
            .ToArray();
        double mean = halves.Average(half => half.Mean);
        double within = halves.Average(half => half.Variance);
        double between = halves.Sum(half => Math.Pow(half.Mean - mean, 2)) / (halves.Length - 1);
        return Math.Sqrt((length - 1.0) / length + between / Math.Max(within, 1e-12));
    }

    private static (double Mean, double Variance) Moments(float[] values, float low, float high)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (float value in values)
        {
            double above = Math.Clamp(value, low, high) - low;
            sum += above;
            squares += above * above;
        }

        return (sum / values.Length, (squares - sum * sum / values.Length) / (values.Length - 1));
    }
}
