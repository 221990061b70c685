namespace Moho.Seismology.Records;

/// <summary>
/// Finds the unbroken stretch of a channel around P, and refuses one that would give a wrong receiver function.
/// </summary>
internal static class TraceWindow
{
    /// <summary>A record must begin at least this long before P.</summary>
    public const double MinBeforeS = 4.5;

    /// <summary>A record may end this many samples too soon.</summary>
    private const double SlackSamples = 2;

    private const double MinSampleRateHz = 1;
    private const double MaxSampleRateHz = 5000;

    /// <summary>Pieces are joined only if their sample rates differ by less than this share.</summary>
    private const double RateTolerance = 1e-4;

    /// <param name="pieces">One channel's traces near P. They may abut, overlap or repeat.</param>
    public static Outcome<Trace> Around(Instant p, IReadOnlyList<Trace> pieces, double requiredAfterS)
    {
        string name = pieces[0].Channel.Code;
        List<Trace> runs = Join(pieces);
        bool BeginsInTime(Trace run) => p.SecondsSince(run.Start) >= MinBeforeS;
        bool LastsLongEnough(Trace run) => run.End.SecondsSince(p) >= requiredAfterS - SlackSamples / run.SampleRateHz;

        Trace? trace = runs.Where(run => BeginsInTime(run) && LastsLongEnough(run)).MaxBy(run => run.End);
        if (trace is not null)
        {
            Skipped? fault = RateFault(trace.SampleRateHz, name) ?? SampleFaults.Find(trace, name);
            return fault is null ? trace : fault;
        }

        if (runs.Exists(BeginsInTime) && runs.Exists(LastsLongEnough))
        {
            double gapS = runs.FindLast(BeginsInTime)!.End.SecondsSince(p);
            return new Skipped(SkipCause.Gap, $"{name} has a gap {gapS:0.#} s from P.");
        }

        double fromS = runs[0].Start.SecondsSince(p);
        double toS = runs.Max(run => run.End).SecondsSince(p);
        return new Skipped(
            SkipCause.OutsideRecord,
            $"{name} covers {fromS:0.#} to {toS:0.#} s from P, "
                + $"but -{MinBeforeS} to {requiredAfterS} s is needed (records.min_after_s)."
        );
    }

    public static Skipped? RateFault(double rateHz, string name)
    {
        if (rateHz is >= MinSampleRateHz and <= MaxSampleRateHz)
            return null;
        return new(
            SkipCause.SampleRate,
            $"{name} has {rateHz:G6} samples a second. Moho uses {MinSampleRateHz} to {MaxSampleRateHz}."
        );
    }

    /// <summary>The unbroken runs that the pieces make, in order of time.</summary>
    private static List<Trace> Join(IReadOnlyList<Trace> pieces)
    {
        List<Trace> runs = [];
        foreach (Trace piece in pieces.OrderBy(piece => piece.Start))
        {
            Trace? longer = runs.Count > 0 ? Extend(runs[^1], piece) : null;
            if (longer is null)
                runs.Add(piece);
            else
                runs[^1] = longer;
        }

        return runs;
    }

    /// <summary>Null if the piece has another rate or leaves a gap. In an overlap, the run's samples stay.</summary>
    private static Trace? Extend(Trace run, Trace piece)
    {
        bool isSameRate = Math.Abs(run.SampleRateHz / piece.SampleRateHz - 1) < RateTolerance;
        int offset = (int)Math.Round(piece.Start.SecondsSince(run.Start) * run.SampleRateHz);
        int overlap = run.Samples.Length - offset;
        if (!isSameRate || overlap < 0)
            return null;

        ReadOnlySpan<double> rest = piece.Samples.AsSpan(Math.Min(overlap, piece.Samples.Length));
        return run with { Samples = [.. run.Samples, .. rest] };
    }
}
