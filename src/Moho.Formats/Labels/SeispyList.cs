using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Formats.Labels;

/// <summary>
/// seispy's <c>finallist.dat</c>: the RFs of one station's folder that were kept, one a line, with no header.
/// </summary>
internal static partial class SeispyList
{
    public const string Suffix = "finallist.dat";

    public static bool Recognises(string head) => Row().IsMatch(head);

    /// <summary>The origin time as seispy spells it in the list and in file names.</summary>
    public static string EventName(Instant origin)
    {
        DateTime time = origin.ToDateTime();
        return $"{time:yyyy}.{time.DayOfYear:000}.{time:HH.mm.ss}";
    }

    /// <summary>The origin time with which a line or a file's name begins, if it is one of seispy's.</summary>
    public static Instant? OriginIn(string text)
    {
        Match name = Name().Match(text);
        if (!name.Success)
            return null;
        int[] parts = Array.ConvertAll(name.Value.Trim().Split('.'), int.Parse);
        return Instant.FromDayOfYear(parts[0], parts[1], parts[2], parts[3], parts[4], nanoseconds: 0);
    }

    public static List<Instant> Read(string text)
    {
        List<Instant> origins = [];
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (string.IsNullOrWhiteSpace(line) || line.TrimStart().StartsWith('#'))
                continue;
            if (OriginIn(line) is not { } origin)
            {
                throw new BadFileException(
                    $"Line {index + 1} does not begin with an event's time, as YYYY.JJJ.HH.MM.SS."
                );
            }
            origins.Add(origin);
        }
        return origins;
    }

    public static void Write(string path, IEnumerable<(Earthquake Event, ReceiverFunction Rf)> rows) =>
        AtomicFile.WriteText(path, output =>
        {
            foreach (var (quake, rf) in rows)
                output.Write(Line(quake, rf));
        });

    private static string Line(Earthquake quake, ReceiverFunction rf)
    {
        string[] columns =
        [
            EventName(quake.Origin),
            $"{rf.Phase}",
            $"{quake.Epicentre.Latitude:0.0000}",
            $"{quake.Epicentre.Longitude:0.0000}",
            $"{quake.DepthKm:0.00}",
            $"{rf.Ray.DistanceDeg:0.000}",
            $"{rf.Ray.BackAzimuthDeg:0.000}",
            $"{rf.Ray.Slowness.SecondsPerKm:0.0000000}",
            $"{quake.Magnitude ?? 0:0.00}",
            CsvWriter.Number(rf.GaussianWidth, 3),
        ];
        return string.Join(' ', columns) + "\n";
    }

    [GeneratedRegex(@"^\s*[0-9]{4}\.[0-9]{3}(\.[0-9]{2}){3}")]
    private static partial Regex Name();

    [GeneratedRegex(@"^[ \t]*[0-9]{4}\.[0-9]{3}(\.[0-9]{2}){3}[ \t]+[A-Za-z]+[ \t]", RegexOptions.Multiline)]
    private static partial Regex Row();
}
