using System.Globalization;

namespace Moho.Seismology;

/// <summary>A moment in UTC, without leap seconds. Moments outside the years 1685 to 2255 are held at those limits.</summary>
public readonly record struct Instant(long UnixNanoseconds) : IComparable<Instant>
{
    private const long Limit = 9_000_000_000_000_000_000;

    internal static readonly Instant Earliest = new(-Limit);
    internal static readonly Instant Latest = new(Limit);

    /// <summary>The moment that a date and time in UTC name.</summary>
    public static Instant From(DateTime utc) => Clamped((Int128)(utc.Ticks - DateTime.UnixEpoch.Ticks) * 100);

    /// <summary>Null where the fields are no date. A leap second (60) runs into the next minute.</summary>
    internal static Instant? FromDayOfYear(int year, int day, int hour, int minute, int second, long nanoseconds) =>
        year is >= 1700 and <= 2250
        && day is >= 1 and <= 366
        && hour is >= 0 and < 24
        && minute is >= 0 and < 60
        && second is >= 0 and <= 60
            ? new Instant(
                From(new DateTime(year, 1, 1)).UnixNanoseconds
                    + ((((day - 1) * 24L + hour) * 60 + minute) * 60 + second) * 1_000_000_000
                    + nanoseconds
            )
            : null;

    /// <summary>So many seconds later, or earlier if negative.</summary>
    public Instant AddSeconds(double seconds) =>
        Clamped(UnixNanoseconds + (Int128)Math.Round(Math.Clamp(seconds, -1e11, 1e11) * 1e9));

    /// <summary>Negative if the other moment is later.</summary>
    public double SecondsSince(Instant other) => (double)((Int128)UnixNanoseconds - other.UnixNanoseconds) / 1e9;

    internal Instant RoundedTo(long nanoseconds)
    {
        long shifted = UnixNanoseconds + nanoseconds / 2;
        return new(shifted - (shifted % nanoseconds + nanoseconds) % nanoseconds);
    }

    /// <summary>In UTC, to 100 ns.</summary>
    public DateTime ToDateTime() => DateTime.UnixEpoch.AddTicks(UnixNanoseconds / 100);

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
