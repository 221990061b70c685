using System.Buffers;
using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Sac;

/// <summary>The one trace of a SAC file, whose samples follow the header in single precision.</summary>
internal sealed record SacTrace(
    string Path,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    long Count,
    bool BigEndian
) : StoredTrace(Path, Channel, Start, SampleRateHz, Count)
{
    public override Trace Read(Instant from, Instant to)
    {
        var (first, count) = Trace.Overlap(Start, SampleRateHz, Count, from, to);
        Limits.CheckSamples(count);
        using InputFile file = new(Path);
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(4 * count);
        Span<byte> bytes = file.Read(SacHeader.Length + 4L * first, buffer.Memory.Span[..(4 * count)]);

        Span<int> words = MemoryMarshal.Cast<byte, int>(bytes);
        if (BigEndian == BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(words, words);
        double[] samples = GC.AllocateUninitializedArray<double>(words.Length);
        TensorPrimitives.ConvertTruncating<float, double>(MemoryMarshal.Cast<int, float>(words), samples);
        return new(Channel, Start.AddSeconds(first / SampleRateHz), SampleRateHz, samples);
    }
}
