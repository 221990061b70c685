using System.Globalization;

namespace Moho.Seismology;

/// <summary>
/// A moment in UTC, without leap seconds. Moments outside the years 1685 to 2255 are held at those limits.
/// </summary>
public readonly record struct Instant(long UnixNanoseconds) : IComparable<Instant>
{
    private const long Limit = 9_000_000_000_000_000_000;

    /// <summary>Longer than the time between the limits, so a longer step ends in the same place.</summary>
    private const double MaxStepS = 1e11;

    internal static readonly Instant Earliest = new(-Limit);
    internal static readonly Instant Latest = new(Limit);

    /// <summary>The moment that a date and time in UTC name.</summary>
    public static Instant From(DateTime utc) =>
        Clamped((Int128)(utc.Ticks - DateTime.UnixEpoch.Ticks) * TimeSpan.NanosecondsPerTick);

    /// <summary>Null where the fields are no date. A leap second (60) runs into the next minute.</summary>
    internal static Instant? FromDayOfYear(int year, int day, int hour, int minute, int second, long nanoseconds)
    {
        bool isDate = year is >= 1700 and <= 2250 && day is >= 1 and <= 366;
        bool isTime = hour is >= 0 and < 24 && minute is >= 0 and < 60 && second is >= 0 and <= 60;
        if (!isDate || !isTime)
            return null;

        Instant newYear = From(new DateTime(year, 1, 1));
        long secondsIntoYear = (((day - 1) * 24L + hour) * 60 + minute) * 60 + second;
        return new Instant(newYear.UnixNanoseconds + secondsIntoYear * 1_000_000_000 + nanoseconds);
    }

    /// <summary>So many seconds later, or earlier if negative.</summary>
    public Instant AddSeconds(double seconds) =>
        Clamped(UnixNanoseconds + (Int128)Math.Round(Math.Clamp(seconds, -MaxStepS, MaxStepS) * 1e9));

    /// <summary>Negative if the other moment is later.</summary>
    public double SecondsSince(Instant other) => (double)((Int128)UnixNanoseconds - other.UnixNanoseconds) / 1e9;

    internal Instant RoundedTo(long nanoseconds)
    {
        long shifted = UnixNanoseconds + nanoseconds / 2;

        // The plain remainder would be negative before 1970.
        long remainder = (shifted % nanoseconds + nanoseconds) % nanoseconds;
        return new(shifted - remainder);
    }

    /// <summary>In UTC, to 100 ns.</summary>
    public DateTime ToDateTime() => DateTime.UnixEpoch.AddTicks(UnixNanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>ISO 8601, to the millisecond.</summary>
    public override string ToString() =>
        RoundedTo(1_000_000).ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <summary>ISO 8601, to the microsecond.</summary>
    internal string ToPreciseString() =>
        RoundedTo(1_000).ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public int CompareTo(Instant other) => UnixNanoseconds.CompareTo(other.UnixNanoseconds);

    /// <summary>Whether the first is earlier.</summary>
    public static bool operator <(Instant a, Instant b) => a.UnixNanoseconds < b.UnixNanoseconds;

    /// <summary>Whether the first is later.</summary>
    public static bool operator >(Instant a, Instant b) => a.UnixNanoseconds > b.UnixNanoseconds;

    /// <summary>Whether the first is no later.</summary>
    public static bool operator <=(Instant a, Instant b) => a.UnixNanoseconds <= b.UnixNanoseconds;

    /// <summary>Whether the first is no earlier.</summary>
    public static bool operator >=(Instant a, Instant b) => a.UnixNanoseconds >= b.UnixNanoseconds;

    private static Instant Clamped(Int128 nanoseconds) => new((long)Int128.Clamp(nanoseconds, -Limit, Limit));
}
