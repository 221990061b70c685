using System.Numerics.Tensors;

namespace Moho.Seismology.Records;

/// <summary>Finds the unbroken stretch of a channel around P, and refuses one that would give a wrong receiver function.</summary>
internal static class TraceWindow
{
    /// <summary>A record must begin at least this long before P.</summary>
    public const double MinBeforeS = 4.5;

    private const double MinSampleRateHz = 1,
        MaxSampleRateHz = 5000;
    private const double FilledGapS = 2;

    /// <param name="pieces">One channel's traces near P. They may abut, overlap or repeat.</param>
    public static Outcome<Trace> Around(Instant p, IReadOnlyList<Trace> pieces, double requiredAfterS)
    {
        string name = pieces[0].Channel.Code;
        List<Trace> runs = Join(pieces);
        bool Begins(Trace run) => p.SecondsSince(run.Start) >= MinBeforeS;
        bool Lasts(Trace run) => run.End.SecondsSince(p) >= requiredAfterS - 2 / run.SampleRateHz;

        if (runs.Where(run => Begins(run) && Lasts(run)).MaxBy(run => run.End) is not { } trace)
        {
            return runs.Exists(Begins) && runs.Exists(Lasts)
                ? new Skipped(
                    SkipCause.Gap,
                    $"{name} has a gap {runs.FindLast(Begins)!.End.SecondsSince(p):0.#} s from P."
                )
                : new Skipped(
                    SkipCause.OutsideRecord,
                    $"{name} covers {runs[0].Start.SecondsSince(p):0.#} to {runs.Max(run => run.End).SecondsSince(p):0.#} s from P, "
                        + $"but -{MinBeforeS} to {requiredAfterS} s is needed (records.min_after_s)."
                );
        }

        return (RateFault(trace.SampleRateHz, name) ?? Fault(trace, name)) is { } fault ? fault : trace;
    }

    public static Skipped? RateFault(double rateHz, string name) =>
        rateHz is >= MinSampleRateHz and <= MaxSampleRateHz
            ? null
            : new(
                SkipCause.SampleRate,
                $"{name} has {rateHz:G6} samples a second. Moho uses {MinSampleRateHz} to {MaxSampleRateHz}."
            );

    private static List<Trace> Join(IReadOnlyList<Trace> pieces)
    {
        List<Trace> runs = [];
        foreach (Trace piece in pieces.OrderBy(piece => piece.Start))
        {
            if (runs is [.., var last] && Math.Abs(last.SampleRateHz / piece.SampleRateHz - 1) < 1e-4)
            {
                double offset = piece.Start.SecondsSince(last.Start) * last.SampleRateHz;
                int overlap = last.Samples.Length - (int)Math.Round(offset);
                if (overlap >= 0)
                {
                    runs[^1] = last with
                    {
                        Samples = [.. last.Samples, .. piece.Samples.AsSpan(Math.Min(overlap, piece.Samples.Length))],
                    };
                    continue;
                }
            }

            runs.Add(piece);
        }

        return runs;
    }

    private static Skipped? Fault(Trace trace, string name)
    {
        double[] x = trace.Samples;
        double low = TensorPrimitives.Min<double>(x),
            high = TensorPrimitives.Max<double>(x);
        if (!double.IsFinite(high - low))
            return new(SkipCause.NotANumber, $"{name} has samples that are NaN or infinite.");
        if (low == high)
            return new(SkipCause.DeadChannel, $"{name} is dead: every sample is {low:G6}.");

        // Equal samples are normal in quiet, coarsely digitised data and in noise-free synthetics, where the signal
        // eases onto the flat. A clipped or filled stretch is entered with a jump.
        double smallestStep = double.PositiveInfinity;
        for (int i = 1; i < x.Length; i++)
        {
            if (x[i] != x[i - 1] && Math.Abs(x[i] - x[i - 1]) < smallestStep)
                smallestStep = Math.Abs(x[i] - x[i - 1]);
        }

        double jump = Math.Max(5 * smallestStep, 1e-3 * (high - low));
        int clipped = 0;
        for (int start = 0, end = 1; start < x.Length; start = end++)
        {
            while (end < x.Length && x[end] == x[start])
                end++;
            if (
                end - start < 2
                || !(
                    (start > 0 && Math.Abs(x[start - 1] - x[start]) > jump)
                    || (end < x.Length && Math.Abs(x[end] - x[start]) > jump)
                )
            )
            {
                continue;
            }
            if (x[start] != 0 && (x[start] == low || x[start] == high))
            {
                clipped += end - start;
            }
            else if (end - start >= Math.Max(10, FilledGapS * trace.SampleRateHz))
            {
                return new(
                    SkipCause.Gap,
                    $"{name} has a gap of {(end - start) / trace.SampleRateHz:0.#} s filled with {x[start]:G6}."
                );
            }
        }

        return clipped >= 6
            ? new(SkipCause.Clipped, $"{name} is clipped: {clipped} samples sit at its extreme value.")
            : null;
    }
}
