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

    /// <summary>For the stations that are one of several sites of a code.</summary>
    private readonly Dictionary<StationId, Site> _sites = [];

    private readonly List<string> _assumptions;

    /// <param name="known">The stations that a survey already has. They keep their spelling.</param>
    public Archive(InputIndex index, IEnumerable<StationId>? known = null)
    {
        _index = index;
        List<(IndexBatch Batch, bool Preferred)> entries = index.Batches;
        List<IndexBatch> batches = entries.ConvertAll(entry => entry.Batch);
        int preferredEpochs = entries.Where(entry => entry.Preferred).Sum(entry => entry.Batch.Channels.Count);
        Catalogue = new(batches.SelectMany(batch => batch.Events));
        Inventory = new([.. batches.SelectMany(batch => batch.Channels)], preferredEpochs);
        Skipped = [.. batches.SelectMany(batch => batch.Skipped).Distinct()];
        _assumptions = [.. batches.SelectMany(batch => batch.Assumptions)];

        _inHeaders = ByFullName(index.Stations, known ?? []);
        foreach (StationId station in _inHeaders.Select(names => names.Key).Order())
            SplitIntoSites(station);
        Stations = [.. _inHeaders.Select(names => names.Key).Union(_sites.Keys).Order()];
    }

    public IReadOnlyList<StationId> Stations { get; }
    public Catalogue Catalogue { get; }
    public Inventory Inventory { get; }

    /// <summary>Files, and rows of files, that belong to no station.</summary>
    public IReadOnlyList<SkippedInput> Skipped { get; }

    /// <summary>What had to be guessed about event and station files.</summary>
    public IReadOnlyList<string> Assumptions => _assumptions;

    /// <summary>For a command that has no survey to keep an index in.</summary>
    public static Archive Scan(Inputs inputs, RunContext run) =>
        new(InputIndex.Build(inputs, RfDialect.Auto, null, run));

    public int TraceCount(StationId station) =>
        _sites.ContainsKey(station) ? TracesOf(station).Length : _inHeaders[station].Sum(entry => entry.Traces);

    public ArchivedTrace[] TracesOf(StationId station)
    {
        if (!_sites.TryGetValue(station, out Site? site))
            return TracesUnder(station);
        return [.. site.All.At(site.Index, TracesUnder(site.Station)).Select(trace => trace.At(station))];
    }

    private static string InCapitals(StationId station) => station.ToString().ToUpperInvariant();

    /// <summary>
    /// Names that differ only in letter case are one station. It is spelt as in the survey, or else as the headers
    /// have it, with capitals if they differ.
    /// </summary>
    private ILookup<StationId, IndexedStation> ByFullName(List<IndexedStation> stations, IEnumerable<StationId> known)
    {
        ILookup<string, string> networksByCode = stations
            .Where(entry => entry.Station.Network != "")
            .ToLookup(entry => entry.Station.Code, entry => entry.Station.Network, StringComparer.OrdinalIgnoreCase);
        StationId FullName(IndexedStation entry) => WithNetwork(entry.Station, networksByCode);

        ILookup<string, StationId> spellings = known
            .Order()
            .Concat(stations.Select(FullName).Order())
            .ToLookup(InCapitals);
        return stations.ToLookup(entry => spellings[InCapitals(FullName(entry))].First());
    }

    private ArchivedTrace[] TracesUnder(StationId station)
    {
        var traces = _inHeaders[station].SelectMany(entry => _index.TracesOf(entry.Station));
        return [.. traces.Select(trace => trace.At(station))];
    }

    /// <summary>The first site keeps the station's name, and the others gain -2, -3 and so on.</summary>
    private void SplitIntoSites(StationId station)
    {
        if (StationSites.Find(Inventory, station, TracesUnder(station)) is not { } sites)
            return;

        IEnumerable<StationId> further = Enumerable
            .Range(2, sites.Places.Count + _inHeaders.Count)
            .Select(number => station with { Code = $"{station.Code}-{number}" })
            .Where(name => !_inHeaders.Contains(name));
        StationId[] names = [station, .. further.Take(sites.Places.Count - 1)];
        foreach (var (index, name) in names.Index())
        {
            _sites.Add(name, new(station, sites, index));
            Inventory.AddSite(name, station);
        }

        var places = names.Zip(sites.Places, (name, place) => $"{name} at {StationSites.Describe(place)}");
        _assumptions.Add(
            $"{station} has records from {names.Length} places, so each became a station: {string.Join("; ", places)}."
        );
    }

    /// <summary>A header without a network belongs to the only station with that code, if there is just one.</summary>
    private StationId WithNetwork(StationId station, ILookup<string, string> networksByCode)
    {
        if (station.Network != "")
            return station;
        List<string> networks = [.. networksByCode[station.Code].Distinct(StringComparer.OrdinalIgnoreCase)];
        string inOtherHeaders = networks.Count == 1 ? networks[0] : NoNetwork;
        return station with { Network = Inventory.NetworkOf(station.Code) ?? inOtherHeaders };
    }

    /// <summary>One of the places at which a station of the headers has records.</summary>
    private sealed record Site(StationId Station, StationSites All, int Index);
}
