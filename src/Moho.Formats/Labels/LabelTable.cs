using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Labels;

/// <summary>
/// Somebody's choice about one RF, which is known by its station and origin time, by its file, or by both.
/// </summary>
internal sealed record Label(StationId? Station, Instant? Origin, string? File, bool Keep);

/// <summary>
/// Labels under a header: <c>station,event_time,keep</c>, or <c>file,keep</c>. A row with no choice is passed over.
/// </summary>
internal static class LabelTable
{
    // The names that each column may have.
    private static readonly string[] Keep = ["keep", "label", "good", "accept", "accepted", "selected"];
    private static readonly string[] Time = ["event_time", "origin_time", "time", "origin", "event"];
    private static readonly string[] File = ["file", "file_name", "path", "source"];

    public static bool Recognises(Table table) => table.Has(Keep) && (ByEvent(table) || table.Has(File));

    /// <exception cref="BadFileException">A row cannot be read. Half of somebody's labels would be worse than
    /// none.</exception>
    public static List<Label> Read(Table table)
    {
        var (labels, problems) = table.Read(row => ReadRow(table, row));
        if (problems.Count > 0)
            throw new BadFileException(problems[0]);
        return [.. labels.OfType<Label>()];
    }

    private static Label? ReadRow(Table table, TableRow row)
    {
        if (row[Keep].Truth() is not { } keep)
            return null;
        if (!ByEvent(table))
        {
            StationId? station = table.Has(StationTable.Station) ? StationTable.IdOf(row) : null;
            return new(station, Origin: null, row[File].Code, keep);
        }
        if (!TimeText.HasSeconds(row[Time]))
        {
            throw new BadFileException(
                $"event_time '{row[Time].Text}' has no seconds. A spreadsheet may have dropped them."
            );
        }
        return new(StationTable.IdOf(row), row[Time].RequiredTime(), File: null, keep);
    }

    private static bool ByEvent(Table table) => table.Has(StationTable.Station) && table.Has(Time);
}
