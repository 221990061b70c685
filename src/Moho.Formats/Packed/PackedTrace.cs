using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Packed;

/// <summary>A trace whose path only names it, as that of an archive's member does.</summary>
/// <param name="Address">Where its file's bytes are. See <see cref="FileAddress"/>.</param>
internal sealed record PackedTrace(StoredTrace Inner, string Address)
    : StoredTrace(Inner.Path, Inner.Channel, Inner.Start, Inner.SampleRateHz, Inner.Count)
{
    private StoredTrace AtAddress => Inner with { Path = Address };

    public static PackedTrace Of(StoredTrace trace, string address) =>
        trace as PackedTrace ?? new(trace, address) { Context = trace.Context };

    public override Trace Read(Instant from, Instant to) => AtAddress.Read(from, to);

    public override IEnumerable<Trace> ReadPieces(Instant from, Instant to) => AtAddress.ReadPieces(from, to);
}
