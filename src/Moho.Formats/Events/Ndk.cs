using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>The Global CMT catalogue's five lines an event. P leaves the hypocentre, so that is read rather than the centroid; the magnitude is Mw.</summary>
internal static partial class Ndk
{
    public static bool Recognises(string head) =>
        head.Contains("CENTROID:", StringComparison.OrdinalIgnoreCase) && head.Split('\n').Any(Hypocentre().IsMatch);

    public static FileContents Read(string text)
    {
        var lines = text.Split('\n').Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)).ToList();
        List<Earthquake> events = [];
        List<string> problems = [];
        foreach (var (place, (index, line)) in lines.Index())
        {
            string Below(int count) => lines.ElementAtOrDefault(place + count).Item ?? "";
            Match match = Hypocentre().Match(line);
            Field Part(string name) => new(name, match.Groups[name].Value);
            try
            {
                if (match.Success)
                {
                    Earthquake quake = EventFields.Read(
                        Part("time"),
                        Part("latitude"),
                        Part("longitude"),
                        Part("depth").Number(),
                        Part("mb")
                    );
                    events.Add(quake with { Magnitude = MomentMagnitude(Below(3), Below(4)) ?? quake.Magnitude });
                }
                else if (Below(2).TrimStart().StartsWith("CENTROID:", StringComparison.OrdinalIgnoreCase))
                {
                    throw new BadFileException("this is not a hypocentre's date, time, latitude, longitude and depth.");
                }
            }
            catch (BadFileException exception)
            {
                problems.Add($"Line {index + 1}: {exception.Message}");
            }
        }

        return new("NDK") { Events = events, Problems = problems };
    }

    /// <summary>The fourth line begins with the exponent, and the fifth holds the scalar moment in dyne-cm after the version and three axes.</summary>
    private static double? MomentMagnitude(string tensor, string axes)
    {
        static double? Word(string line, int index) =>
            double.TryParse(
                line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).ElementAtOrDefault(index),
                out double value
            )
                ? value
                : null;
        return (Word(tensor, 0), Word(axes, 10)) is (>= 15 and <= 35 and var exponent, > 0 and < 1000 and var moment)
            ? Math.Round(2 / 3.0 * (Math.Log10(moment) + exponent - 16.1), 2)
            : null;
    }

    [GeneratedRegex(
        @"^\s*(\w{1,4}\s*)?(?<time>\d{4}/\d\d/\d\d\s+\d\d?:\d\d:[\d.]+)\s+(?<latitude>\S+)\s+(?<longitude>\S+)\s+(?<depth>\S+)\s+(?<mb>\S+)"
    )]
    private static partial Regex Hypocentre();
}
