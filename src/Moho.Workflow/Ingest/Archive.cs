using Moho.Formats.Sac;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>The input as its headers describe it: the events, the inventory, and each station's traces.</summary>
internal sealed class Archive
{
    /// <summary>The FDSN's code for data that belong to no registered network.</summary>
    private const string NoNetwork = "XX";

    private readonly InputIndex _index;
    private readonly ILookup<StationId, (StationId Station, int Traces)> _inHeaders;

    public Archive(InputIndex index)
    {
        _index = index;
        var batches = index.Batches;
        Catalogue = new(batches.SelectMany(entry => entry.Batch.Events));
        Inventory = new(
            [.. batches.SelectMany(entry => entry.Batch.Channels)],
            batches.Sum(entry => entry.Preferred ? entry.Batch.Channels.Count : 0)
        );
        Skipped = [.. batches.SelectMany(entry => entry.Batch.Skipped).Distinct()];
        Assumptions = [.. batches.SelectMany(entry => entry.Batch.Assumptions)];

        // A header without a network belongs to the only station with that code, if there is just one.
        var stations = index.Stations;
        ILookup<string, string> networks = stations
            .Where(entry => entry.Station.Network != "")
            .ToLookup(entry => entry.Station.Code, entry => entry.Station.Network);
        _inHeaders = stations.ToLookup(entry =>
            entry.Station is { Network: "" } bare
                ? bare with
                {
                    Network = Inventory.NetworkOf(bare.Code)
                        ?? (networks[bare.Code].ToList() is [var only] ? only : NoNetwork),
                }
                : entry.Station
        );
        Stations = [.. _inHeaders.Select(station => station.Key).Order()];
    }

    public IReadOnlyList<StationId> Stations { get; }
    public Catalogue Catalogue { get; }
    public Inventory Inventory { get; }

    /// <summary>Files, and rows of files, that belong to no station.</summary>
    public IReadOnlyList<SkippedInput> Skipped { get; }

    /// <summary>What had to be guessed about event and station files.</summary>
    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>For a command that has no survey to keep an index in.</summary>
    public static Archive Scan(Inputs inputs, RunContext run) =>
        new(InputIndex.Build(inputs, RfDialect.Auto, null, run));

    public int TraceCount(StationId station) => _inHeaders[station].Sum(entry => entry.Traces);

    public ArchivedTrace[] TracesOf(StationId station) =>
        [
            .. _inHeaders[station]
                .SelectMany(entry => _index.TracesOf(entry.Station))
                .Select(trace =>
                    trace.Channel.Station == station
                        ? trace
                        : trace with
                        {
                            Channel = trace.Channel with { Station = station },
                        }
                ),
        ];
}
