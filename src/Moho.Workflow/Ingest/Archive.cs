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

    /// <summary>Under each station's full name, the names that its headers give it.</summary>
    private readonly ILookup<StationId, IndexedStation> _inHeaders;

    public Archive(InputIndex index)
    {
        _index = index;
        List<(IndexBatch Batch, bool Preferred)> entries = index.Batches;
        List<IndexBatch> batches = entries.ConvertAll(entry => entry.Batch);
        int preferredEpochs = entries.Where(entry => entry.Preferred).Sum(entry => entry.Batch.Channels.Count);
        Catalogue = new(batches.SelectMany(batch => batch.Events));
        Inventory = new([.. batches.SelectMany(batch => batch.Channels)], preferredEpochs);
        Skipped = [.. batches.SelectMany(batch => batch.Skipped).Distinct()];
        Assumptions = [.. batches.SelectMany(batch => batch.Assumptions)];

        List<IndexedStation> stations = index.Stations;
        ILookup<string, string> networksByCode = stations
            .Where(entry => entry.Station.Network != "")
            .ToLookup(entry => entry.Station.Code, entry => entry.Station.Network);
        _inHeaders = stations.ToLookup(entry => WithNetwork(entry.Station, networksByCode));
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

    public ArchivedTrace[] TracesOf(StationId station)
    {
        var traces = _inHeaders[station].SelectMany(entry => _index.TracesOf(entry.Station));
        return [.. traces.Select(trace => trace.At(station))];
    }

    /// <summary>A header without a network belongs to the only station with that code, if there is just one.</summary>
    private StationId WithNetwork(StationId station, ILookup<string, string> networksByCode)
    {
        if (station.Network != "")
            return station;
        List<string> networks = [.. networksByCode[station.Code]];
        string inOtherHeaders = networks.Count == 1 ? networks[0] : NoNetwork;
        return station with { Network = Inventory.NetworkOf(station.Code) ?? inOtherHeaders };
    }
}
