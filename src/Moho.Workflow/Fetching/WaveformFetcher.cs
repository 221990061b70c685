using Moho.Formats.Fdsn;
using Moho.Formats.MiniSeed;

namespace Moho.Workflow.Fetching;

/// <summary>What became of one earthquake at one station.</summary>
/// <param name="IsNew">Whether it was asked for in this run.</param>
internal sealed record WindowResult(Window Window, WindowState State, bool IsNew, string Reason = "");

/// <summary>Fetches stations' windows in bulk, each station over one connection. It halves a request that fails, so that one bad window costs no other.</summary>
internal sealed class WaveformFetcher(FdsnClient client, WindowStore store, CancellationToken cancellation)
{
    private const int WindowsAtOnce = 50;

    /// <summary>Failures in a row after which the rest is left for a later run, rather than wait out every retry of a service that is down.</summary>
    private const int MaxBrokenWindows = 5,
        MaxAbandonedStations = 3;

    private int _windowsAtOnce = WindowsAtOnce,
        _abandonedStations;

    /// <summary>Once set, nothing more is asked of the service.</summary>
    private volatile string? _stopped;

    /// <summary>Asks for each earthquake's preferred sensor, then for the next wherever that gave no whole window.</summary>
    public async Task<WindowResult[]> FetchAsync(List<Window[]> plan)
    {
        Progress station = new();
        var best = new WindowResult[plan.Count];
        List<int> open = [.. Enumerable.Range(0, plan.Count)];
        for (int choice = 0; open.Count > 0; choice++)
        {
            List<Window> missing = [];
            foreach (Window window in open.Select(i => plan[i][choice]))
            {
                if (store.Known(window) is { } state)
                    station.Results[window] = new(window, state, IsNew: false);
                else
                    missing.Add(window);
            }

            // Those that failed before go last, or they could make every run give up before it reached the others.
            foreach (
                Window[] batch in missing
                    .GroupBy(store.FailedBefore)
                    .OrderBy(group => group.Key)
                    .SelectMany(group => group.Chunk(WindowsAtOnce))
            )
            {
                await FetchAsync(batch, station);
            }
            foreach (int i in open)
            {
                if (
                    station.Results[plan[i][choice]] is var result
                    && (choice == 0 || result.State < best[i].State || result.State == WindowState.Failed)
                )
                {
                    best[i] = result;
                }
            }

            open.RemoveAll(i =>
                best[i].State is WindowState.Whole or WindowState.Failed || choice + 1 == plan[i].Length
            );
        }

        if (station.Abandoned is { } reason && Interlocked.Increment(ref _abandonedStations) >= MaxAbandonedStations)
            _stopped ??= reason;
        return best;
    }

    private async Task FetchAsync(Window[] batch, Progress station, bool isRepeat = false)
    {
        if ((_stopped ?? station.Abandoned) is { } reason)
        {
            Array.ForEach(batch, window =>
                station.Results[window] = new(
                    window,
                    WindowState.Failed,
                    IsNew: true,
                    $"Not asked for, after this: {reason}"
                )
            );
            return;
        }

        try
        {
            if (batch.Length <= _windowsAtOnce)
            {
                IReadOnlyList<RawRecord> reply = await client.WaveformsAsync(
                    [.. batch.SelectMany(window => window.Lines)],
                    canSplit: batch.Length > 1,
                    cancellation
                );
                station.BrokenWindows = _abandonedStations = 0;

                // A reply that ends between two records looks whole, so what it lacks is believed only when asked for again.
                bool isFinal = isRepeat || reply.Count == 0;
                ILookup<bool, WindowResult> bySettled = batch
                    .Select(window => new WindowResult(window, store.Save(window, reply), IsNew: true))
                    .ToLookup(result => isFinal || result.State == WindowState.Whole);
                foreach (WindowResult result in bySettled[true])
                    Settle(result, station);
                if (bySettled.Contains(false))
                    await FetchAsync([.. bySettled[false].Select(result => result.Window)], station, isRepeat: true);
                return;
            }
        }
        catch (FdsnException error)
            when (batch.Length > 1
                && error.Failure is FdsnFailure.TooLarge or FdsnFailure.Rejected or FdsnFailure.Broken
            )
        {
            if (error.Failure == FdsnFailure.TooLarge)
                _windowsAtOnce = Math.Min(_windowsAtOnce, (batch.Length + 1) / 2);
        }
        catch (FdsnException error)
        {
            Fail(batch, station, error);
            return;
        }

        foreach (Window[] part in batch.Chunk(Math.Min(_windowsAtOnce, (batch.Length + 1) / 2)))
            await FetchAsync(part, station, isRepeat);
    }

    private void Settle(WindowResult result, Progress station)
    {
        store.Remember(result.Window, result.State);
        station.Results[result.Window] = result;
    }

    private void Fail(Window[] batch, Progress station, FdsnException error)
    {
        Array.ForEach(batch, window => Settle(new(window, WindowState.Failed, IsNew: true, error.Message), station));

        // Trying a wrong password again and again can get an account locked.
        if (
            error.Failure == FdsnFailure.NoService
            || (error.Failure == FdsnFailure.Unauthenticated && client.HasAccount)
        )
        {
            _stopped ??= error.Message;
        }
        else if (
            error.Failure == FdsnFailure.Unavailable
            || (error.Failure == FdsnFailure.Broken && ++station.BrokenWindows >= MaxBrokenWindows)
        )
        {
            station.Abandoned = error.Message;
        }
    }

    private sealed class Progress
    {
        public Dictionary<Window, WindowResult> Results { get; } = [];
        public int BrokenWindows { get; set; }
        public string? Abandoned { get; set; }
    }
}
