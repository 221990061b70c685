using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Quality;

[Flags]
internal enum Rule
{
    None = 0,
    Snr = 1,
    Fit = 2,
    Rms = 4,
    Peak = 8,
    PeakDelay = 16,
    Polarity = 32,
    Cluster = 64,
    Correlation = 128,
}

/// <summary>Selection without a network: tests of each RF alone, then of the survivors against each other.</summary>
internal static class QualityRules
{
    private const double IntervalS = 0.1;

    /// <summary>With fewer than this many times DBSCAN's neighbourhood, being alone says nothing against an RF.</summary>
    private const int NeighbourhoodsToCluster = 4;

    /// <summary>The rules that each of one station's RFs fails.</summary>
    public static Rule[] Apply(IReadOnlyList<ReceiverFunction> station, RuleSettings settings)
    {
        Rule[] failed = [.. station.Select(rf => Apply(rf, settings))];
        void Compare(Rule rule, double fromS, int minCount, Func<float[][], bool[]> test)
        {
            int[] survivors = [.. Enumerable.Range(0, failed.Length).Where(i => failed[i] == Rule.None)];
            if (survivors.Length < minCount)
                return;
            bool[] passed = test([
                .. survivors.Select(i =>
                    station[i].RadialRatio().Sample(fromS, IntervalS, (int)((25 - fromS) / IntervalS) + 1)
                ),
            ]);

            // If no RF resembles any other, the test cannot tell which are the outliers.
            for (int i = 0; i < survivors.Length && passed.Contains(true); i++)
                failed[survivors[i]] |= passed[i] ? Rule.None : rule;
        }

        if (settings.ClusterRadius > 0)
        {
            Compare(Rule.Cluster, -5, NeighbourhoodsToCluster * settings.ClusterSize, traces =>
                Dbscan.InAnyCluster(traces, settings.ClusterRadius * Math.Sqrt(traces[0].Length), settings.ClusterSize)
            );
        }

        if (settings.MinCorrelation > 0)
            Compare(Rule.Correlation, -2, 3, traces => CorrelateWithOthers(traces, settings));
        return failed;
    }

    /// <summary>A score for ranking, from 0 to 1: the fit, halved for each rule that failed.</summary>
    public static double Score(ReceiverFunction rf, Rule failed) =>
        (rf.FitPercent ?? 100) / 100 / (1 << int.PopCount((int)failed));

    private static Rule Apply(ReceiverFunction rf, RuleSettings settings)
    {
        Waveform ratio = rf.RadialRatio();
        int peak = TensorPrimitives.IndexOfMaxMagnitude(ratio.Samples);
        bool hasDirectP = rf.Frame == Frame.Zrt,
            late = Math.Abs(ratio.TimeOf(peak)) > settings.MaxPeakDelayS + 1e-6;
        static Rule If(bool fails, Rule rule) => fails ? rule : Rule.None;
        return If(rf.Snr < settings.MinSnr, Rule.Snr)
            | If(rf.FitPercent < settings.MinFitPercent, Rule.Fit)
            | If(ratio.Rms(ratio.StartS, ratio.EndS) > settings.MaxRms, Rule.Rms)
            | If(Math.Abs(ratio.Samples[peak]) > settings.MaxPeak, Rule.Peak)
            | If(hasDirectP && late, Rule.PeakDelay)
            | If(hasDirectP && !late && ratio.Samples[peak] <= 0, Rule.Polarity);
    }

    private static bool[] CorrelateWithOthers(float[][] traces, RuleSettings settings)
    {
        float[][] unit = [.. traces.Select(trace => Similarity.Standardise(trace))];
        return
        [
            .. unit.Select(trace =>
                unit.Count(other => other != trace && TensorPrimitives.Dot(trace, other) >= settings.MinCorrelation)
                >= settings.CorrelatedShare * (unit.Length - 1)
            ),
        ];
    }
}
