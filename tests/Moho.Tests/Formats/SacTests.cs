using CsCheck;
using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology.Records;

namespace Moho.Tests.Formats;

public sealed class SacTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void What_is_written_reads_back() =>
        Gen.Select(
                Gen.Float[-1e6f, 1e6f].Array[1, 300],
                Gen.Int[0, 5].Select(i => new[] { 0.1, 1, 20, 40, 62.5, 100 }[i]),
                Gen.Int[0, 3000]
            )
            .ForAll(
                (samples, rate, day) =>
                {
                    var quake = Site.Quake(day);
                    Trace trace = new(
                        new(new("XX", "ONE"), "00", "BHZ"),
                        quake.Origin.AddSeconds(400.25),
                        rate,
                        Array.ConvertAll(samples, sample => (double)sample)
                    );
                    StoredTrace stored = FileContents.Read(_site.Sac(trace, Site.Header(quake), "trace"))!.Traces[0];
                    Assert.Equal(trace.Channel, stored.Channel);
                    Assert.Equal(trace.Start, stored.Start);
                    Assert.Equal(rate, stored.SampleRateHz);
                    Assert.Equal(quake.Origin, stored.Context.Origin);
                    Assert.Equal(6.5, stored.Context.Magnitude);
                    Assert.Equal(trace.Samples, stored.Read().Samples);
                },
                cases: 50
            );

    [Fact]
    public void Version_seven_takes_its_times_from_the_footer()
    {
        var quake = Site.Quake(0);
        string path = _site.Sac(Site.Channel(quake, "BHZ"), Site.Header(quake), amend: header =>
            header[SacInt.NvHdr] = 7
        );
        double[] footer = [0.05, 86_400.123456, .. Enumerable.Repeat(-12345.0, 20)];
        File.AppendAllBytes(path, [.. footer.SelectMany(BitConverter.GetBytes)]);
        Assert.Equal(86_400.123456, FileContents.Read(path)!.Traces[0].Start.SecondsSince(quake.Origin), 1e-9);
    }
}
