namespace Moho.Formats.MiniSeed;

/// <summary>The ways in which a record can hold its samples, with the FDSN's codes.</summary>
internal enum SampleEncoding
{
    Text = 0,
    Int16 = 1,
    Int24 = 2,
    Int32 = 3,
    Float32 = 4,
    Float64 = 5,
    Steim1 = 10,
    Steim2 = 11,
    Geoscope24 = 12,
    Geoscope16With3BitGain = 13,
    Geoscope16With4BitGain = 14,
    Cdsn = 16,
    Sro = 30,
    Dwwssn = 32,
    Opaque = 100,
}

/// <summary>Turns a record's bytes into samples (SEED 2.4, appendices B and D).</summary>
internal static class SampleDecoder
{
    public static double[] Decode(MiniSeedRecord record, ReadOnlySpan<byte> bytes)
    {
        ByteView data = new(bytes[record.DataOffset..record.Length], record.BigEndianData);
        if (!record.IsIntact(bytes))
            throw Damaged(record, "fails its checksum");
        if (record.Count > Capacity(record))
            throw Damaged(record, "is too short for its samples");

        double[] samples = new double[record.Count];
        if (record.Encoding is SampleEncoding.Steim1 or SampleEncoding.Steim2)
        {
            return Steim.TryDecode(data, record.Encoding == SampleEncoding.Steim2, samples)
                ? samples
                : throw Damaged(record, "has damaged Steim compression");
        }

        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = record.Encoding switch
            {
                SampleEncoding.Int16 or SampleEncoding.Dwwssn => data.Int16(2 * i),
                SampleEncoding.Int24 or SampleEncoding.Geoscope24 => Int24(data, 3 * i),
                SampleEncoding.Int32 => data.Int32(4 * i),
                SampleEncoding.Float32 => data.Single(4 * i),
                SampleEncoding.Float64 => data.Double(8 * i),
                _ => GainRanged(record.Encoding, data.UInt16(2 * i)),
            };
        }

        return samples;
    }

    /// <summary>The most samples that the record's bytes can hold.</summary>
    public static long Capacity(MiniSeedRecord record)
    {
        int bytes = record.Length - record.DataOffset;
        return record.Encoding switch
        {
            SampleEncoding.Steim1 or SampleEncoding.Steim2 => (long)Steim.MostDifferencesInWord * (bytes / 4),
            SampleEncoding.Int24 or SampleEncoding.Geoscope24 => bytes / 3,
            SampleEncoding.Int32 or SampleEncoding.Float32 => bytes / 4,
            SampleEncoding.Float64 => bytes / 8,
            _ => bytes / 2,
        };
    }

    private static int Int24(ByteView data, int at) =>
        data.BigEndian ? (data.Int16(at) << 8) | data.Bytes[at + 2] : (data.Int16(at + 1) << 8) | data.Bytes[at];

    /// <summary>A 16-bit word of gain bits above a mantissa. The sample is the mantissa times a power of two.</summary>
    private static double GainRanged(SampleEncoding encoding, int word)
    {
        switch (encoding)
        {
            case SampleEncoding.Geoscope16With3BitGain:
                return Math.ScaleB((word & 0xfff) - 2048, -((word >> 12) & 7));
            case SampleEncoding.Geoscope16With4BitGain:
                return Math.ScaleB((word & 0xfff) - 2048, -(word >> 12));
            case SampleEncoding.Cdsn:
                // The four gains multiply by 1, 4, 16 and 128.
                int gain = word >> 14;
                return Math.ScaleB((word & 0x3fff) - 8191, gain == 3 ? 7 : 2 * gain);
            default:
                // SRO's mantissa is twelve bits in two's complement.
                int mantissa = (word << 20) >> 20;
                return Math.ScaleB(mantissa, 10 - (word >> 12));
        }
    }

    private static BadFileException Damaged(MiniSeedRecord record, string fault) =>
        new($"The miniSEED record of {record.Channel} at {record.Start} {fault}.");
}
