using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Formats.Stations;

/// <summary>SEED's way to write a time: <c>2012,276,10:00:00.0000</c>, from which the end may be left off.</summary>
internal static partial class DayOfYearTime
{
    public static bool Matches(string text) => Form().IsMatch(text);

    public static Instant Parse(string text)
    {
        Match match = Form().Match(text);
        int Part(string name, int missing = 0) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : missing;

        // An epoch without an end is often given one in 2599.
        int year = Part("year");
        if (year > 2250)
            return Instant.Latest;

        long nanoseconds = long.Parse(match.Groups["fraction"].Value.PadRight(9, '0'), CultureInfo.InvariantCulture);
        int minutes = 60 * Part("hour") + Part("minute");
        Instant? midnight = Instant.FromDayOfYear(year, Part("day", missing: 1), 0, 0, 0, nanoseconds);
        return midnight?.AddSeconds(60 * minutes + Part("second"))
            ?? throw new BadFileException($"'{text}' is not a time.");
    }

    [GeneratedRegex(
        "^(?<year>[0-9]{4})([,.](?<day>[0-9]{1,3})([,.](?<hour>[0-9]{1,2})([:.](?<minute>[0-9]{1,2})"
            + @"([:.](?<second>[0-9]{1,2})(\.(?<fraction>[0-9]{0,9}))?)?)?)?)?[,:]?$"
    )]
    private static partial Regex Form();
}
