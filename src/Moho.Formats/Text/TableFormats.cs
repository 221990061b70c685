using Moho.Formats.Events;
using Moho.Formats.Stations;

namespace Moho.Formats.Text;

/// <summary>Decides whether a text is a table of stations or of earthquakes.</summary>
internal static class TableFormats
{
    /// <summary>Null if it is neither.</summary>
    public static FileContents? Read(InputFile file, string head)
    {
        if (Find(file, head, StationTable.Recognises) is { } stations)
            return StationTable.Read(stations);
        if (Find(file, head, EventTable.Recognises) is { } events)
            return EventTable.Read(events);
        return null;
    }

    /// <summary>The whole file is read only if its head holds such a table.</summary>
    private static Table? Find(InputFile file, string head, Func<Table, bool> recognises) =>
        Table.Find(head, recognises) is null ? null : Table.Find(TextFile.Decode(file.ReadAll()), recognises);
}
