using Moho.Formats;
using Moho.Formats.Fdsn;
using Moho.Formats.MiniSeed;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Fetching;

/// <summary>From best to worst. The journal stores these names.</summary>
internal enum WindowState
{
    /// <summary>Three channels reach from before P to far enough after it.</summary>
    Whole,
    Incomplete,
    NoData,
    Failed,
}

/// <summary>Saves windows, and knows what became of those asked for before.</summary>
internal sealed class WindowStore(FetchFolder folder, FetchRequest request, RecordSettings settings)
{
    /// <summary>Null if the window must be asked for.</summary>
    public WindowState? Known(Window window)
    {
        bool isSaved = File.Exists(folder.PathOf(window));
        return Recall(window) switch
        {
            WindowState.Whole when isSaved => WindowState.Whole,
            WindowState.Incomplete when isSaved && !request.Refresh => WindowState.Incomplete,
            WindowState.NoData when !request.Refresh => WindowState.NoData,

            // Another run, with other options or from another centre, may have fetched all that is wanted now.
            _ => isSaved && Covers(Saved(window), window.Start.AddSeconds(1), window.End.AddSeconds(-1))
                ? WindowState.Whole
                : null,
        };
    }

    public bool FailedBefore(Window window) => Recall(window) == WindowState.Failed;

    /// <summary>Adds the window's share of a reply to what its file holds.</summary>
    public WindowState Save(Window window, IEnumerable<RawRecord> reply)
    {
        List<RawRecord> saved = Saved(window);
        List<RawRecord> records =
        [
            .. reply.Where(record =>
                record.Header.Start <= window.End
                && record.Header.Next > window.Start
                && window.Channels.Contains(record.Header.Channel)
            ),
        ];

        // A service that trims its records to the request gives other pieces of the same samples. They give way to records that hold them.
        List<RawRecord> merged = [];
        foreach (
            var channel in saved
                .Concat(records)
                .GroupBy(record => record.Header.Channel)
                .OrderBy(channel => channel.Key.Code, StringComparer.Ordinal)
        )
        {
            Instant reached = Instant.Earliest;
            foreach (
                RawRecord record in channel
                    .OrderBy(record => record.Header.Start)
                    .ThenByDescending(record => record.Header.Next)
            )
            {
                if (record.Header.Next.SecondsSince(reached) * record.Header.SampleRateHz > 0.5)
                {
                    merged.Add(record);
                    reached = record.Header.Next;
                }
            }
        }

        if (!merged.SequenceEqual(saved))
            AtomicFile.Write(folder.PathOf(window), stream => merged.ForEach(record => stream.Write(record.Bytes)));
        double beforeS = Math.Min(request.BeforeS, TraceWindow.MinBeforeS),
            afterS = Math.Min(request.AfterS - 1, settings.RequiredAfterS);
        return merged.Count == 0 ? WindowState.NoData
            : Covers(merged, window.P.AddSeconds(-beforeS), window.P.AddSeconds(afterS)) ? WindowState.Whole
            : WindowState.Incomplete;
    }

    public void Remember(Window window, WindowState state)
    {
        if (state == WindowState.Whole || FetchRequest.HasSettled(window.End))
            folder.Remember(Question(window), Names.Word(state));
    }

    private static bool Covers(List<RawRecord> records, Instant from, Instant to) =>
        records
            .GroupBy(record => record.Header.Channel, record => record.Header)
            .Count(channel => channel.Min(header => header.Start) <= from && channel.Max(header => header.Next) >= to)
        >= 3;

    private WindowState? Recall(Window window) =>
        Enum.TryParse(folder.Recall(Question(window))?.Replace("-", ""), ignoreCase: true, out WindowState state)
            ? state
            : null;

    /// <summary>What one centre lacks another may have, and an account may see more.</summary>
    private string Question(Window window) =>
        $"{request.Service.Root} {(request.Credential is null ? "open" : "account")} {window.Station}.{window.Sensor} {FdsnTime.Of(window.Start)} {FdsnTime.Of(window.End)}";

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
