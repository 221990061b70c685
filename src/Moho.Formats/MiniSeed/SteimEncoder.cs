using System.Buffers.Binary;

namespace Moho.Formats.MiniSeed;

/// <summary>Writes the Steim-2 frames that <see cref="Steim"/> reads.</summary>
internal static class SteimEncoder
{
    private const int FrameLength = 64;

    /// <summary>The ways to fill a word, densest first: so many differences of so many bits, the frame's code for the word, and the word's own top two bits.</summary>
    private static readonly (int Count, int Bits, uint Code, uint Subcode)[] Packings =
    [
        (7, 4, 3, 2),
        (6, 5, 3, 1),
        (5, 6, 3, 0),
        (4, 8, 1, 0),
        (3, 10, 2, 3),
        (2, 15, 2, 2),
        (1, 30, 2, 1),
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

    /// <summary>Fills zeroed frames with samples from <paramref name="first"/> on, and returns how many they took.</summary>
    public static int Fill(Span<byte> frames, ReadOnlySpan<double> samples, int first)
    {
        int next = first;
        for (int frame = 0; frame < frames.Length && next < samples.Length; frame += FrameLength)
        {
            uint codes = 0;
            for (int place = frame == 0 ? 3 : 1; place < 16 && next < samples.Length; place++)
            {
                var (count, bits, code, subcode) = Densest(samples, next);
                uint word = 0;
                for (int i = 0; i < count; i++)
                    word = word << bits | ((uint)(int)Difference(samples, next++) & ((1u << bits) - 1));
                BinaryPrimitives.WriteUInt32BigEndian(frames[(frame + 4 * place)..], word | subcode << 30);
                codes |= code << (30 - 2 * place);
            }

            BinaryPrimitives.WriteUInt32BigEndian(frames[frame..], codes);
        }

        BinaryPrimitives.WriteInt32BigEndian(frames[4..], (int)samples[first]);
        BinaryPrimitives.WriteInt32BigEndian(frames[8..], (int)samples[next - 1]);
        return next - first;
    }

    private static (int Count, int Bits, uint Code, uint Subcode) Densest(ReadOnlySpan<double> samples, int first)
    {
        foreach (var packing in Packings)
        {
            int fitting = 0;
            while (
                fitting < packing.Count
                && first + fitting < samples.Length
                && Fits(Difference(samples, first + fitting), packing.Bits)
            )
            {
                fitting++;
            }
            if (fitting == packing.Count)
                return packing;
        }

        throw new ArgumentException("A difference does not fit 30 bits.", nameof(samples));
    }

    private static double Difference(ReadOnlySpan<double> samples, int index) =>
        index == 0 ? 0 : samples[index] - samples[index - 1];

    private static bool Fits(double difference, int bits) =>
        difference >= -(1 << (bits - 1)) && difference < 1 << (bits - 1);
}
