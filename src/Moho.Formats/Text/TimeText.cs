using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Formats.Text;

/// <summary>How to read a date that ends in its year, such as 01/02/2024.</summary>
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
    /// <param name="start">Of the rows. A preamble may have been written by other hands.</param>
    public static DateOrder OrderIn(string text, int start)
    {
        HashSet<DateOrder> orders = [];
        for (Match date = YearLast().Match(text, start); date.Success; date = date.NextMatch())
            orders.Add(OrderOf(date));
        orders.Remove(DateOrder.Unknown);
        return orders.Count == 1 ? orders.Single() : DateOrder.Unknown;
    }

    public static Instant Parse(Field field)
    {
        string text = WithYearFirst(field);

        // DateTimeOffset knows neither leap seconds, nor the word UTC, nor a decimal comma.
        bool isLeapSecond = LeapSecond().IsMatch(text);
        text = LeapSecond().Replace(text, ":59");
        text = DecimalComma().Replace(text, ".");
        text = text.Replace("UTC", "Z", StringComparison.OrdinalIgnoreCase);

        DateTimeStyles styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (!DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, styles, out DateTimeOffset time))
            throw new BadFileException($"{field.Name} '{field.Text}' is not a time.");
        return Instant.From(time.UtcDateTime).AddSeconds(isLeapSecond ? 1 : 0);
    }

    /// <summary>Whether the time is given to the second. Spreadsheets drop seconds when they save.</summary>
    public static bool HasSeconds(Field field) => Clock().IsMatch(WithYearFirst(field));

    /// <summary>The text in a form that can be read only one way.</summary>
    private static string WithYearFirst(Field field)
    {
        string text = field.Code;
        Match date = YearLast().Match(text);
        if (date.Success && date.Index == 0)
            return YearMonthDay(date, field) + text[date.Length..];

        text = WithoutDayOfYear(text);
        text = CompactDate().Replace(text, "$1-$2-$3");
        text = LooseClock().Replace(text, "T$1:$2:$3");
        if (!Unambiguous().IsMatch(text))
        {
            throw new BadFileException(
                $"{field.Name} '{field.Text}' is not a time with a four-digit year. Write it as 2024-02-01T13:45:00."
            );
        }

        return text;
    }

    /// <param name="date">A match of <see cref="YearLast"/>.</param>
    private static string YearMonthDay(Match date, Field field)
    {
        DateOrder order = OrderOf(date);
        if (order == DateOrder.Unknown)
            order = field.Dates;
        if (order == DateOrder.Unknown && Number(date, "first") != Number(date, "second"))
        {
            throw new BadFileException(
                $"{field.Name} '{field.Code}' could have the day or the month first. Write it as 2024-02-01T13:45:00."
            );
        }

        string year = date.Groups["year"].Value;
        string first = date.Groups["first"].Value;
        string second = date.Groups["second"].Value;
        return order == DateOrder.DayFirst ? $"{year}-{second}-{first}" : $"{year}-{first}-{second}";
    }

    /// <summary>2010.058 becomes 2010-02-27.</summary>
    private static string WithoutDayOfYear(string text)
    {
        Match date = DayOfYear().Match(text);
        if (!date.Success)
            return text;
        Instant? day = Instant.FromDayOfYear(Number(date, "year"), Number(date, "day"), 0, 0, 0, 0);
        return day is null ? text : $"{day.Value.ToDateTime():yyyy-MM-dd}{text[date.Length..]}";
    }

    /// <summary>Nobody who writes dates with full stops puts the month first.</summary>
    private static DateOrder OrderOf(Match date)
    {
        if (Number(date, "first") > 12 || date.Value.Contains('.'))
            return DateOrder.DayFirst;
        return Number(date, "second") > 12 ? DateOrder.MonthFirst : DateOrder.Unknown;
    }

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>27.02.2010 or 2/27/2010.</summary>
    [GeneratedRegex(@"(?<![0-9.])(?<first>[0-9]{1,2})([-/.])(?<second>[0-9]{1,2})\1(?<year>[0-9]{4})(?![0-9])")]
    private static partial Regex YearLast();

    /// <summary>2010.058.</summary>
    [GeneratedRegex(@"^(?<year>[0-9]{4})[-.,_:/](?<day>[0-9]{3})(?![0-9])")]
    private static partial Regex DayOfYear();

    /// <summary>20100227.</summary>
    [GeneratedRegex(@"^(\d{4})(\d\d)(\d\d)(?=$|\D|\d{6})")]
    private static partial Regex CompactDate();

    /// <summary>06.34.11 or 063411, after a date.</summary>
    [GeneratedRegex(
        @"(?<=^\d{4}[-/.]\d\d[-/.]\d\d)[-T .,_:]?(\d\d)[-._:]?(\d\d)[-._:]?(\d\d)(?!\d)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LooseClock();

    /// <summary>A date that begins with its year, or that has four digits and a month's name.</summary>
    [GeneratedRegex(@"^\d{4}[-/.]\d\d?[-/.]\d|^\d{4}.*[A-Za-z]{3}|[A-Za-z]{3}.*\d{4}")]
    private static partial Regex Unambiguous();

    [GeneratedRegex(@"\d:\d\d?:\d")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?<=\d\d:\d\d):60")]
    private static partial Regex LeapSecond();

    [GeneratedRegex(@"(?<=:\d\d?),(?=\d)")]
    private static partial Regex DecimalComma();
}
