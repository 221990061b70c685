using System.Text.RegularExpressions;
using Moho.Formats.Events;
using Moho.Formats.Stations;

namespace Moho.Formats.Text;

/// <summary>Reads a text as a table of stations or of earthquakes, as <see cref="TableKinds"/> decides.</summary>
internal static partial class TableFormats
{
    /// <summary>Null if it has the columns of neither.</summary>
    public static FileContents? Read(InputFile file, string head)
    {
        if (Find(file, head) is not { } table)
            return null;

        string? whyNotStations = null;
        if (StationTable.Recognises(table))
        {
            whyNotStations = TableKinds.WhyNotStations(table);
            if (whyNotStations is null && !IsNamedEvents(table))
                return StationTable.Read(table);
        }

        bool couldBeEvents = EventTable.Recognises(table);
        if (couldBeEvents && TableKinds.WhyNotEvents(table) is { } whyNotEvents)
        {
            return Unused(
                $"{whyNotEvents}. If they are epicentres, call the columns event_latitude and event_longitude"
            );
        }
        return couldBeEvents
            ? EventTable.Read(table)
            : Unused($"{whyNotStations}. If it does describe the sensors, keep only the columns that do");
    }

    /// <summary>Earthquakes have codes and names too, and may have their times under "date".</summary>
    private static bool IsNamedEvents(Table table) =>
        !table.Has(StationTable.Station) && EventTable.Recognises(table) && !StationTable.HasElevations(table);

    private static FileContents Unused(string why) =>
        new("A list that Moho does not use") { Assumptions = [$"this table was not used, as {why}."] };

    /// <summary>The whole file is read only if it opens with such a table.</summary>
    private static Table? Find(InputFile file, string head)
    {
        static bool Recognises(Table table) => StationTable.Recognises(table) || EventTable.Recognises(table);

        string opening = TextFile.Opening(file, head);
        if (!NeededColumn().IsMatch(opening) || Table.Find(opening, Recognises) is null)
            return null;

        string text = TextFile.Read(file);
        if (text.AsSpan().Count('\n') > Limits.TableRows)
        {
            throw new BadFileException(
                $"The table has more than {Limits.TableRows:N0} lines. Keep only the rows that you need, or split it."
            );
        }
        return Table.Find(text, Recognises);
    }

    /// <summary>A quick test that spares most other text the search for a header.</summary>
    [GeneratedRegex("lat|evla|stla|azimuth|cmpaz|orientation", RegexOptions.IgnoreCase)]
    private static partial Regex NeededColumn();
}
