namespace Moho.Formats.MiniSeed;

/// <summary>
/// Steim compression: frames of sixteen words, of which the first has two bits for each that say how it packs sample
/// differences. The first frame also holds the first and the last sample.
/// </summary>
internal static class Steim
{
    public const int WordsInFrame = 16;
    public const int FrameLength = 4 * WordsInFrame;
    public const int MostDifferencesInWord = 7;

    /// <summary>The byte of the first frame at which the first sample lies.</summary>
    public const int FirstSampleAt = 4;

    /// <summary>The byte of the first frame at which the last sample lies.</summary>
    public const int LastSampleAt = 8;

    /// <summary>The first word that holds differences, in the frame that begins at this byte.</summary>
    public static int FirstDataWord(int frame) => frame == 0 ? 3 : 1;

    /// <summary>How far up in the frame's first word the two bits for this word lie.</summary>
    public static int CodeShift(int place) => 30 - 2 * place;

    /// <summary>
    /// False if the frames run out, hold an undefined code, or do not add up to the stated last sample.
    /// </summary>
    public static bool TryDecode(ByteView data, bool isSteim2, Span<double> samples)
    {
        if (data.Bytes.Length < FrameLength)
            return false;
        int value = data.Int32(FirstSampleAt);
        int done = 0;
        for (int frame = 0; frame + FrameLength <= data.Bytes.Length && done < samples.Length; frame += FrameLength)
        {
            int codes = data.Int32(frame);
            for (int place = FirstDataWord(frame); place < WordsInFrame && done < samples.Length; place++)
            {
                int at = frame + 4 * place;
                int word = data.Int32(at);
                int code = (codes >> CodeShift(place)) & 3;
                var (count, bits) = Packing(isSteim2, code, subcode: word >>> 30);
                if (count < 0)
                    return false;
                for (int i = 0; i < count && done < samples.Length; i++)
                {
                    // Bytes and half-words lie in memory order whatever the byte order; odd widths are fields of the
                    // word.
                    int difference = bits switch
                    {
                        8 => (sbyte)data.Bytes[at + i],
                        16 => data.Int16(at + 2 * i),
                        _ => (word << (32 - (count - i) * bits)) >> (32 - bits),
                    };

                    // The first difference is from the previous record's last sample.
                    value += done == 0 ? 0 : difference;
                    samples[done++] = value;
                }
            }
        }

        // Some writers leave the last sample unset.
        int statedLast = data.Int32(LastSampleAt);
        return done == samples.Length && (statedLast == value || statedLast == 0);
    }

    /// <summary>
    /// How many differences a word holds, and of how many bits. The count is -1 for an undefined code.
    /// </summary>
    private static (int Count, int Bits) Packing(bool isSteim2, int code, int subcode) =>
        (isSteim2, code, subcode) switch
        {
            (_, 0, _) => (0, 0),
            (_, 1, _) => (4, 8),
            (false, 2, _) => (2, 16),
            (false, _, _) => (1, 32),
            (true, 2, 1) => (1, 30),
            (true, 2, 2) => (2, 15),
            (true, 2, 3) => (3, 10),
            (true, 3, 0) => (5, 6),
            (true, 3, 1) => (6, 5),
            (true, 3, 2) => (7, 4),
            _ => (-1, 0),
        };
}
