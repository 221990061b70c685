using System.Diagnostics.CodeAnalysis;

namespace Moho.Seismology;

/// <summary>
/// Why something was left out: a <paramref name="Cause"/> to count by, and a sentence for the user.
/// </summary>
internal sealed record Skipped(SkipCause Cause, string Reason);

/// <summary>The kinds of fault that keep a file or a record from giving a receiver function.</summary>
internal enum SkipCause
{
    UnreadableFile,
    UnknownFormat,
    NoEvent,
    NoStationLocation,
    NoTiming,
    Distance,
    Magnitude,
    MissingChannel,
    UnknownOrientation,
    OutsideRecord,
    Gap,
    NotANumber,
    DeadChannel,
    Clipped,
    SampleRate,
    UnknownDialect,
    ConflictingHeaders,
    ConflictingCopies,
    UnknownResponse,
    OverlappingEvents,
    ClockTear,
    OtherPhase,
    NotAnRf,
    OtherGaussian,
    InterferingPhase,
    Depth,
}

/// <summary>A value, or the reason that there is none.</summary>
internal readonly record struct Outcome<T>(T? Value, Skipped? Skipped)
    where T : class
{
    [MemberNotNullWhen(true, nameof(Skipped))]
    [MemberNotNullWhen(false, nameof(Value))]
    public bool IsSkipped => Skipped is not null;

    public static implicit operator Outcome<T>(T value) => new(value, null);

    public static implicit operator Outcome<T>(Skipped skipped) => new(null, skipped);
}
