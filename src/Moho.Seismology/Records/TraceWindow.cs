using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>
/// Finds the unbroken stretch of a channel around the onset, and refuses one that would give a wrong receiver function.
/// </summary>
internal static class TraceWindow
{
    /// <summary>A record may end this many samples too soon.</summary>
    private const double SlackSamples = 2;

    private const double MinSampleRateHz = 1;
    private const double MaxSampleRateHz = 5000;

    /// <summary>Pieces are joined only if their sample rates differ by less than this share.</summary>
    private const double RateTolerance = 1e-4;

    /// <summary>Copies of a sample may differ by this share, as one may have been kept to seven digits.</summary>
    private const double SampleTolerance = 2e-6;

    /// <summary>Runs that disagree for longer are taken for copies, and not for a step of the clock.</summary>
    private const double LongestTearS = 20;

    /// <param name="pieces">One channel's traces near the onset. They may abut, overlap or repeat.</param>
    public static Outcome<Trace> Around(Instant onset, IReadOnlyList<Trace> pieces, RecordSettings settings)
    {
        double requiredBeforeS = settings.RequiredBeforeS;
        double requiredAfterS = settings.RequiredAfterS;
        string name = pieces[0].Channel.Code;
        List<Trace> runs = Join(pieces);
        List<Dispute> disputes = Disputes(runs);
        Dispute? nearOnset = disputes.Find(dispute =>
            dispute.Touches(onset.AddSeconds(-requiredBeforeS), onset.AddSeconds(requiredAfterS))
        );
        if (nearOnset is not null)
            return nearOnset.Describe(name, onset, settings.Phase);

        bool BeginsInTime(Trace run) => onset.SecondsSince(run.Start) >= requiredBeforeS;
        bool LastsLongEnough(Trace run) =>
            run.End.SecondsSince(onset) >= requiredAfterS - SlackSamples / run.SampleRateHz;

        Trace? trace = runs.Where(run => BeginsInTime(run) && LastsLongEnough(run)).MaxBy(run => run.End);
        if (trace is not null)
        {
            foreach (Dispute dispute in disputes)
                trace = dispute.CutFrom(trace, onset);
            Skipped? fault = RateFault(trace.SampleRateHz, name) ?? SampleFaults.Find(trace, name);
            return fault is null ? trace : fault;
        }

        if (runs.Exists(BeginsInTime) && runs.Exists(LastsLongEnough))
        {
            double gapS = runs.FindLast(BeginsInTime)!.End.SecondsSince(onset);
            return new Skipped(SkipCause.Gap, $"{name} has a gap {gapS:0.#} s from {settings.Phase}.");
        }

        double fromS = runs[0].Start.SecondsSince(onset);
        double toS = runs.Max(run => run.End).SecondsSince(onset);
        return new Skipped(
            SkipCause.OutsideRecord,
            $"{name} covers {fromS:0.#} to {toS:0.#} s from {settings.Phase}, "
                + $"but -{requiredBeforeS} to {requiredAfterS} s is needed (records.min_after_s)."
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

    /// <summary>Pieces that agree have been joined, so runs that still overlap disagree.</summary>
    private static List<Dispute> Disputes(List<Trace> runs)
    {
        List<Dispute> disputes = [];
        Trace lastToEnd = runs[0];
        foreach (Trace run in runs.Skip(1))
        {
            if (run.Start <= lastToEnd.End.AddSeconds(0.5 / run.SampleRateHz))
                disputes.Add(new(lastToEnd, run));
            if (run.End > lastToEnd.End)
                lastToEnd = run;
        }

        return disputes;
    }

    /// <summary>Null if the piece has another rate, leaves a gap, or has other samples where they overlap.</summary>
    private static Trace? Extend(Trace run, Trace piece)
    {
        bool isSameRate = Math.Abs(run.SampleRateHz / piece.SampleRateHz - 1) < RateTolerance;
        int offset = (int)Math.Round(piece.Start.SecondsSince(run.Start) * run.SampleRateHz);
        int overlap = run.Samples.Length - offset;
        if (!isSameRate || overlap < 0)
            return null;

        int shared = Math.Min(overlap, piece.Samples.Length);
        if (!Agree(run.Samples.AsSpan(offset, shared), piece.Samples.AsSpan(0, shared)))
            return null;
        return run with { Samples = [.. run.Samples, .. piece.Samples.AsSpan(shared)] };
    }

    private static bool Agree(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        for (int i = 0; i < one.Length; i++)
        {
            bool isSame = one[i].Equals(other[i]) || Math.Abs(one[i] - other[i]) <= SampleTolerance * Math.Abs(one[i]);
            if (!isSame)
                return false;
        }

        return true;
    }

    /// <summary>Two runs of a channel that give different samples for the same time.</summary>
    /// <param name="Later">The one that starts later.</param>
    private sealed record Dispute(Trace Earlier, Trace Later)
    {
        private Instant From => Later.Start;

        private Instant To => Later.End < Earlier.End ? Later.End : Earlier.End;

        public bool Touches(Instant from, Instant to) => From <= to && To >= from;

        /// <summary>The part of the trace that lies on the onset's side of the dispute.</summary>
        public Trace CutFrom(Trace trace, Instant onset)
        {
            // Cut keeps one more sample at each end.
            double marginS = SlackSamples / trace.SampleRateHz;
            return From > onset
                ? trace.Cut(trace.Start, From.AddSeconds(-marginS))
                : trace.Cut(To.AddSeconds(marginS), trace.End);
        }

        public Skipped Describe(string name, Instant onset, IncidentPhase phase)
        {
            double stepS = To.SecondsSince(From) + 1 / Later.SampleRateHz;
            bool goesOn = Later.Start > Earlier.Start && Later.End > Earlier.End;
            if (goesOn && stepS <= LongestTearS)
            {
                return new(
                    SkipCause.ClockTear,
                    $"The clock of {name} steps back by {stepS:0.###} s, {From.SecondsSince(onset):0.#} s from {phase}."
                );
            }

            return new(
                SkipCause.ConflictingCopies,
                $"The input holds {name} twice, with different samples. Remove one copy."
            );
        }
    }
}
