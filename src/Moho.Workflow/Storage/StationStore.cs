using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Storage;

/// <summary>
/// Enough of a station's file to tell which of its results hold. It is small, whatever the station's size.
/// </summary>
/// <param name="RfDigest">Of the site and the RFs.</param>
/// <param name="LabelCount">Labels are only added, so their number tells one state of them from another.</param>
/// <param name="RfProcedures">Each that made some of the RFs.</param>
/// <param name="Results">By step.</param>
internal sealed record StationHeader(
    StationId Station,
    string RfDigest,
    string SkippedDigest,
    long LabelCount,
    IReadOnlyList<Procedure> RfProcedures,
    IReadOnlyDictionary<string, StoredResult> Results
);

/// <summary>What an input changes at a station.</summary>
/// <param name="Site">Null leaves the stored one.</param>
/// <param name="Skipped">Replaces the stored rows.</param>
internal sealed record RfChanges(
    StationSite? Site,
    IReadOnlyList<StoredRf> Remove,
    IReadOnlyList<StoredRf> Add,
    IReadOnlyList<SkippedInput> Skipped
)
{
    /// <summary>Stored earthquakes for which the input has another solution.</summary>
    public IReadOnlyList<(Earthquake From, Earthquake To)> Revisions { get; init; } = [];
}

/// <summary>
/// One station's file, whose every save is one transaction. It holds outdated results too, so they are read through
/// <see cref="Pipeline.StationResults"/>.
/// </summary>
internal sealed class StationStore : IDisposable
{
    public StationStore(string path, StationId station)
    {
        Station = station;
        Database = new(path, StationSchema.Migrations);
        Rfs = new(Database);
        Labels = new(Database);
        Results = new(Database);
    }

    public StationId Station { get; }

    public Database Database { get; }

    public RfRows Rfs { get; }

    public LabelRows Labels { get; }

    public ResultRows Results { get; }

    /// <summary>Null if no record has said where the station is.</summary>
    public StationSite? ReadSite() =>
        Database
            .Query("SELECT latitude, longitude, elevation_m, sensor_depth_m FROM station", row => new StationSite(
                new(row.GetDouble(0), row.GetDouble(1)),
                row.Number(2),
                row.Number(3)
            ))
            .FirstOrDefault();

    public StationHeader ReadHeader()
    {
        var (rfDigest, skippedDigest, labelCount) = Database.Query(
            "SELECT (SELECT rfs FROM digests), (SELECT skipped FROM digests), count(*) FROM labels",
            row => (row.Text(0) ?? "", row.Text(1) ?? "", row.GetInt64(2))
        )[0];
        return new(Station, rfDigest, skippedDigest, labelCount, [.. Rfs.ReadProcedures().Values], Results.ReadAll());
    }

    public List<SkippedInput> ReadSkipped() =>
        Database.Query("SELECT source, origin_ns, cause, reason FROM skipped ORDER BY rowid", row =>
        {
            Instant? origin = row.IsDBNull(1) ? null : new Instant(row.GetInt64(1));
            Skipped why = new(Names.Parse<SkipCause>(row.GetString(2)), row.GetString(3));
            return new SkippedInput(row.GetString(0), Station, origin, why);
        });

    public void SaveRfs(RfChanges changes) =>
        Database.Transact(() =>
        {
            if (changes.Site is { } site)
                SaveSite(site);
            Rfs.Replace(changes.Remove, changes.Add);
            Labels.Move(changes.Revisions);
            SaveSkipped(changes.Skipped);
            SaveDigests();
        });

    /// <summary>Digests of what is there now, so that a header can be read without reading that.</summary>
    public void SaveDigests()
    {
        StationSite? site = ReadSite();
        string place = $"{site?.Position.Latitude} {site?.Position.Longitude} {site?.ElevationM} {site?.SensorDepthM}";
        IEnumerable<string> skipped = ReadSkipped().Select(row => $"{row.Source} {row.EventTime} {row.Why}");
        Database.Execute(
            "REPLACE INTO digests VALUES (1, ?1, ?2)",
            Fingerprint.Of(Rfs.ReadFingerprints().Append(place)),
            Fingerprint.Of(skipped)
        );
    }

    public void Dispose() => Database.Dispose();

    private void SaveSite(StationSite site) =>
        Database.Execute(
            "REPLACE INTO station VALUES (1, ?1, ?2, ?3, ?4)",
            site.Position.Latitude,
            site.Position.Longitude,
            site.ElevationM,
            site.SensorDepthM
        );

    private void SaveSkipped(IReadOnlyList<SkippedInput> rows)
    {
        static object?[] Cells(SkippedInput row) =>
            [row.Source, row.EventTime?.UnixNanoseconds, Names.Word(row.Why.Cause), row.Why.Reason];

        Database.Execute("DELETE FROM skipped");
        Database.ExecuteEach("INSERT INTO skipped VALUES (?1, ?2, ?3, ?4)", rows.Select(Cells));
    }
}
