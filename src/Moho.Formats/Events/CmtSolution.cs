using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// The Global CMT project's CMTSOLUTION: a line with the hypocentre, then the centroid and the moment tensor as lines
/// of "name: value". P leaves the hypocentre, so that is read rather than the centroid; the magnitude is Mw.
/// </summary>
internal static partial class CmtSolution
{
    private const int TensorElements = 6;

    public static bool Recognises(string opening) =>
        EventName().IsMatch(opening) && opening.Contains("half duration", StringComparison.OrdinalIgnoreCase);

    public static FileContents Read(string text)
    {
        List<Earthquake> events = [];
        LineProblems problems = new();
        TextLine previous = default;
        foreach (TextLine line in TextLine.Of(text).Where(line => !string.IsNullOrWhiteSpace(line.Text)))
        {
            try
            {
                Match hypocentre = Hypocentre().Match(line.Text);
                if (hypocentre.Success)
                    events.Add(ReadEvent(hypocentre, TextLine.Of(text, after: line)));
                else if (EventName().IsMatch(line.Text) && !Hypocentre().IsMatch(previous.Text ?? ""))
                    throw new BadFileException("the line above is not a hypocentre's time, place and depth.");
            }
            catch (BadFileException exception)
            {
                problems.Add(line.Number, exception.Message);
            }
            previous = line;
        }

        return new("CMTSOLUTION") { Events = events, Problems = problems.Messages };
    }

    private static Earthquake ReadEvent(Match hypocentre, IEnumerable<TextLine> below)
    {
        Field Part(string name) => new(name, hypocentre.Groups[name].Value);
        string Two(string name) => Part(name).Text.PadLeft(2, '0');

        string date = $"{Part("year").Text}-{Two("month")}-{Two("day")}";
        Field time = new("time", $"{date}T{Two("hour")}:{Two("minute")}:{Two("second")}{Part("fraction").Text}");
        Field magnitude = ReportedMagnitude.Best([new("mb", Part("mb")), new("MS", Part("ms"))]);
        Earthquake quake = EventFields.Read(
            time,
            Part("latitude"),
            Part("longitude"),
            Part("depth").Number(),
            magnitude
        );
        return quake with { Magnitude = MomentMagnitude(below) ?? quake.Magnitude };
    }

    /// <summary>
    /// M0 is the root of half the sum of the squares of the tensor's nine elements, in dyne-cm (Silver and Jordan,
    /// 1982), and Mw = 2/3 (log10 M0 - 16.1). Null unless the tensor is whole and of an earthquake's size.
    /// </summary>
    private static double? MomentMagnitude(IEnumerable<TextLine> below)
    {
        List<Match> elements =
        [
            .. below
                .TakeWhile(line => !Hypocentre().IsMatch(line.Text))
                .Select(line => TensorElement().Match(line.Text))
                .Where(element => element.Success)
                .Take(TensorElements),
        ];
        double squares = 0;
        foreach (Match element in elements)
        {
            double value = new Field("the moment tensor", element.Groups["value"].Value).RequiredNumber();
            bool isDiagonal = element.Groups["row"].Value == element.Groups["column"].Value;
            squares += (isDiagonal ? 1 : 2) * value * value;
        }

        double logMoment = Math.Log10(Math.Sqrt(squares / 2));
        bool isPlausible = elements.Count == TensorElements && logMoment is >= 15 and <= 35;
        return isPlausible ? Math.Round(2 / 3.0 * (logMoment - 16.1), 2) : null;
    }

    [GeneratedRegex(@"^[ \t]*event[ _]+name[ \t]*:", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex EventName();

    /// <summary>The agency's name may touch the year, and a minus sign the number before it.</summary>
    [GeneratedRegex(
        @"^(?>\s*)([A-Za-z]+\s*)?(?<year>[0-9]{4})\s+(?<month>[0-9]{1,2})\s+(?<day>[0-9]{1,2})"
            + @"\s+(?<hour>[0-9]{1,2})\s+(?<minute>[0-9]{1,2})\s+(?<second>[0-9]{1,2})(?<fraction>\.[0-9]+)?"
            + @"(?<latitude>(\s+-?|-)[0-9.]+)(?<longitude>(\s+-?|-)[0-9.]+)(?<depth>\s+-?[0-9.]+)(?=\s|$)"
            + @"(?<mb>\s+[0-9]\.[0-9]+)?(?<ms>\s+[0-9]\.[0-9]+)?"
    )]
    private static partial Regex Hypocentre();

    [GeneratedRegex(@"^\s*M(?<row>[rtp])(?<column>[rtp])\s*:\s*(?<value>[-+]?[0-9.]+([Ee][-+]?[0-9]{1,2})?)\s*$")]
    private static partial Regex TensorElement();
}
