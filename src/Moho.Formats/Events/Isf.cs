using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// A bulletin in the IASPEI Seismic Format, or in IMS1.0, which it extends. Each earthquake has a block of origins by
/// several agencies, and one of magnitudes, both in fixed columns.
/// </summary>
internal sealed partial class Isf
{
    // The columns of an origin's line, and of a magnitude's.
    private static readonly Range Time = 0..22;
    private static readonly Range Latitude = 36..44;
    private static readonly Range Longitude = 45..54;
    private static readonly Range Depth = 71..76;
    private static readonly Range Author = 118..127;
    private static readonly Range MagnitudeType = 0..5;
    private static readonly Range MagnitudeValue = 6..10;

    /// <summary>The Global CMT project, and Harvard's before it. Their origins are centroids, marked or not.</summary>
    private static readonly string[] CentroidAuthors = ["GCMT", "HRVD"];

    private readonly List<Earthquake> _events = [];
    private readonly LineProblems _problems = new();
    private int _withoutDepth;

    // Of the earthquake that is being read.
    private readonly List<ReportedMagnitude> _magnitudes = [];
    private int? _firstLine;
    private Origin? _best;
    private Origin? _latest;

    private Block _block;

    private enum Block
    {
        Other,
        Origins,
        Magnitudes,
    }

    public static bool Recognises(string opening) => OriginHeader().IsMatch(opening);

    public static FileContents Read(string text)
    {
        Isf bulletin = new();
        foreach (TextLine line in TextLine.Of(text))
            bulletin.Take(line);
        bulletin.EndEvent();
        return new("ISF")
        {
            Events = bulletin._events,
            Problems = bulletin._problems.Messages,
            Assumptions = bulletin._withoutDepth > 0 ? [EventTable.NoDepth(bulletin._withoutDepth)] : [],
        };
    }

    private void Take(TextLine line)
    {
        string text = line.Text.Trim();
        if (Title().IsMatch(text))
        {
            EndEvent();
            _firstLine = line.Number;
        }
        else if (OriginHeader().IsMatch(text))
        {
            // The title of the next earthquake may have been lost.
            if (_latest is not null)
                EndEvent();
            _firstLine ??= line.Number;
            _block = Block.Origins;
        }
        else if (text.StartsWith("Magnitude ", StringComparison.OrdinalIgnoreCase))
        {
            _block = Block.Magnitudes;
        }
        else if (text.StartsWith('('))
        {
            TakeComment(text);
        }
        else if (_block == Block.Origins && Date().IsMatch(text))
        {
            WeighLatest();
            _latest = new(line) { IsCentroid = CentroidAuthors.Contains(Cut(line, Author).Trim()) };
        }
        else if (_block == Block.Magnitudes && MagnitudeLine().IsMatch(line.Text))
        {
            _magnitudes.Add(new(Cut(line, MagnitudeType).Trim(), new("magnitude", Cut(line, MagnitudeValue))));
        }
        else if (text.StartsWith("Sta ", StringComparison.OrdinalIgnoreCase))
        {
            _block = Block.Other;
        }
    }

    /// <summary>A comment speaks of the origin above it.</summary>
    private void TakeComment(string text)
    {
        if (_block != Block.Origins || _latest is null)
            return;
        if (text.StartsWith("(#PRIME", StringComparison.OrdinalIgnoreCase))
            _latest = _latest with { IsPrime = true };
        else if (text.StartsWith("(#CENTROID", StringComparison.OrdinalIgnoreCase))
            _latest = _latest with { IsCentroid = true };
    }

    /// <summary>
    /// The prime origin stands, or else the last, which is where the ISC puts it. A centroid never does, since P leaves
    /// the hypocentre.
    /// </summary>
    private void WeighLatest()
    {
        if (_latest is { IsCentroid: false } && _best is not { IsPrime: true })
            _best = _latest;
    }

    private void EndEvent()
    {
        WeighLatest();
        if (_best is not null)
            Add(_best.Line);
        else if (_latest is not null)
            _problems.Add(_latest.Line.Number, "the earthquake has only a centroid, and P leaves the hypocentre.");
        else if (_firstLine is { } number)
            _problems.Add(number, "the earthquake has no origin.");

        _magnitudes.Clear();
        _firstLine = null;
        _best = null;
        _latest = null;
        _block = Block.Other;
    }

    private void Add(TextLine origin)
    {
        try
        {
            double? depthKm = Number(origin, Depth, "depth").Number();
            Field latitude = Number(origin, Latitude, "latitude");
            Field longitude = Number(origin, Longitude, "longitude");
            Field time = new("time", Cut(origin, Time));
            _events.Add(EventFields.Read(time, latitude, longitude, depthKm, ReportedMagnitude.Best(_magnitudes)));
            if (depthKm is null)
                _withoutDepth++;
        }
        catch (BadFileException exception)
        {
            _problems.Add(origin.Number, exception.Message);
        }
    }

    /// <summary>A number that runs over the edge of its columns shows that the line has been shifted.</summary>
    private static Field Number(TextLine line, Range columns, string name)
    {
        int start = columns.Start.Value;
        int end = columns.End.Value;
        string edges = Cut(line, (start - 1)..start) + Cut(line, end..(end + 1));
        if (edges.Any(letter => char.IsAsciiDigit(letter) || letter is '.' or '-'))
            throw new BadFileException($"{name} is not in columns {start + 1} to {end}, where ISF has it.");
        return new(name, Cut(line, columns));
    }

    /// <summary>Blank where the line ends first.</summary>
    private static string Cut(TextLine line, Range columns) => line.Text.PadRight(columns.End.Value)[columns];

    [GeneratedRegex(@"^Event\s+\S*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"^ *Date +Time +Err +RMS +Latitude +Longitude", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex OriginHeader();

    /// <summary>Loose, so that a damaged origin is named and not passed over.</summary>
    [GeneratedRegex(@"^\S{4}/|^\S{7}/")]
    private static partial Regex Date();

    [GeneratedRegex(@"^.{5}[ <>][ -][0-9]\.[0-9]( |$)")]
    private static partial Regex MagnitudeLine();

    private sealed record Origin(TextLine Line)
    {
        public bool IsPrime { get; init; }
        public bool IsCentroid { get; init; }
    }
}
