using CsCheck;
using Moho.Formats;
using Moho.Formats.Events;
using Moho.Formats.MiniSeed;
using Moho.Formats.Stations;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Tests.Formats;

/// <summary>The readers are held against ObsPy's files, so they can vouch for the writers.</summary>
public class WriterTests
{
    private static readonly ChannelId Channel = new(new("XA", "SA22"), "00", "BHZ");
    private static readonly Instant Start = Instant.From(new DateTime(2020, 12, 31, 23, 59, 58));

    [Fact]
    public void MiniSeed_keeps_every_sample_and_microsecond()
    {
        using TempFolder folder = new();
        Gen.Select(Gen.Long, Gen.Int[1, 33], Gen.Int[1, 3000], Gen.Int[0, 5])
            .ForAll(
                (seed, bits, count, choice) =>
                {
                    SeededRandom random = new(seed);
                    double rate = new[] { 0.1, 1, 20, 31.25, 100, 19.99 }[choice];
                    double WholeCount() => Math.Round(random.Uniform(-1, 1) * (1 << random.Below(bits)));
                    double NextSample() => bits > 28 ? (float)random.Normal(0, 1e9) : WholeCount();
                    double[] samples = [.. Enumerable.Range(0, count).Select(_ => NextSample())];
                    Trace trace = new(Channel, Start.AddSeconds(random.Below(2_000_000) * 1e-6), rate, samples);
                    File.WriteAllBytes(folder["trace"], MiniSeedWriter.Encode(trace));
                    Trace read = Assert.Single(FileContents.Read(folder["trace"])!.Traces).Read();
                    Assert.Equal((Channel, trace.Start), (read.Channel, read.Start));
                    Assert.Equal(rate, read.SampleRateHz, 1e-9);
                    Assert.Equal(samples, read.Samples);
                },
                cases: 200
            );
    }

    [Fact]
    public void Small_differences_are_packed_seven_to_a_word()
    {
        // Seven frames of fifteen words, less those of the first and the last sample.
        const int Words = 7 * 15 - 2;
        double[] samples = [.. Enumerable.Range(0, 7 * Words).Select(i => 1e6 + i % 8)];
        Assert.Equal(512, MiniSeedWriter.Encode(new Trace(Channel, Start, 20, samples)).Length);
    }

    [Fact]
    public void A_name_too_long_for_miniSEED_is_refused()
    {
        Trace trace = new(Channel with { Station = new("XA", "SEVENTH") }, Start, 20, [1]);
        Assert.Contains("XA.SEVENTH", Assert.Throws<MohoException>(() => MiniSeedWriter.Encode(trace)).Message);
    }

    [Fact]
    public void Stations_and_earthquakes_read_back()
    {
        using TempFolder folder = new();
        ChannelEpoch[] epochs =
        [
            new(Channel, Start, Start.AddSeconds(1e6), new(-28.5, 22.25), 0, -90, 6.3e8),
            new(
                Channel with
                {
                    Location = "",
                    Code = "BH1",
                },
                Instant.Earliest,
                Instant.Latest,
                new(-28.5, 22.25),
                113,
                0
            ),
            new(new(new("A&", "B<"), "", "HHZ"), Start, Instant.Latest, new(1, -179)),
        ];
        epochs = [.. epochs.Select((epoch, i) => epoch with { ElevationM = 1200, SensorDepthM = 50 * i })];
        Earthquake[] earthquakes =
        [
            new(Start.AddSeconds(0.123456), new(-17.8, -178.3), 563.4, 6.8),
            new(Start.AddSeconds(100), new(36, 70), 0, null),
        ];
        AtomicFile.Write(folder["stations"], stream => StationXmlWriter.Write(stream, epochs, Start));
        AtomicFile.Write(folder["events"], stream => QuakeMlWriter.Write(stream, earthquakes));
        var read = FileContents.Read(folder["stations"])!.Channels;
        Assert.Equal(epochs, read.Select(epoch => epoch with { Format = default, Response = null }));
        Assert.Equal(earthquakes, FileContents.Read(folder["events"])!.Events);
    }
}
