using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Formats.Text;

internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>Dates and times as people and programs spell them. A date that can be read two ways is refused.</summary>
internal static partial class TimeText
{
    /// <summary>One day above 12 settles the order for a whole file, unless another contradicts it.</summary>
    public static DateOrder OrderIn(string text) =>
        YearLast().Matches(text).Select(OrderOf).Where(order => order != DateOrder.Unknown).Distinct().ToList()
            is [var only]
            ? only
            : DateOrder.Unknown;

    public static Instant Parse(Field field)
    {
        string text = YearFirst(field);

        // DateTimeOffset knows neither leap seconds, nor the word UTC, nor a decimal comma.
        bool leaps = LeapSecond().IsMatch(text);
        text = DecimalComma()
            .Replace(LeapSecond().Replace(text, ":59"), ".")
            .Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase);
        return DateTimeOffset.TryParse(
            text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces,
            out DateTimeOffset time
        )
            ? Instant.From(time.UtcDateTime).AddSeconds(leaps ? 1 : 0)
            : throw new BadFileException($"{field.Name} '{field.Text}' is not a time.");
    }

    /// <summary>Whether the time is given to the second. Spreadsheets drop seconds when they save.</summary>
    public static bool HasSeconds(Field field) => Clock().IsMatch(YearFirst(field));

    private static string YearFirst(Field field)
    {
        string text = field.Code;
        if (YearLast().Match(text) is { Success: true, Index: 0 } date)
        {
            var (first, second) = (date.Groups["first"].Value, date.Groups["second"].Value);
            DateOrder order = OrderOf(date) is not DateOrder.Unknown and var own ? own : field.Dates;
            return order == DateOrder.Unknown && first.TrimStart('0') != second.TrimStart('0')
                ? throw new BadFileException(
                    $"{field.Name} '{text}' could have the day or the month first. Write it as 2024-02-01T13:45:00."
                )
                : $"{date.Groups["year"]}-{(order == DateOrder.DayFirst ? $"{second}-{first}" : $"{first}-{second}")}{text[date.Length..]}";
        }

        if (
            DayOfYear().Match(text) is { Success: true } ordinal
            && Instant.FromDayOfYear(Number(ordinal, "year"), Number(ordinal, "day"), 0, 0, 0, 0) is { } day
        )
        {
            text = $"{day.ToDateTime():yyyy-MM-dd}{text[ordinal.Length..]}";
        }
        text = LooseClock().Replace(CompactDate().Replace(text, "$1-$2-$3"), "T$1:$2:$3");
        return Unambiguous().IsMatch(text)
            ? text
            : throw new BadFileException(
                $"{field.Name} '{field.Text}' is not a time with a four-digit year. Write it as 2024-02-01T13:45:00."
            );
    }

    /// <summary>Nobody who writes dates with full stops puts the month first.</summary>
    private static DateOrder OrderOf(Match date) =>
        Number(date, "first") > 12 || date.Value.Contains('.') ? DateOrder.DayFirst
        : Number(date, "second") > 12 ? DateOrder.MonthFirst
        : DateOrder.Unknown;

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(?<![0-9.])(?<first>[0-9]{1,2})([-/.])(?<second>[0-9]{1,2})\1(?<year>[0-9]{4})(?![0-9])")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?<year>[0-9]{4})[-.,_:/](?<day>[0-9]{3})(?![0-9])")]
    private static partial Regex DayOfYear();

    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)(?=$|\D|\d{6})")]
    private static partial Regex CompactDate();

    [GeneratedRegex(
        @"(?<=^\d{4}[-/.]\d\d[-/.]\d\d)[-T .,_:]?(\d\d)[-._:]?(\d\d)[-._:]?(\d\d)(?!\d)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LooseClock();

    [GeneratedRegex(@"^\d{4}[-/.]\d\d?[-/.]\d|^\d{4}.*[A-Za-z]{3}|[A-Za-z]{3}.*\d{4}")]
    private static partial Regex Unambiguous();

    [GeneratedRegex(@"\d:\d\d?:\d")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?<=\d\d:\d\d):60")]
    private static partial Regex LeapSecond();

    [GeneratedRegex(@"(?<=:\d\d?),(?=\d)")]
    private static partial Regex DecimalComma();
}
