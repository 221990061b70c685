namespace Moho.Workflow.Storage;

/// <summary>What is known of a stored result without reading it.</summary>
/// <param name="Digest">Of its value. Later results record it, so one that comes out the same outdates nothing.</param>
/// <param name="Files">The digest of each file that belongs to it, by its path within the survey.</param>
internal sealed record StoredResult(string Digest, Provenance Provenance, IReadOnlyDictionary<string, string> Files);

/// <summary>The table in which any step keeps its result, so that a new step needs no new file format.</summary>
internal sealed class ResultRows(Database database)
{
    /// <summary>Part of released formats: it never changes.</summary>
    public const string Schema = """
        CREATE TABLE results (
            step TEXT PRIMARY KEY, digest TEXT NOT NULL, procedure TEXT NOT NULL, inputs TEXT NOT NULL,
            files TEXT NOT NULL, value TEXT NOT NULL, samples BLOB NOT NULL)
        """;

    /// <summary>By step.</summary>
    public Dictionary<string, StoredResult> ReadAll() =>
        database
            .Query("SELECT step, digest, procedure, inputs, files FROM results", row =>
            {
                Provenance provenance = new(Procedure.Parse(row.GetString(2)), Digests(row.GetString(3)));
                return (row.GetString(0), new StoredResult(row.GetString(1), provenance, Digests(row.GetString(4))));
            })
            .ToDictionary();

    /// <summary>Null if the step's result is no longer the one with this digest.</summary>
    public T? Read<T>(string step, string digest, bool withSamples)
        where T : class =>
        database
            .Query(
                $"SELECT value, {(withSamples ? "samples" : "x''")} FROM results WHERE step = ?1 AND digest = ?2",
                row => StoredJson.Decode<T>(new(row.GetString(0), row.GetFieldValue<byte[]>(1))),
                step,
                digest
            )
            .FirstOrDefault();

    public void Save(string step, StoredResult result, StoredValue value) =>
        database.Execute(
            "REPLACE INTO results VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
            step,
            result.Digest,
            result.Provenance.Procedure.Json,
            StoredJson.Write(result.Provenance.Inputs),
            StoredJson.Write(result.Files),
            value.Json,
            value.Samples
        );

    public void Remove(string step) => database.Execute("DELETE FROM results WHERE step = ?1", step);

    private static Dictionary<string, string> Digests(string json) => StoredJson.Read<Dictionary<string, string>>(json);
}
