using System.Buffers.Binary;
using System.Text;
using Moho.Seismology;
using Moho.Seismology.Records;
using static Moho.Formats.MiniSeed.Version2Header;

namespace Moho.Formats.MiniSeed;

/// <summary>
/// Big-endian miniSEED 2 in records of 512 bytes, which every program reads. Whole counts are compressed with Steim-2;
/// anything else is single precision.
/// </summary>
internal static class MiniSeedWriter
{
    private const int LengthPower = 9;
    private const int RecordLength = 1 << LengthPower;
    private const int DataOffset = FixedLength + 2 * BlocketteLength;
    private const int MaxSequenceNumber = 999_999;

    public static byte[] Encode(params IEnumerable<Trace> traces)
    {
        using MemoryStream output = new();
        Span<byte> record = stackalloc byte[RecordLength];
        int written = 0;
        foreach (Trace trace in traces)
        {
            bool compresses = SteimEncoder.CanHold(trace.Samples);
            SampleEncoding encoding = compresses ? SampleEncoding.Steim2 : SampleEncoding.Float32;
            Rate rate = NearestRate(trace.SampleRateHz);
            int first = 0;
            while (first < trace.Samples.Length)
            {
                record.Clear();
                int count = compresses
                    ? SteimEncoder.Fill(record[DataOffset..], trace.Samples, first)
                    : FillFloats(record[DataOffset..], trace.Samples.AsSpan(first));
                WriteNames(record, written % MaxSequenceNumber + 1, trace.Channel);
                int microseconds = WriteStart(record, trace.Start.AddSeconds(first / trace.SampleRateHz));
                WriteSampling(record, count, rate);
                WriteBlockettes(record, encoding, microseconds);
                output.Write(record);

                written++;
                first += count;
            }
        }

        return output.ToArray();
    }

    private static int FillFloats(Span<byte> data, ReadOnlySpan<double> samples)
    {
        int count = Math.Min(samples.Length, data.Length / 4);
        for (int i = 0; i < count; i++)
            BinaryPrimitives.WriteSingleBigEndian(data[(4 * i)..], (float)samples[i]);
        return count;
    }

    private static void WriteNames(Span<byte> record, int sequence, ChannelId channel)
    {
        var ((network, station), location, code) = channel;
        string text = $"{sequence:000000}D {station, -5}{location, -2}{code, -3}{network, -2}";
        if (text.Length != At.Year || !Ascii.IsValid(text))
        {
            throw new MohoException(
                $"{channel} does not fit miniSEED 2, whose network, station, location and channel have at most 2, 5, "
                    + "2 and 3 ASCII characters. Write SAC instead."
            );
        }
        Encoding.ASCII.GetBytes(text, record);
    }

    /// <returns>The microseconds that the fixed header cannot hold.</returns>
    private static int WriteStart(Span<byte> record, Instant start)
    {
        DateTime time = start.RoundedTo(NanosecondsPerTick).ToDateTime();
        WriteInt16(record, At.Year, time.Year);
        WriteInt16(record, At.DayOfYear, time.DayOfYear);
        record[At.Hour] = (byte)time.Hour;
        record[At.Minute] = (byte)time.Minute;
        record[At.Second] = (byte)time.Second;
        WriteInt16(record, At.Ticks, time.Millisecond * 10 + time.Microsecond / 100);
        return (sbyte)Math.Round(start.SecondsSince(Instant.From(time)) * 1e6);
    }

    private static void WriteSampling(Span<byte> record, int count, Rate rate)
    {
        WriteInt16(record, At.SampleCount, count);
        WriteInt16(record, At.RateFactor, rate.Samples);
        WriteInt16(record, At.RateMultiplier, rate.Seconds == 1 ? 1 : -rate.Seconds);
        WriteInt16(record, At.DataOffset, DataOffset);
    }

    /// <summary>Blockette 1000 for the encoding, then 1001 for the microseconds.</summary>
    private static void WriteBlockettes(Span<byte> record, SampleEncoding encoding, int microseconds)
    {
        record[At.BlocketteCount] = 2;
        WriteInt16(record, At.FirstBlockette, FixedLength);

        Span<byte> dataOnly = record[FixedLength..];
        WriteInt16(dataOnly, 0, DataOnlyBlockette);
        WriteInt16(dataOnly, InBlockette.Next, FixedLength + BlocketteLength);
        dataOnly[InBlockette.Encoding] = (byte)encoding;
        dataOnly[InBlockette.IsBigEndian] = 1;
        dataOnly[InBlockette.LengthPower] = LengthPower;

        Span<byte> extension = dataOnly[BlocketteLength..];
        WriteInt16(extension, 0, DataExtensionBlockette);
        extension[InBlockette.Microseconds] = (byte)microseconds;
    }

    private static void WriteInt16(Span<byte> bytes, int at, int value) =>
        BinaryPrimitives.WriteInt16BigEndian(bytes[at..], (short)value);

    private static Rate NearestRate(double rateHz)
    {
        Rate best = default;
        double bestError = double.PositiveInfinity;
        for (int seconds = 1; seconds <= short.MaxValue && bestError > 1e-12; seconds++)
        {
            double exactSamples = rateHz * seconds;
            if (exactSamples > short.MaxValue)
                break;
            int samples = (int)Math.Round(exactSamples);
            double error = Math.Abs(samples / exactSamples - 1);
            if (error < bestError)
            {
                best = new(samples, seconds);
                bestError = error;
            }
        }

        if (bestError >= 1e-4)
            throw new MohoException($"miniSEED 2 cannot state a rate of {rateHz} samples a second. Write SAC instead.");
        return best;
    }

    /// <summary>A sample rate as the header states it: the ratio of two 16-bit numbers.</summary>
    private readonly record struct Rate(int Samples, int Seconds);
}
