namespace Moho.Formats.MiniSeed;

/// <summary>The FDSN's codes.</summary>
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

/// <summary>SEED 2.4, appendices B and D.</summary>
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
                SampleEncoding.Int24 or SampleEncoding.Geoscope24 => data.BigEndian
                    ? (data.Int16(3 * i) << 8) | data.Bytes[3 * i + 2]
                    : (data.Int16(3 * i + 1) << 8) | data.Bytes[3 * i],
                SampleEncoding.Int32 => data.Int32(4 * i),
                SampleEncoding.Float32 => data.Single(4 * i),
                SampleEncoding.Float64 => data.Double(8 * i),
                _ => GainRanged(record.Encoding, data.UInt16(2 * i)),
            };
        }

        return samples;
    }

    /// <summary>The most samples that the record's bytes can hold.</summary>
    public static long Capacity(MiniSeedRecord record) =>
        record.Encoding switch
        {
            SampleEncoding.Steim1 or SampleEncoding.Steim2 => (record.Length - record.DataOffset) / 4 * 7L,
            SampleEncoding.Int24 or SampleEncoding.Geoscope24 => (record.Length - record.DataOffset) / 3,
            SampleEncoding.Int32 or SampleEncoding.Float32 => (record.Length - record.DataOffset) / 4,
            SampleEncoding.Float64 => (record.Length - record.DataOffset) / 8,
            _ => (record.Length - record.DataOffset) / 2,
        };

    /// <summary>A word of gain bits above a mantissa.</summary>
    private static double GainRanged(SampleEncoding encoding, int word) =>
        encoding switch
        {
            SampleEncoding.Geoscope16With3BitGain => Math.ScaleB((word & 0xfff) - 2048, -((word >> 12) & 7)),
            SampleEncoding.Geoscope16With4BitGain => Math.ScaleB((word & 0xfff) - 2048, -(word >> 12)),
            SampleEncoding.Cdsn => Math.ScaleB((word & 0x3fff) - 8191, word >> 14 == 3 ? 7 : 2 * (word >> 14)),
            _ => Math.ScaleB((word << 20) >> 20, 10 - (word >> 12)),
        };

    private static BadFileException Damaged(MiniSeedRecord record, string fault) =>
        new($"The miniSEED record of {record.Channel} at {record.Start} {fault}.");
}
