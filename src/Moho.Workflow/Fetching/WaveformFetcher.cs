using Moho.Formats.Fdsn;
using Moho.Formats.MiniSeed;

namespace Moho.Workflow.Fetching;

/// <summary>What became of one earthquake at one station.</summary>
/// <param name="IsNew">Whether it was asked for in this run.</param>
internal sealed record WindowResult(Window Window, WindowState State, bool IsNew, string Reason = "")
{
    /// <summary>It failed because its sensor is restricted, which another sensor need not be.</summary>
    public bool IsRestricted { get; init; }

    /// <summary>Whether there is no use in asking for another sensor.</summary>
    public bool IsFinal => State == WindowState.Whole || (State == WindowState.Failed && !IsRestricted);

    /// <summary>Which of this and a later sensor's result is reported. A refusal says more than "no data".</summary>
    public WindowResult Or(WindowResult later)
    {
        if (later.IsFinal)
            return later;
        if (State == WindowState.Incomplete)
            return this;
        bool saysMore = later.State == WindowState.Incomplete || (later.IsRestricted && !IsRestricted);
        return saysMore ? later : this;
    }
}

/// <summary>
/// Fetches stations' windows in bulk, each station over one connection. It halves a request that fails, so that one
/// bad window costs no other.
/// </summary>
internal sealed class WaveformFetcher(FdsnClient client, WindowStore store, CancellationToken cancellation)
{
    private const int WindowsAtOnce = 50;

    // Failures in a row after which the rest is left for a later run, rather than wait out every retry of a service
    // that is down.
    private const int MaxBrokenWindows = 5;
    private const int MaxAbandonedStations = 3;

    /// <summary>It shrinks when the service finds a request too large.</summary>
    private int _windowsAtOnce = WindowsAtOnce;

    private int _abandonedStations;

    /// <summary>Why nothing more is asked of the service; null while it still is.</summary>
    private volatile string? _stopped;

    /// <summary>
    /// Asks for each earthquake's preferred sensor, then for the next wherever that gave no whole window.
    /// </summary>
    public async Task<WindowResult[]> FetchAsync(List<Window[]> plan)
    {
        StationProgress station = new();
        var best = new WindowResult[plan.Count];
        List<int> open = [.. Enumerable.Range(0, plan.Count)];
        for (int choice = 0; open.Count > 0; choice++)
        {
            await FetchMissingAsync(open.ConvertAll(quake => plan[quake][choice]), station);

            List<int> stillOpen = [];
            foreach (int quake in open)
            {
                WindowResult result = station.Results[plan[quake][choice]];
                best[quake] = choice == 0 ? result : best[quake].Or(result);
                if (!best[quake].IsFinal && choice + 1 < plan[quake].Length)
                    stillOpen.Add(quake);
            }
            open = stillOpen;
        }

        if (station.Abandoned is not null && Interlocked.Increment(ref _abandonedStations) >= MaxAbandonedStations)
            _stopped ??= station.Abandoned;
        return best;
    }

    private async Task FetchMissingAsync(List<Window> windows, StationProgress station)
    {
        List<Window> missing = [];
        foreach (Window window in windows)
        {
            if (store.Known(window) is { } state)
                station.Results[window] = new(window, state, IsNew: false);
            else
                missing.Add(window);
        }

        // Those that failed before go last, or they could make every run give up before it reached the others.
        ILookup<bool, Window> byFailure = missing.ToLookup(store.FailedBefore);
        foreach (Window[] batch in byFailure[false].Chunk(WindowsAtOnce).Concat(byFailure[true].Chunk(WindowsAtOnce)))
            await FetchBatchAsync(batch, station, isRepeat: false);
    }

    /// <param name="isRepeat">Whether a reply has lacked these windows once already.</param>
    private async Task FetchBatchAsync(Window[] batch, StationProgress station, bool isRepeat)
    {
        string? givenUp = _stopped ?? station.Abandoned;
        if (givenUp is not null)
        {
            string reason = $"Not asked for, after this: {givenUp}";
            foreach (Window window in batch)
                station.Results[window] = new(window, WindowState.Failed, IsNew: true, reason);
            return;
        }

        int half = (batch.Length + 1) / 2;
        try
        {
            if (batch.Length <= _windowsAtOnce)
            {
                await RequestAsync(batch, station, isRepeat);
                return;
            }
        }
        catch (FdsnException error) when (batch.Length > 1 && MayWorkInParts(error))
        {
            if (error.Failure == FdsnFailure.TooLarge)
                _windowsAtOnce = Math.Min(_windowsAtOnce, half);
        }
        catch (FdsnException error) when (error.Failure == FdsnFailure.Forbidden && HasSeveralSensors(batch))
        {
            foreach (var sensor in batch.GroupBy(window => window.Sensor))
                await FetchBatchAsync([.. sensor], station, isRepeat);
            return;
        }
        catch (FdsnException error)
        {
            Fail(batch, station, error);
            return;
        }

        foreach (Window[] part in batch.Chunk(Math.Min(_windowsAtOnce, half)))
            await FetchBatchAsync(part, station, isRepeat);
    }

    private static bool HasSeveralSensors(Window[] batch) => batch.Any(window => window.Sensor != batch[0].Sensor);

    private static bool MayWorkInParts(FdsnException error) =>
        error.Failure is FdsnFailure.TooLarge or FdsnFailure.Rejected or FdsnFailure.Broken;

    private async Task RequestAsync(Window[] batch, StationProgress station, bool isRepeat)
    {
        WaveformQuery[] lines = [.. batch.SelectMany(window => window.Lines)];
        IReadOnlyList<RawRecord> reply = await client.WaveformsAsync(lines, canSplit: batch.Length > 1, cancellation);
        station.BrokenWindows = 0;
        _abandonedStations = 0;

        // A reply that ends between two records looks whole, so what it lacks is believed only when asked for again.
        bool isFinal = isRepeat || reply.Count == 0;
        List<Window> lacking = [];
        foreach (Window window in batch)
        {
            WindowState state = store.Save(window, reply);
            if (isFinal || state == WindowState.Whole)
                Settle(new(window, state, IsNew: true), station);
            else
                lacking.Add(window);
        }
        if (lacking.Count > 0)
            await FetchBatchAsync([.. lacking], station, isRepeat: true);
    }

    private void Settle(WindowResult result, StationProgress station)
    {
        store.Remember(result.Window, result.State);
        station.Results[result.Window] = result;
    }

    private void Fail(Window[] batch, StationProgress station, FdsnException error)
    {
        bool isRestricted = error.Failure == FdsnFailure.Forbidden;
        foreach (Window window in batch)
        {
            Settle(
                new(window, WindowState.Failed, IsNew: true, error.Message) { IsRestricted = isRestricted },
                station
            );
        }

        switch (error.Failure)
        {
            // Trying a wrong password again and again can get an account locked.
            case FdsnFailure.Unauthenticated:
            case FdsnFailure.NoService:
                _stopped ??= error.Message;
                break;
            case FdsnFailure.Unavailable:
                station.Abandoned = error.Message;
                break;
            case FdsnFailure.Broken:
                station.BrokenWindows++;
                if (station.BrokenWindows >= MaxBrokenWindows)
                    station.Abandoned = error.Message;
                break;
        }
    }

    /// <summary>How one station's windows have fared so far.</summary>
    private sealed class StationProgress
    {
        public Dictionary<Window, WindowResult> Results { get; } = [];

        /// <summary>Since the last good reply.</summary>
        public int BrokenWindows { get; set; }

        /// <summary>Why nothing more is asked for at this station; null while it still is.</summary>
        public string? Abandoned { get; set; }
    }
}
