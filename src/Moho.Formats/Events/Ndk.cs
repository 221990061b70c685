using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// The Global CMT catalogue's five lines an event. P leaves the hypocentre, so that is read rather than the centroid;
/// the magnitude is Mw.
/// </summary>
internal static partial class Ndk
{
    public static bool Recognises(string head) =>
        head.Contains("CENTROID:", StringComparison.OrdinalIgnoreCase) && head.Split('\n').Any(Hypocentre().IsMatch);

    public static FileContents Read(string text)
    {
        List<(int Index, string Text)> lines =
        [
            .. text.Split('\n').Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)),
        ];
        string LineAt(int place) => place < lines.Count ? lines[place].Text : "";

        List<Earthquake> events = [];
        List<string> problems = [];
        for (int first = 0; first < lines.Count; first++)
        {
            Match hypocentre = Hypocentre().Match(LineAt(first));
            try
            {
                if (hypocentre.Success)
                    events.Add(ReadEvent(hypocentre, LineAt(first + 2), LineAt(first + 3), LineAt(first + 4)));
                else if (IsCentroid(LineAt(first + 2)))
                    throw new BadFileException("this is not a hypocentre's date, time, latitude, longitude and depth.");
            }
            catch (BadFileException exception)
            {
                problems.Add($"Line {lines[first].Index + 1}: {exception.Message}");
            }
        }

        return new("NDK") { Events = events, Problems = problems };
    }

    /// <summary>Whether this is the third of an event's lines.</summary>
    private static bool IsCentroid(string line) =>
        line.TrimStart().StartsWith("CENTROID:", StringComparison.OrdinalIgnoreCase);

    private static Earthquake ReadEvent(Match hypocentre, string centroidLine, string tensorLine, string axesLine)
    {
        Field Part(string name) => new(name, hypocentre.Groups[name].Value);

        double? depthKm = Part("depth").Number();

        // A hypocentre whose depth was not found has 0. The centroid's depth is then the better guess.
        double centroidDepthKm = IsCentroid(centroidLine) ? NumberAt(centroidLine, 7) : double.NaN;
        if (depthKm == 0 && centroidDepthKm is > 0 and <= Earthquake.MaxDepthKm)
            depthKm = centroidDepthKm;

        Earthquake quake = EventFields.Read(Part("time"), Part("latitude"), Part("longitude"), depthKm, Part("mb"));
        return quake with { Magnitude = MomentMagnitude(tensorLine, axesLine) ?? quake.Magnitude };
    }

    /// <summary>
    /// The fourth line begins with the exponent, and the fifth holds the scalar moment in dyne-cm after the version and
    /// three axes. Mw = 2/3 (log10 M0 - 16.1).
    /// </summary>
    private static double? MomentMagnitude(string tensorLine, string axesLine)
    {
        double exponent = NumberAt(tensorLine, 0);
        double moment = NumberAt(axesLine, 10);
        bool isPlausible = exponent is >= 15 and <= 35 && moment is > 0 and < 1000;
        return isPlausible ? Math.Round(2 / 3.0 * (Math.Log10(moment) + exponent - 16.1), 2) : null;
    }

    /// <summary>NaN where the line has no such word, or it is no number.</summary>
    private static double NumberAt(string line, int word)
    {
        string[] words = line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        return double.TryParse(words.ElementAtOrDefault(word), out double value) ? value : double.NaN;
    }

    [GeneratedRegex(
        @"^\s*(\w{1,4}\s*)?(?<time>\d{4}/\d\d/\d\d\s+\d\d?:\d\d:[\d.]+)"
            + @"\s+(?<latitude>\S+)\s+(?<longitude>\S+)\s+(?<depth>\S+)\s+(?<mb>\S+)"
    )]
    private static partial Regex Hypocentre();
}
