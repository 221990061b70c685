using System.Net;
using Moho.Formats;
using Moho.Formats.Fdsn;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Fetching;

/// <summary>What a fetch came to. Counts are of windows: one for each earthquake at each station.</summary>
/// <param name="Gaps">Every window that is not whole, also listed in the file <paramref name="GapsPath"/>.</param>
internal sealed record FetchSummary(
    int Stations,
    int Earthquakes,
    int Wanted,
    int Fetched,
    int AlreadyThere,
    IReadOnlyList<WindowResult> Gaps,
    string GapsPath
);

/// <summary>Stations, then earthquakes, then the window around each P.</summary>
internal sealed class FetchJob(FetchRequest request, MohoSettings settings, RunContext run)
{
    /// <summary>No digital record is older, though some inventories claim to be.</summary>
    private static readonly Instant FirstRecords = Instant.From(new DateTime(1960, 1, 1));

    private readonly WindowPlanner _planner = new(request, settings);

    public FetchSummary Run(string root)
    {
        using FetchFolder folder = new(root);
        using FdsnClient service = Client(request.Service, request.Credential);
        using FdsnClient eventService = Client(request.EventService, credential: null);
        MetadataFetcher metadata = new(request, folder, run);

        List<ChannelEpoch> epochs = metadata.ChannelsAsync(service).GetAwaiter().GetResult();
        if (epochs.Count == 0)
            throw new MohoException("No channel is left to ask for.");
        ChannelEpoch[][] stations = ByStation(epochs);
        string catalogue =
            request.EventFiles.Count > 0 ? string.Join(", ", request.EventFiles) : request.EventService.Name;
        run.Log.Note(
            $"{Names.Count(stations.Length, "station")} at {request.Service.Name}. Earthquakes come from {catalogue}."
        );

        EventQuery wanted = WhileRunning(epochs);
        List<Earthquake> earthquakes = metadata.EarthquakesAsync(eventService, wanted).GetAwaiter().GetResult();
        if (earthquakes.Count == 0)
            throw NoEarthquake(wanted);

        StationTally[] tallies = FetchRecords(stations, earthquakes, folder, service);
        FetchSummary summary = new(
            Stations: tallies.Count(tally => tally.Wanted > 0),
            Earthquakes: earthquakes.Count,
            Wanted: tallies.Sum(tally => tally.Wanted),
            Fetched: tallies.Sum(tally => tally.Fetched),
            AlreadyThere: tallies.Sum(tally => tally.AlreadyThere),
            Gaps: [.. tallies.SelectMany(tally => tally.Gaps)],
            folder.GapsPath
        );
        if (summary.Wanted == 0)
            throw NoWindow(earthquakes.Count);
        if (!request.DryRun)
            AtomicFile.WriteText(folder.GapsPath, output => WriteGaps(output, summary.Gaps));
        return summary;
    }

    private FdsnClient Client(DataCentre centre, NetworkCredential? credential) =>
        new(centre, credential, request.Retry, reason => run.Log.Note($"{reason} Trying again."));

    private static ChannelEpoch[][] ByStation(List<ChannelEpoch> epochs)
    {
        var stations = epochs.GroupBy(epoch => epoch.Channel.Station).OrderBy(station => station.Key);
        return [.. stations.Select(station => station.ToArray())];
    }

    /// <summary>The earthquakes of the wanted dates on which any of the channels was running.</summary>
    private EventQuery WhileRunning(List<ChannelEpoch> epochs)
    {
        EventQuery wanted = new(
            request.Stations.Start ?? FirstRecords,
            request.Stations.End,
            settings.Events.MinMagnitude,
            request.MaxMagnitude
        );
        return wanted.Within(epochs.Min(epoch => epoch.Start), epochs.Max(epoch => epoch.End));
    }

    private StationTally[] FetchRecords(
        ChannelEpoch[][] stations,
        List<Earthquake> earthquakes,
        FetchFolder folder,
        FdsnClient service
    )
    {
        WindowStore store = new(folder, request, settings.Records);
        WaveformFetcher fetcher = new(service, store, run.Cancellation);
        async Task<StationTally> FetchStationAsync(ChannelEpoch[] epochs)
        {
            List<Window[]> plan = _planner.Plan(epochs, earthquakes);
            if (request.DryRun)
                return StationTally.OfPlan(plan, store);
            FetchFolder.RemoveUnfinished(folder.FolderOf(epochs[0].Channel.Station));
            return StationTally.Of(await fetcher.FetchAsync(plan));
        }

        var tallies = new StationTally[stations.Length];
        ParallelOptions options = new()
        {
            MaxDegreeOfParallelism = request.Connections,
            CancellationToken = run.Cancellation,
        };
        run.Log.Track("Fetching records", stations.Length, step =>
        {
            Task all = Parallel.ForAsync(0, stations.Length, options, async (i, _) =>
            {
                tallies[i] = await FetchStationAsync(stations[i]);
                step();
            });
            all.GetAwaiter().GetResult();
        });
        return tallies;
    }

    private static MohoException NoEarthquake(EventQuery wanted) =>
        new(
            $"No earthquake of the wanted magnitude ({wanted.MinMagnitude} or more) is listed "
                + $"from {wanted.Start} to {wanted.End}, when the stations were running."
        );

    private MohoException NoWindow(int earthquakeCount) =>
        new(
            $"None of the {Names.Count(earthquakeCount, "earthquake")} is "
                + $"{settings.Events.MinDistanceDeg} to {settings.Events.MaxDistanceDeg} deg "
                + "from a station that then had a three-component sensor. Widen the dates, distances or channels."
        );

    private static void WriteGaps(TextWriter output, IReadOnlyList<WindowResult> gaps)
    {
        using CsvWriter csv = new(output, "station", "event_time", "sensor", "state", "reason");
        foreach (var (window, state, _, reason) in gaps)
            csv.Row($"{window.Station}", $"{window.Origin}", window.Sensor, Names.Word(state), reason);
    }

    /// <summary>One station's part of the summary.</summary>
    private sealed record StationTally(int Wanted, int Fetched, int AlreadyThere, WindowResult[] Gaps)
    {
        public static StationTally Of(WindowResult[] results)
        {
            WindowResult[] whole = Array.FindAll(results, result => result.State == WindowState.Whole);
            WindowResult[] gaps = Array.FindAll(results, result => result.State != WindowState.Whole);
            int fetched = whole.Count(result => result.IsNew);
            return new(results.Length, fetched, AlreadyThere: whole.Length - fetched, gaps);
        }

        /// <summary>For a dry run.</summary>
        public static StationTally OfPlan(List<Window[]> plan, WindowStore store)
        {
            int alreadyThere = plan.Count(choices => choices.Any(window => store.Known(window) == WindowState.Whole));
            return new(plan.Count, Fetched: 0, alreadyThere, Gaps: []);
        }
    }
}
