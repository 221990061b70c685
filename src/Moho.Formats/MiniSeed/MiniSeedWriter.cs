using System.Buffers.Binary;
using System.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.MiniSeed;

/// <summary>Big-endian miniSEED 2 in records of 512 bytes, which every program reads. Whole counts are compressed with Steim-2; anything else is single precision.</summary>
internal static class MiniSeedWriter
{
    private const int LengthPower = 9,
        RecordLength = 1 << LengthPower,
        DataOffset = 64;

    public static byte[] Encode(params IEnumerable<Trace> traces)
    {
        using MemoryStream output = new();
        Span<byte> record = stackalloc byte[RecordLength];
        int sequence = 0;
        foreach (Trace trace in traces)
        {
            bool compresses = SteimEncoder.CanHold(trace.Samples);
            var rate = Fraction(trace.SampleRateHz);
            for (int first = 0, count; first < trace.Samples.Length; first += count)
            {
                record.Clear();
                count = compresses
                    ? SteimEncoder.Fill(record[DataOffset..], trace.Samples, first)
                    : FillFloats(record[DataOffset..], trace.Samples.AsSpan(first));
                WriteNames(record, sequence++ % 999_999 + 1, trace.Channel);
                WriteLayout(
                    record,
                    trace.Start.AddSeconds(first / trace.SampleRateHz),
                    count,
                    rate,
                    compresses ? SampleEncoding.Steim2 : SampleEncoding.Float32
                );
                output.Write(record);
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
        string text =
            $"{sequence:000000}D {channel.Station.Code, -5}{channel.Location, -2}{channel.Code, -3}{channel.Station.Network, -2}";
        if (text.Length != 20 || !Ascii.IsValid(text))
        {
            throw new MohoException(
                $"{channel} does not fit miniSEED 2, whose network, station, location and channel have at most 2, 5, 2 and 3 ASCII characters. Write SAC instead."
            );
        }
        Encoding.ASCII.GetBytes(text, record);
    }

    /// <summary>The fixed header's numbers, then blockette 1000 for the encoding and 1001 for the microseconds.</summary>
    private static void WriteLayout(
        Span<byte> record,
        Instant start,
        int count,
        (int Samples, int Seconds) rate,
        SampleEncoding encoding
    )
    {
        DateTime time = start.RoundedTo(100_000).ToDateTime();
        int tenthsOfMilliseconds = time.Millisecond * 10 + time.Microsecond / 100;
        foreach (
            var (at, value) in (ReadOnlySpan<(int, int)>)
                [
                    (20, time.Year),
                    (22, time.DayOfYear),
                    (28, tenthsOfMilliseconds),
                    (30, count),
                    (32, rate.Samples),
                    (34, rate.Seconds == 1 ? 1 : -rate.Seconds),
                    (44, DataOffset),
                    (46, 48),
                    (48, 1000),
                    (50, 56),
                    (56, 1001),
                ]
        )
        {
            BinaryPrimitives.WriteInt16BigEndian(record[at..], (short)value);
        }

        (record[24], record[25], record[26], record[39]) = ((byte)time.Hour, (byte)time.Minute, (byte)time.Second, 2);
        (record[52], record[53], record[54]) = ((byte)encoding, 1, LengthPower);
        record[61] = (byte)(sbyte)Math.Round(start.SecondsSince(Instant.From(time)) * 1e6);
    }

    /// <summary>The nearest ratio of two 16-bit numbers.</summary>
    private static (int Samples, int Seconds) Fraction(double rateHz)
    {
        (int Samples, int Seconds, double Error) best = (0, 1, double.PositiveInfinity);
        for (
            int seconds = 1;
            seconds <= short.MaxValue && rateHz * seconds <= short.MaxValue && best.Error > 1e-12;
            seconds++
        )
        {
            int samples = (int)Math.Round(rateHz * seconds);
            if (Math.Abs(samples / (rateHz * seconds) - 1) is var error && error < best.Error)
                best = (samples, seconds, error);
        }

        return best.Error < 1e-4
            ? (best.Samples, best.Seconds)
            : throw new MohoException(
                $"miniSEED 2 cannot state a rate of {rateHz} samples a second. Write SAC instead."
            );
    }
}
