using Moho.Seismology.Records;

namespace Moho.Workflow.Storage;

/// <summary>Enough of the survey's own file to tell which of its results hold.</summary>
/// <param name="StagesInUse">The stages that the survey has been asked to run, at any time.</param>
/// <param name="Results">By step.</param>
/// <param name="PartDigests">Of the stations' parts in those results.</param>
internal sealed record SurveyHeader(
    IReadOnlySet<string> StagesInUse,
    IReadOnlyDictionary<string, StoredResult> Results,
    IReadOnlyDictionary<(string Step, string Station), string> PartDigests
)
{
    public static SurveyHeader Empty { get; } =
        new(new HashSet<string>(), new Dictionary<string, StoredResult>(), new Dictionary<(string, string), string>());
}

/// <summary>
/// <c>survey.sqlite</c>, which holds the results of the steps that work across the array. Only a process that has the
/// survey to itself writes to it.
/// </summary>
internal sealed class SurveyStore : IDisposable
{
    /// <summary>Released entries never change: a new format version is a new entry.</summary>
    private static readonly string[] Migrations =
    [
        $"""
            CREATE TABLE stages (name TEXT PRIMARY KEY);
            CREATE TABLE parts (
                step TEXT NOT NULL, station TEXT NOT NULL, digest TEXT NOT NULL, value TEXT NOT NULL,
                samples BLOB NOT NULL, PRIMARY KEY (step, station));
            {ResultRows.Schema}
            """,
    ];

    private readonly Database _database;

    public SurveyStore(string path)
    {
        _database = new(path, Migrations);
        Results = new(_database);
    }

    public ResultRows Results { get; }

    public SurveyHeader ReadHeader()
    {
        List<string> stages = _database.Query("SELECT name FROM stages", row => row.GetString(0));
        var parts = _database.Query("SELECT step, station, digest FROM parts", row =>
            ((row.GetString(0), row.GetString(1)), row.GetString(2))
        );
        return new(stages.ToHashSet(), Results.ReadAll(), parts.ToDictionary());
    }

    public void MarkInUse(IEnumerable<string> stages) =>
        _database.Transact(() =>
            _database.ExecuteEach("REPLACE INTO stages VALUES (?1)", stages.Select(name => new object[] { name }))
        );

    public T? ReadPart<T>(string step, StationId station)
        where T : class =>
        _database
            .Query(
                "SELECT value, samples FROM parts WHERE step = ?1 AND station = ?2",
                row => StoredJson.Decode<T>(new(row.GetString(0), row.GetFieldValue<byte[]>(1))),
                step,
                station.ToString()
            )
            .FirstOrDefault();

    public void Save(
        string step,
        StoredResult result,
        StoredValue whole,
        IEnumerable<(StationId Station, StoredValue Value)> parts
    ) =>
        _database.Transact(() =>
        {
            Remove(step);
            Results.Save(step, result, whole);
            _database.ExecuteEach(
                "INSERT INTO parts VALUES (?1, ?2, ?3, ?4, ?5)",
                parts.Select(part =>
                    new object[] { step, $"{part.Station}", part.Value.Digest(), part.Value.Json, part.Value.Samples }
                )
            );
        });

    public void Remove(string step) =>
        _database.Transact(() =>
        {
            Results.Remove(step);
            _database.Execute("DELETE FROM parts WHERE step = ?1", step);
        });

    public void Dispose() => _database.Dispose();
}
