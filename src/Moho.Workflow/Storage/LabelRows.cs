using Microsoft.Data.Sqlite;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Storage;

/// <summary>Who or what gave a label.</summary>
/// <param name="Name">The path that was given to <c>--labels</c>, or a word.</param>
/// <param name="Digest">Of all the labels at that path, by which a copy is known under another name.</param>
internal sealed record LabelOrigin(string Name, string Digest)
{
    public static LabelOrigin ReviewPage { get; } = new("review", "");

    public bool IsSameAs(LabelOrigin other) => Name == other.Name || Digest == other.Digest;
}

/// <summary>A person's choice. It belongs to the earthquake, and so outlives every computation of its RF.</summary>
/// <param name="Keep">Null withdraws an earlier label.</param>
/// <param name="Origin">Null for a label of the first release, which did not record it.</param>
internal sealed record StoredLabel(Earthquake Event, bool? Keep, LabelOrigin? Origin);

/// <summary>A station's labels. They are only ever added, and the newest counts.</summary>
internal sealed class LabelRows(Database database)
{
    /// <summary>The oldest first.</summary>
    public List<StoredLabel> Read() => ReadNumbered().ConvertAll(row => row.Label);

    public void Add(IEnumerable<StoredLabel> labels) =>
        database.Transact(() =>
            database.ExecuteEach(
                """
                INSERT INTO labels (origin_ns, latitude, longitude, keep, source, source_digest)
                VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                """,
                labels.Select(label =>
                    (object?[])[.. Cells(label.Event), label.Keep, label.Origin?.Name, label.Origin?.Digest]
                )
            )
        );

    /// <summary>Has the labels follow earthquakes whose solutions a catalogue has revised.</summary>
    public void Move(IReadOnlyList<(Earthquake From, Earthquake To)> revisions)
    {
        if (revisions.Count == 0)
            return;
        List<object?[]> moved = [];
        foreach (var (id, label) in ReadNumbered())
        {
            if (revisions.FirstOrDefault(revision => revision.From.IsSameAs(label.Event)).To is { } revised)
                moved.Add([.. Cells(revised), id]);
        }

        database.ExecuteEach("UPDATE labels SET origin_ns = ?1, latitude = ?2, longitude = ?3 WHERE id = ?4", moved);
    }

    private static object?[] Cells(Earthquake quake) =>
        [quake.Origin.UnixNanoseconds, quake.Epicentre.Latitude, quake.Epicentre.Longitude];

    private static StoredLabel LabelIn(SqliteDataReader row)
    {
        Position epicentre = new(row.GetDouble(2), row.GetDouble(3));
        Earthquake quake = new(new(row.GetInt64(1)), epicentre, DepthKm: 0, Magnitude: null);
        bool? keep = row.IsDBNull(4) ? null : row.GetBoolean(4);
        return new(quake, keep, row.Text(5) is { } source ? new(source, row.GetString(6)) : null);
    }

    private List<(long Id, StoredLabel Label)> ReadNumbered() =>
        database.Query(
            "SELECT id, origin_ns, latitude, longitude, keep, source, source_digest FROM labels ORDER BY id",
            row => (row.GetInt64(0), LabelIn(row))
        );
}
