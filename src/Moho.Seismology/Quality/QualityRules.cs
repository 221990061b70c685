using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Quality;

/// <summary>The tests that an RF can fail. <see cref="RuleSettings"/> has their limits.</summary>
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
    // RFs are compared with each other on a common time axis.
    private const double IntervalS = 0.1;
    private const double ClusterFromS = -5;
    private const double CorrelateFromS = -2;
    private const double CompareToS = 25;

    /// <summary>
    /// With fewer than this many times DBSCAN's neighbourhood, being alone says nothing against an RF.
    /// </summary>
    private const int NeighbourhoodsToCluster = 4;

    private const int MinCountToCorrelate = 3;

    /// <summary>Keeps rounding from rejecting a peak that lies exactly on the limit.</summary>
    private const double DelayToleranceS = 1e-6;

    /// <summary>The rules that each of one station's RFs fails.</summary>
    public static Rule[] Apply(IReadOnlyList<ReceiverFunction> station, RuleSettings settings)
    {
        Rule[] failed = [.. station.Select(rf => FailedAlone(rf, settings))];

        int[] survivors = Survivors(failed);
        if (settings.ClusterRadius > 0 && survivors.Length >= NeighbourhoodsToCluster * settings.ClusterSize)
        {
            float[][] traces = [.. survivors.Select(i => OnCommonAxis(station[i], ClusterFromS))];
            MarkOutliers(failed, survivors, AreClustered(traces, settings), Rule.Cluster);
        }

        survivors = Survivors(failed);
        if (settings.MinCorrelation > 0 && survivors.Length >= MinCountToCorrelate)
        {
            float[][] traces = [.. survivors.Select(i => OnCommonAxis(station[i], CorrelateFromS))];
            MarkOutliers(failed, survivors, CorrelateWithOthers(traces, settings), Rule.Correlation);
        }

        return failed;
    }

    /// <summary>A score for ranking, from 0 to 1: the fit, or for S the quietness, halved for each failed rule.</summary>
    public static double Score(ReceiverFunction rf, Rule failed)
    {
        double merit = rf.Phase == IncidentPhase.P ? (rf.FitPercent ?? 100) / 100 : SNoise.Quietness(rf);
        int failures = int.PopCount((int)failed);
        return merit / (1 << failures);
    }

    /// <summary>An RF whose signal-to-noise ratio or fit is unknown passes that test.</summary>
    private static Rule FailedAlone(ReceiverFunction rf, RuleSettings settings)
    {
        // On its other side an S RF has reverberations, which may be as large as S itself.
        Waveform ratio = rf.Phase == IncidentPhase.P ? rf.RadialRatio() : rf.RadialRatio().Cut(0, rf.Radial.EndS);
        int peak = TensorPrimitives.IndexOfMaxMagnitude(ratio.Samples);

        Rule failed = Rule.None;
        if (rf.Snr < settings.MinSnr)
            failed |= Rule.Snr;
        if (rf.FitPercent < settings.MinFitPercent)
            failed |= Rule.Fit;
        if (ratio.Rms(ratio.StartS, ratio.EndS) > settings.MaxRms)
            failed |= Rule.Rms;
        if (Math.Abs(ratio.Samples[peak]) > settings.MaxPeak)
            failed |= Rule.Peak;

        bool hasDirectP = rf.Frame == Frame.Zrt;
        if (!hasDirectP)
            return failed;

        if (Math.Abs(ratio.TimeOf(peak)) > settings.MaxPeakDelayS + DelayToleranceS)
            failed |= Rule.PeakDelay;
        else if (ratio.Samples[peak] <= 0)
            failed |= Rule.Polarity;
        return failed;
    }

    /// <summary>The indices of the RFs that have failed nothing so far.</summary>
    private static int[] Survivors(Rule[] failed) =>
        [.. Enumerable.Range(0, failed.Length).Where(i => failed[i] == Rule.None)];

    private static float[] OnCommonAxis(ReceiverFunction rf, double fromS)
    {
        int count = (int)((CompareToS - fromS) / IntervalS) + 1;
        return rf.RadialRatio().Sample(fromS, IntervalS, count);
    }

    private static void MarkOutliers(Rule[] failed, int[] survivors, bool[] passed, Rule rule)
    {
        // If no RF resembles any other, the test cannot tell which are the outliers.
        if (!passed.Contains(true))
            return;

        for (int i = 0; i < survivors.Length; i++)
        {
            if (!passed[i])
                failed[survivors[i]] |= rule;
        }
    }

    private static bool[] AreClustered(float[][] traces, RuleSettings settings)
    {
        // The setting is an RMS difference, and DBSCAN's distance is Euclidean.
        double radius = settings.ClusterRadius * Math.Sqrt(traces[0].Length);
        return Dbscan.InAnyCluster(traces, radius, settings.ClusterSize);
    }

    private static bool[] CorrelateWithOthers(float[][] traces, RuleSettings settings)
    {
        float[][] standardised = [.. traces.Select(trace => Similarity.Standardise(trace))];
        int CountAlike(float[] trace) =>
            standardised.Count(other =>
                other != trace && TensorPrimitives.Dot(trace, other) >= settings.MinCorrelation
            );

        double minAlike = settings.CorrelatedShare * (traces.Length - 1);
        return [.. standardised.Select(trace => CountAlike(trace) >= minAlike)];
    }
}
