using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Formats.Fdsn;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Fetching;

/// <summary>Counts are of windows: one for each earthquake at each station.</summary>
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

    private readonly TravelTimes _times = new(EarthModelFile.Load(settings.Events.EarthModel));

    public FetchSummary Run(string root)
    {
        using FetchFolder folder = new(root);
        using FdsnClient service = Client(request.Service, request.Credential),
            eventService = Client(request.EventService, null);
        MetadataFetcher metadata = new(request, folder, run);
        List<ChannelEpoch> epochs = metadata.ChannelsAsync(service).GetAwaiter().GetResult();
        if (epochs.Count == 0)
            throw new MohoException("No channel is left to ask for.");

        EventQuery span = new(
            new[] { request.Stations.Start ?? FirstRecords, epochs.Min(epoch => epoch.Start) }.Max(),
            new[] { request.Stations.End, epochs.Max(epoch => epoch.End) }.Min(),
            settings.Events.MinMagnitude,
            request.MaxMagnitude
        );
        ChannelEpoch[][] stations =
        [
            .. epochs
                .GroupBy(epoch => epoch.Channel.Station)
                .OrderBy(station => station.Key)
                .Select(station => station.ToArray()),
        ];
        run.Log.Note(
            $"{Names.Count(stations.Length, "station")} at {service.Centre.Name}. Earthquakes come from {(request.EventFiles.Count > 0 ? string.Join(", ", request.EventFiles) : eventService.Centre.Name)}."
        );
        List<Earthquake> earthquakes = metadata.EarthquakesAsync(eventService, span).GetAwaiter().GetResult();
        if (earthquakes.Count == 0)
        {
            throw new MohoException(
                $"No earthquake of the wanted magnitude ({span.MinMagnitude} or more) is listed from {span.Start} to {span.End}, when the stations were running."
            );
        }

        WindowStore store = new(folder, request, settings.Records);
        WaveformFetcher fetcher = new(service, store, run.Cancellation);
        var parts = new FetchSummary[stations.Length];
        run.Log.Track("Fetching records", stations.Length, step => Parallel
                .ForAsync(
                    0,
                    stations.Length,
                    new ParallelOptions
                    {
                        MaxDegreeOfParallelism = request.Connections,
                        CancellationToken = run.Cancellation,
                    },
                    async (i, _) =>
                    {
                        parts[i] = await StationAsync(stations[i], earthquakes, folder, store, fetcher);
                        step();
                    }
                )
                .GetAwaiter()
                .GetResult());

        FetchSummary summary = new(
            parts.Sum(part => part.Stations),
            earthquakes.Count,
            parts.Sum(part => part.Wanted),
            parts.Sum(part => part.Fetched),
            parts.Sum(part => part.AlreadyThere),
            [.. parts.SelectMany(part => part.Gaps)],
            folder.GapsPath
        );
        if (summary.Wanted == 0)
        {
            throw new MohoException(
                $"None of the {Names.Count(earthquakes.Count, "earthquake")} is {settings.Events.MinDistanceDeg} to {settings.Events.MaxDistanceDeg} deg "
                    + "from a station that then had a three-component sensor. Widen the dates, distances or channels."
            );
        }

        if (!request.DryRun)
            AtomicFile.WriteText(folder.GapsPath, output => WriteGaps(output, summary.Gaps));
        return summary;
    }

    private static void WriteGaps(TextWriter output, IReadOnlyList<WindowResult> gaps)
    {
        using CsvWriter csv = new(output, "station", "event_time", "sensor", "state", "reason");
        foreach (var (window, state, _, reason) in gaps)
            csv.Row($"{window.Station}", $"{window.Origin}", window.Sensor, Names.Word(state), reason);
    }

    private async Task<FetchSummary> StationAsync(
        ChannelEpoch[] epochs,
        List<Earthquake> earthquakes,
        FetchFolder folder,
        WindowStore store,
        WaveformFetcher fetcher
    )
    {
        List<Window[]> plan = Window.Plan(epochs, earthquakes, _times, request, settings);
        FetchSummary summary = new(Math.Min(1, plan.Count), earthquakes.Count, plan.Count, 0, 0, [], folder.GapsPath);
        if (request.DryRun)
        {
            return summary with
            {
                AlreadyThere = plan.Count(choices => choices.Any(window => store.Known(window) == WindowState.Whole)),
            };
        }

        FetchFolder.RemoveUnfinished(folder.FolderOf(epochs[0].Channel.Station));
        ILookup<bool, WindowResult> byWhole = (await fetcher.FetchAsync(plan)).ToLookup(result =>
            result.State == WindowState.Whole
        );
        return summary with
        {
            Fetched = byWhole[true].Count(result => result.IsNew),
            AlreadyThere = byWhole[true].Count(result => !result.IsNew),
            Gaps = [.. byWhole[false]],
        };
    }

    private FdsnClient Client(DataCentre centre, System.Net.NetworkCredential? credential) =>
        new(centre, credential, request.Patience, reason => run.Log.Note($"{reason} Trying again."));
}
