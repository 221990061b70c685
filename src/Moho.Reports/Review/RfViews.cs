using Moho.Reports.Figures;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>Stored RFs as the page shows them.</summary>
internal static class RfViews
{
    private const int Neighbours = 13;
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
        // The scale follows the model's verdicts and not the labels, so that the traces hold still while they are labelled.
        TraceScale scale = TraceScale.For(
            (all.FindAll(other => other.Verdict?.Keep == true) is [_, ..] good ? good : all).Select(other =>
                other.Rf.Radial
            ),
            crust
        );
        int count = (int)Math.Round((scale.EndS - TraceScale.StartS) / IntervalS) + 1;
        float[] Sample(Waveform trace) => trace.Sample(TraceScale.StartS, IntervalS, count);
        int[]? Samples(Waveform? trace) =>
            trace is null ? null : Array.ConvertAll(Sample(trace), value => (int)Math.Round(1000 * value / scale.Peak));

        List<StoredRf> others = all.FindAll(other => other.Keep && !ReferenceEquals(other, rf));
        Waveform? ofOthers = others.Count == 0 ? null : scale.Mean(others.Select(other => other.Rf.Radial));
        Waveform? stack = rf.Keep ? scale.Mean(others.Append(rf).Select(kept => kept.Rf.Radial)) : ofOthers;
        double? correlation = ofOthers is null ? null : Similarity.Correlation(Sample(rf.Rf.Radial), Sample(ofOthers));

        List<StoredRf> sorted = [.. all.OrderBy(other => (other.Rf.Ray.BackAzimuthDeg, other.Rf.Ray.DistanceDeg))];
        int first = Math.Clamp(sorted.IndexOf(rf) - Neighbours / 2, 0, Math.Max(0, sorted.Count - Neighbours));
        return new(
            Entry(station, rf),
            rf.Event.Magnitude,
            rf.Event.DepthKm,
            Finite(rf.Rf.Snr),
            Finite(rf.Rf.FitPercent),
            Finite(correlation),
            (rf.Verdict?.FailedRules ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries),
            TraceScale.StartS,
            scale.EndS,
            Samples(rf.Rf.Radial)!,
            Samples(rf.Rf.Transverse),
            Samples(stack),
            all.Count(other => other.Keep),
            all.Count,
            [
                .. sorted
                    .Skip(first)
                    .Take(Neighbours)
                    .Select(other => new Neighbour(Entry(station, other), Samples(other.Rf.Radial)!)),
            ]
        );
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
