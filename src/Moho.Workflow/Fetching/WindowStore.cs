using Moho.Formats;
using Moho.Formats.Fdsn;
using Moho.Formats.MiniSeed;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Fetching;

/// <summary>How much of a window there is, from best to worst. The journal stores these names.</summary>
internal enum WindowState
{
    /// <summary>Three channels reach from before P to far enough after it, with no gap.</summary>
    Whole,
    Incomplete,
    NoData,
    Failed,
}

/// <summary>Saves windows, and knows what became of those asked for before.</summary>
internal sealed class WindowStore(FetchFolder folder, FetchRequest request, RecordSettings settings)
{
    /// <summary>Records may fall this far short of what was asked for.</summary>
    private const double SlackS = 1;

    /// <summary>Null if the window must be asked for.</summary>
    public WindowState? Known(Window window)
    {
        bool isSaved = File.Exists(folder.PathOf(window));
        return Recall(window) switch
        {
            WindowState.Whole when isSaved && !request.Refresh => WindowState.Whole,

            // A journal may be from a version of Moho that did not look for gaps.
            WindowState.Whole when StateOf(window, Saved(window)) == WindowState.Whole => WindowState.Whole,
            WindowState.Incomplete when isSaved && !request.Refresh => WindowState.Incomplete,
            WindowState.NoData when !request.Refresh => WindowState.NoData,

            // Another run, with other options or from another centre, may have fetched all that is wanted now.
            _ when isSaved && FileSpans(window) => WindowState.Whole,
            _ => null,
        };
    }

    public bool FailedBefore(Window window) => Recall(window) == WindowState.Failed;

    /// <summary>Adds the window's share of a reply to what its file holds.</summary>
    public WindowState Save(Window window, IEnumerable<RawRecord> reply)
    {
        List<RawRecord> saved = Saved(window);
        List<RawRecord> merged = WithoutRepeats([.. saved, .. reply.Where(record => IsOf(window, record))]);
        if (!merged.SequenceEqual(saved))
            AtomicFile.Write(folder.PathOf(window), stream => merged.ForEach(record => stream.Write(record.Bytes)));
        return StateOf(window, merged);
    }

    public void Remember(Window window, WindowState state)
    {
        if (state == WindowState.Whole || FetchRequest.HasSettled(window.End))
            folder.Remember(Question(window), Names.Word(state));
    }

    private static bool IsOf(Window window, RawRecord record) =>
        record.Header.Start <= window.End
        && record.Header.Next > window.Start
        && window.Channels.Contains(record.Header.Channel);

    /// <summary>
    /// By channel and time. A service that trims its records to the request gives other pieces of the same samples.
    /// They give way to records that hold them.
    /// </summary>
    private static List<RawRecord> WithoutRepeats(List<RawRecord> records)
    {
        List<RawRecord> kept = [];
        var channels = records.GroupBy(record => record.Header.Channel);
        foreach (var channel in channels.OrderBy(channel => channel.Key.Code, StringComparer.Ordinal))
        {
            var inOrder = channel.OrderBy(record => record.Header.Start).ThenByDescending(record => record.Header.Next);
            Instant reached = Instant.Earliest;
            foreach (RawRecord record in inOrder)
            {
                double furtherSamples = record.Header.Next.SecondsSince(reached) * record.Header.SampleRateHz;
                if (furtherSamples > 0.5)
                {
                    kept.Add(record);
                    reached = record.Header.Next;
                }
            }
        }
        return kept;
    }

    /// <summary>Whether three channels reach from the one time to the other, with no gap in the window.</summary>
    private static bool Covers(Window window, List<RawRecord> records, Instant from, Instant to)
    {
        bool Reaches(IEnumerable<RawRecord> channel) =>
            channel.Min(record => record.Header.Start) <= from
            && channel.Max(record => record.Header.Next) >= to
            && !HasGap(channel);

        var channels = records.Where(record => IsOf(window, record)).GroupBy(record => record.Header.Channel);
        return channels.Count(Reaches) >= 3;
    }

    /// <summary>Time stamps jitter, so less than half a sample is no gap.</summary>
    private static bool HasGap(IEnumerable<RawRecord> channel)
    {
        List<MiniSeedRecord> inOrder = [.. channel.Select(record => record.Header).OrderBy(header => header.Start)];
        Instant reached = inOrder[0].Start;
        foreach (MiniSeedRecord header in inOrder)
        {
            if (header.Start.SecondsSince(reached) * header.SampleRateHz > 0.5)
                return true;
            if (header.Next > reached)
                reached = header.Next;
        }
        return false;
    }

    private WindowState StateOf(Window window, List<RawRecord> records)
    {
        if (records.Count == 0)
            return WindowState.NoData;

        double beforeS = Math.Min(request.BeforeS, settings.RequiredBeforeS);
        double afterS = Math.Min(request.AfterS - SlackS, settings.RequiredAfterS);
        bool isWhole = Covers(window, records, window.Onset.AddSeconds(-beforeS), window.Onset.AddSeconds(afterS));
        return isWhole ? WindowState.Whole : WindowState.Incomplete;
    }

    private bool FileSpans(Window window) =>
        Covers(window, Saved(window), window.Start.AddSeconds(SlackS), window.End.AddSeconds(-SlackS));

    private WindowState? Recall(Window window)
    {
        string? answer = folder.Recall(Question(window));
        return Enum.TryParse(answer?.Replace("-", ""), ignoreCase: true, out WindowState state) ? state : null;
    }

    /// <summary>What one centre lacks another may have, and an account may see more.</summary>
    private string Question(Window window)
    {
        string access = request.Credential is null ? "open" : "account";
        string times = $"{FdsnTime.Of(window.Start)} {FdsnTime.Of(window.End)}";
        return $"{request.Service.Root} {access} {window.Station}.{window.Sensor} {times}";
    }

    /// <summary>Nothing if the file is absent or damaged.</summary>
    private List<RawRecord> Saved(Window window)
    {
        if (!File.Exists(folder.PathOf(window)))
            return [];
        try
        {
            using InputFile file = new(folder.PathOf(window));
            return RawRecord.ReadAll(file);
        }
        catch (BadFileException)
        {
            return [];
        }
    }
}
