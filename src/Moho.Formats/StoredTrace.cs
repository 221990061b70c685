using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>
/// An unbroken trace in a file, known from headers alone. Samples are read when, and as far as, they are needed.
/// </summary>
internal abstract record StoredTrace(string Path, ChannelId Channel, Instant Start, double SampleRateHz, long Count)
{
    public TraceContext Context { get; init; } = TraceContext.None;

    /// <summary>The time of the last sample.</summary>
    public Instant End => Start.AddSeconds((Count - 1) / SampleRateHz);

    public Trace Read() => Read(Instant.Earliest, Instant.Latest);

    /// <summary>The samples from one time to another, and one more at each end where there is one.</summary>
    public abstract Trace Read(Instant from, Instant to);

    /// <summary>As <see cref="Read(Instant, Instant)"/>, for a trace that may turn out to have gaps.</summary>
    public virtual IEnumerable<Trace> ReadPieces(Instant from, Instant to) => [Read(from, to)];
}
