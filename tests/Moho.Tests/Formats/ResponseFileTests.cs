using Moho.Formats;
using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Tests.Formats;

/// <summary>Dataless SEED, and SAC poles and zeros.</summary>
public sealed class ResponseFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Dataless_seed_reads_as_in_ObsPy()
    {
        foreach (var rows in Row.ReadAll(Shared.PathOf("data/formats/expected-seed.csv")).GroupBy(row => row["file"]))
        {
            var epochs = Read(Shared.PathOf($"data/formats/seed/{rows.Key}"))!.Channels;
            Assert.Equal(rows.Count(), epochs.Count);
            foreach (Row row in rows)
            {
                ChannelEpoch epoch = epochs.Single(each =>
                    $"{each.Channel} {each.Start.ToPreciseString()}" == $"{row["channel"]} {row["start"]}"
                );
                Assert.Equal(row["end"], epoch.End == Instant.Latest ? "" : epoch.End.ToPreciseString());
                Assert.Equal(new(row.Number("latitude"), row.Number("longitude")), epoch.Position);
                Assert.Equal(row.Number("elevation_m"), epoch.ElevationM);
                Assert.Equal(row.Number("azimuth_deg"), epoch.AzimuthDeg);
                Assert.Equal(row.Number("dip_deg"), epoch.DipDeg);
                Assert.Equal(row.Number("sensitivity"), epoch.Sensitivity);
                Assert.Equal(row["input_unit"], epoch.Response!.Unit);
                Assert.NotNull(epoch.Response.Shape);
            }
        }
    }

    [Fact]
    public void Responses_may_lie_in_the_volume_s_dictionary()
    {
        var epochs = Read(Shared.PathOf("data/formats/seed/AI.ESPZ._.BH_.dataless"))!.Channels;
        Assert.Equal([2.33518e9, 2.34937e9, 2.30902e9], epochs.Select(epoch => epoch.Sensitivity));
        Assert.All(epochs, epoch => Assert.NotNull(epoch.Response!.Shape));
    }

    [Fact]
    public void Comments_name_each_response_of_a_file()
    {
        static string Response(string channel) =>
            $"* NETWORK   (KNETWK): XX\n* STATION    (KSTNM): ONE\n* LOCATION   (KHOLE): \n"
            + $"* CHANNEL   (KCMPNM): {channel}\n"
            + "* START : 2010-01-01T00:00:00\n* END : 2599-12-31T23:59:59\nZEROS 3\nPOLES 1\n -0.1 0\nCONSTANT 1e9\n\n";

        var epochs = Read(_folder.Write("responses.txt", Response("BHZ") + Response("BHN")))!.Channels;
        Assert.Equal(["XX.ONE..BHZ", "XX.ONE..BHN"], epochs.Select(epoch => $"{epoch.Channel}"));
        Assert.All(epochs, epoch => Assert.Equal([0, 0, 0], epoch.Response!.Shape!.Zeros));
    }

    [Fact]
    public void An_unknown_elevation_stays_unknown_in_StationXml()
    {
        ChannelEpoch epoch = new(new(new("XX", "ONE"), "", "BHZ"), Instant.Earliest, Instant.Latest, Site.Place);
        AtomicFile.Write(_folder["stations"], stream => StationXmlWriter.Write(stream, [epoch], new(0)));
        Assert.Null(Assert.Single(FileContents.Read(_folder["stations"])!.Channels).ElevationM);
    }

    [Fact]
    public void Damaged_files_give_a_result_or_a_named_error()
    {
        const int Cases = 1200;
        byte[][] originals =
        [
            .. Directory.GetFiles(Shared.PathOf("data/formats/seed")).Order().Select(File.ReadAllBytes),
        ];
        SeededRandom random = new(16);
        int refused = 0;
        for (int i = 0; i < Cases; i++)
        {
            byte[] bytes = [.. random.Pick(originals)];
            for (int changes = random.Below(Math.Min(40, bytes.Length / 30)); changes > 0; changes--)
                bytes[random.Below(Math.Min(bytes.Length, 14_000))] = random.Pick<byte>([0, 255, .. "0199-.~* \nE"u8]);
            string path = _folder["SAC_PZs_XX_ONE_BHZ"];
            File.WriteAllBytes(path, random.Chance(0.3) ? bytes[..random.Below(bytes.Length)] : bytes);

            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Read(path);
            }
            catch (BadFileException)
            {
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
        }

        Assert.InRange(refused, 1, Cases - 1);
    }

    private static FileContents? Read(string path)
    {
        using InputFile file = new(path);
        return StationFormats.Read(file, TextFile.Decode(file.Head));
    }
}
