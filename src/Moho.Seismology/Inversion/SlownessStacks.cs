using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

/// <summary>The weighted mean of the RFs in one range of slowness.</summary>
/// <param name="Weight">Its share of all the station's weight.</param>
internal sealed record SlownessStack(double SlownessSPerKm, int RfCount, double Weight, double[] Samples);

/// <summary>A station's radial RFs as a few stacks on one time axis, and how the RFs scatter about them.</summary>
/// <param name="NoiseByLag">
/// The autocovariance of the noise in the mean of all RFs, at each lag in samples. Zero for a single RF.
/// </param>
internal sealed record SlownessStacks(
    GridAxis TimesS,
    double Gaussian,
    Frame Frame,
    SlownessStack[] Stacks,
    double[] NoiseByLag
)
{
    private const int MaxStacks = 3;

    /// <summary>RFs this close in slowness have the same delays, and need no stacks of their own.</summary>
    private const double SameSlownessSPerKm = 0.008;

    /// <summary>The autocovariance is tapered to zero at this lag, which smooths the noise's spectrum.</summary>
    private const double MaxLagS = 8;

    public double[] Mean() =>
        [.. Enumerable.Range(0, TimesS.Count).Select(i => Stacks.Sum(stack => stack.Weight * stack.Samples[i]))];

    /// <param name="rfs">At least one, all of one Gaussian and one frame.</param>
    public static SlownessStacks Of(IReadOnlyList<ReceiverFunction> rfs, double endS)
    {
        double gaussian = rfs[0].GaussianWidth;
        double intervalS = Math.Clamp(0.25 / gaussian, 0.05, 0.25);
        double beforeS = Math.Clamp(-rfs.Max(rf => rf.Radial.StartS), 0, 3 / gaussian);
        GridAxis timesS = GridAxis.Spanning(-Math.Round(beforeS / intervalS) * intervalS, endS, intervalS);
        Member[][] groups = BySlowness([.. rfs.Select(rf => Member.Of(rf, timesS))]);
        Reweigh(groups);

        double total = groups.Sum(group => group.Sum(member => member.Weight));
        SlownessStack[] stacks = [.. groups.Select(group => StackOf(group, total))];
        return new(
            timesS,
            gaussian,
            rfs[0].Frame,
            stacks,
            NoiseOfMean(groups, stacks, total, (int)(MaxLagS / intervalS))
        );
    }

    /// <summary>By k-means, so that the multiples within each stack arrive as nearly together as they can.</summary>
    private static Member[][] BySlowness(Member[] members)
    {
        double least = members.Min(member => member.Slowness);
        double range = members.Max(member => member.Slowness) - least;
        int count = Math.Min(MaxStacks, 1 + (int)(range / SameSlownessSPerKm));
        double[] centres = [.. Enumerable.Range(0, count).Select(i => least + range * (i + 0.5) / count)];

        Member[][] groups = [];
        for (int round = 0; round < 10; round++)
        {
            var nearest = members.GroupBy(member => centres.MinBy(centre => Math.Abs(centre - member.Slowness)));
            groups = [.. nearest.OrderBy(group => group.Key).Select(group => group.ToArray())];
            centres = [.. groups.Select(group => group.Average(member => member.Slowness))];
        }

        return groups;
    }

    /// <summary>By the inverse of each RF's scatter, evened out so that no lucky RF takes over.</summary>
    private static void Reweigh(Member[][] groups)
    {
        List<(Member Member, double Scatter)> scatters = [];
        foreach (Member[] group in groups)
        {
            double[] mean = StackOf(group, total: 1).Samples;
            double unbiased = group.Length / Math.Max(1.0, group.Length - 1);
            scatters.AddRange(
                group.Select(member =>
                    (member, unbiased * Math.Pow(TensorPrimitives.Distance<double>(member.Samples, mean), 2))
                )
            );
        }

        double typical = scatters.Select(each => each.Scatter).Order().ElementAt(scatters.Count / 2);
        foreach (var (member, scatter) in scatters.Where(_ => typical > 0))
            member.Weight = typical / (typical + Math.Max(scatter, typical / 2));
    }

    private static SlownessStack StackOf(Member[] group, double total)
    {
        double weight = group.Sum(member => member.Weight);
        double[] mean = new double[group[0].Samples.Length];
        foreach (Member member in group)
            TensorPrimitives.MultiplyAdd(member.Samples, member.Weight / weight, mean, mean);
        double slowness = group.Sum(member => member.Weight * member.Slowness) / weight;
        return new(slowness, group.Length, weight / total, mean);
    }

    private static double[] NoiseOfMean(Member[][] groups, SlownessStack[] stacks, double total, int maxLag)
    {
        int length = stacks[0].Samples.Length;
        int count = groups.Sum(group => group.Length);
        double[] byLag = new double[length];
        if (count == groups.Length)
            return byLag;

        double[] residual = new double[length];
        foreach (var (group, stack) in groups.Zip(stacks))
        {
            foreach (Member member in group)
            {
                TensorPrimitives.Subtract(member.Samples, stack.Samples, residual);
                double share = Math.Pow(member.Weight / total, 2) * count / (count - groups.Length);
                for (int lag = 0; lag < Math.Min(maxLag, length); lag++)
                {
                    double product = TensorPrimitives.Dot<double>(
                        residual.AsSpan(lag),
                        residual.AsSpan(0, length - lag)
                    );
                    byLag[lag] += share * Parzen((double)lag / maxLag) * product / length;
                }
            }
        }

        return byLag;
    }

    /// <summary>A taper whose spectrum is never negative, so that the covariance stays one.</summary>
    private static double Parzen(double x) => x < 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * Math.Pow(1 - x, 3);

    private sealed class Member(double slowness, double[] samples)
    {
        public double Slowness => slowness;
        public double[] Samples => samples;
        public double Weight { get; set; } = 1;

        public static Member Of(ReceiverFunction rf, GridAxis timesS) =>
            new(
                rf.Ray.Slowness.SecondsPerKm,
                [.. Enumerable.Range(0, timesS.Count).Select(i => (double)Moveout.Interpolate(rf.Radial, timesS[i]))]
            );
    }
}
