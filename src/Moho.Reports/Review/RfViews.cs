using Moho.Reports.Figures;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>Stored RFs as the page shows them.</summary>
internal static class RfViews
{
    private const int NeighbourCount = 13;
    private const double IntervalS = 0.05;

    public static RfEntry Entry(StationId station, StoredRf rf) =>
        new(
            station.ToString(),
            rf.Fingerprint,
            rf.Event.Origin.ToString(),
            rf.Rf.Ray.BackAzimuthDeg,
            rf.Rf.Ray.DistanceDeg,
            rf.Verdict?.Quality,
            rf.Keep,
            rf.Label
        );

    /// <param name="all">The station's RFs, of which <paramref name="rf"/> is one.</param>
    public static RfView Of(StationId station, StoredRf rf, List<StoredRf> all, Crust? crust)
    {
        TraceScale scale = ScaleOf(all, crust);
        List<StoredRf> otherKept = all.FindAll(other => other.Keep && !ReferenceEquals(other, rf));
        Waveform? stackOfOthers = otherKept.Count == 0 ? null : scale.Mean(Radials(otherKept));
        Waveform? stack = rf.Keep ? scale.Mean(Radials([.. otherKept, rf])) : stackOfOthers;
        double? correlation = null;
        if (stackOfOthers is not null)
            correlation = Similarity.Correlation(Resample(rf.Rf.Radial, scale), Resample(stackOfOthers, scale));

        Neighbour AsNeighbour(StoredRf other) => new(Entry(station, other), Thousandths(other.Rf.Radial, scale));
        return new(
            Entry(station, rf),
            rf.Event.Magnitude,
            rf.Event.DepthKm,
            Finite(rf.Rf.Snr),
            Finite(rf.Rf.FitPercent),
            Finite(correlation),
            FailedRules: (rf.Verdict?.FailedRules ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries),
            TraceScale.StartS,
            scale.EndS,
            Radial: Thousandths(rf.Rf.Radial, scale),
            Transverse: rf.Rf.Transverse is null ? null : Thousandths(rf.Rf.Transverse, scale),
            Stack: stack is null ? null : Thousandths(stack, scale),
            KeptCount: all.Count(other => other.Keep),
            RfCount: all.Count,
            Neighbours: [.. Around(rf, all).Select(AsNeighbour)],
            Phase: $"{rf.Rf.Phase}"
        );
    }

    /// <summary>
    /// The scale follows the model's verdicts and not the labels, so that the traces hold still while they are
    /// labelled.
    /// </summary>
    private static TraceScale ScaleOf(List<StoredRf> all, Crust? crust)
    {
        List<StoredRf> good = all.FindAll(rf => rf.Verdict?.Keep == true);
        return TraceScale.For(Radials(good.Count > 0 ? good : all), crust, all[0].Rf.Phase);
    }

    /// <summary>The RF and those on either side of it, in order of back-azimuth.</summary>
    private static IEnumerable<StoredRf> Around(StoredRf rf, List<StoredRf> all)
    {
        List<StoredRf> sorted = [.. all.OrderBy(other => (other.Rf.Ray.BackAzimuthDeg, other.Rf.Ray.DistanceDeg))];
        int lastStart = Math.Max(0, sorted.Count - NeighbourCount);
        int start = Math.Clamp(sorted.IndexOf(rf) - NeighbourCount / 2, 0, lastStart);
        return sorted.Skip(start).Take(NeighbourCount);
    }

    private static IEnumerable<Waveform> Radials(List<StoredRf> rfs) => rfs.Select(stored => stored.Rf.Radial);

    private static float[] Resample(Waveform trace, TraceScale scale)
    {
        int count = (int)Math.Round((scale.EndS - TraceScale.StartS) / IntervalS) + 1;
        return trace.Sample(TraceScale.StartS, IntervalS, count);
    }

    private static int[] Thousandths(Waveform trace, TraceScale scale) =>
        Array.ConvertAll(Resample(trace, scale), sample => (int)Math.Round(1000 * sample / scale.Peak));

    /// <summary>JSON has no NaN and no infinity.</summary>
    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
