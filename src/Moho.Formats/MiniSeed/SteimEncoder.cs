using System.Buffers.Binary;

namespace Moho.Formats.MiniSeed;

/// <summary>Writes the Steim-2 frames that <see cref="Steim"/> reads.</summary>
internal static class SteimEncoder
{
    /// <summary>The ways to fill a word, densest first.</summary>
    private static readonly Packing[] Packings =
    [
        new(Count: 7, Bits: 4, Code: 3, Subcode: 2),
        new(Count: 6, Bits: 5, Code: 3, Subcode: 1),
        new(Count: 5, Bits: 6, Code: 3, Subcode: 0),
        new(Count: 4, Bits: 8, Code: 1, Subcode: 0),
        new(Count: 3, Bits: 10, Code: 2, Subcode: 3),
        new(Count: 2, Bits: 15, Code: 2, Subcode: 2),
        new(Count: 1, Bits: 30, Code: 2, Subcode: 1),
    ];

    /// <summary>Whether every sample is a 32-bit whole number and every difference fits 30 bits.</summary>
    public static bool CanHold(ReadOnlySpan<double> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            if (samples[i] != (int)samples[i] || !Fits(Difference(samples, i), 30))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Fills zeroed frames with samples from <paramref name="first"/> on, and returns how many they took.
    /// </summary>
    public static int Fill(Span<byte> frames, ReadOnlySpan<double> samples, int first)
    {
        int next = first;
        for (int frame = 0; frame < frames.Length && next < samples.Length; frame += Steim.FrameLength)
        {
            uint codes = 0;
            for (int place = Steim.FirstDataWord(frame); place < Steim.WordsInFrame && next < samples.Length; place++)
            {
                Packing packing = Densest(samples, next);
                uint word = Pack(samples, next, packing);
                next += packing.Count;
                BinaryPrimitives.WriteUInt32BigEndian(frames[(frame + 4 * place)..], word);
                codes |= packing.Code << Steim.CodeShift(place);
            }

            BinaryPrimitives.WriteUInt32BigEndian(frames[frame..], codes);
        }

        BinaryPrimitives.WriteInt32BigEndian(frames[Steim.FirstSampleAt..], (int)samples[first]);
        BinaryPrimitives.WriteInt32BigEndian(frames[Steim.LastSampleAt..], (int)samples[next - 1]);
        return next - first;
    }

    private static uint Pack(ReadOnlySpan<double> samples, int first, Packing packing)
    {
        uint mask = (1u << packing.Bits) - 1;
        uint word = 0;
        for (int i = first; i < first + packing.Count; i++)
            word = (word << packing.Bits) | ((uint)(int)Difference(samples, i) & mask);
        return word | (packing.Subcode << 30);
    }

    private static Packing Densest(ReadOnlySpan<double> samples, int first)
    {
        foreach (Packing packing in Packings)
        {
            if (CanFill(samples, first, packing))
                return packing;
        }

        throw new ArgumentException("A difference does not fit 30 bits.", nameof(samples));
    }

    private static bool CanFill(ReadOnlySpan<double> samples, int first, Packing packing)
    {
        for (int i = first; i < first + packing.Count; i++)
        {
            if (i >= samples.Length || !Fits(Difference(samples, i), packing.Bits))
                return false;
        }

        return true;
    }

    private static double Difference(ReadOnlySpan<double> samples, int index) =>
        index == 0 ? 0 : samples[index] - samples[index - 1];

    private static bool Fits(double difference, int bits)
    {
        int limit = 1 << (bits - 1);
        return difference >= -limit && difference < limit;
    }

    /// <summary>So many differences of so many bits in one word.</summary>
    /// <param name="Code">The frame's two bits for the word.</param>
    /// <param name="Subcode">The word's own top two bits.</param>
    private readonly record struct Packing(int Count, int Bits, uint Code, uint Subcode);
}
