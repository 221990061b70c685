using System.IO.Compression;
using System.Text;
using CsCheck;
using Moho.Formats;
using Moho.Formats.EarthModels;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Labels;
using static Moho.Tests.Site;

namespace Moho.Tests.Formats;

/// <summary>Whatever is done to a file, reading it ends in a result or a named error, in bounded memory.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    public static TheoryData<string> Folders => ["sac", "mseed2", "mseed3", "stations", "events"];

    [Theory]
    [MemberData(nameof(Folders))]
    public void Damaged_data_files_give_a_result_or_a_named_error(string folder)
    {
        byte[][] originals =
        [
            .. Directory
                .GetFiles(Shared.PathOf($"data/formats/{folder}"))
                .Order()
                .Select(File.ReadAllBytes)
                .Where(bytes => bytes.Length is > 0 and < 100_000),
        ];
        Fuzz([.. originals, Gzip(originals[0])], 1200, path =>
        {
            foreach (StoredTrace trace in FileContents.Read(path, new(Skim: true))?.Traces ?? [])
                _ = trace.ReadPieces(Instant.Earliest, Instant.Latest).ToList();
        });
    }

    [Fact]
    public void Damaged_earth_models_give_a_result_or_a_named_error() =>
        Fuzz([.. Directory.GetFiles(Shared.PathOf("data/formats/earth-models")).Select(File.ReadAllBytes)], 150, path =>
            new Moho.Seismology.Earth.TravelTimes(EarthModelFile.Load(path)).FirstP(33, 60)
        );

    [Fact]
    public void Damaged_settings_give_a_result_or_a_named_error() =>
        Fuzz([Encoding.UTF8.GetBytes(SettingsFile.Format(new()))], 200, path =>
            SettingsFile.Read(path, new()).Validated()
        );

    [Fact]
    public void Damaged_labels_and_tables_give_a_result_or_a_named_error()
    {
        string[] labels =
        [
            "station,event_time,keep\nXX.ONE,2020-03-14T06:30:15.250Z,true\nXX.ONE,15/03/2020 06:30:15,0\n",
            "2020.074.06.30.15 P 1 2 3 4 5 0.06 6 2.5\n",
        ];
        string[] events =
        [
            "year,month,day,hour,min,sec,lat,lon,depth\n2010,2,27,6,34,11.5,36.1S,-72.9,22\n",
            "date;time;lat;lon\n27.02.2010;06:34:11,5;1;2\n",
        ];
        Fuzz([.. labels.Select(Encoding.UTF8.GetBytes)], 500, path => _ = new LabelImport([path]));
        Fuzz([.. events.Select(Encoding.UTF8.GetBytes)], 500, path => FileContents.Read(path));
    }

    [Fact]
    public void No_value_in_a_header_stops_a_run()
    {
        _site.Sac(Quake(0));
        SeededRandom random = new(7);
        float[] values = [0, -1, 1e-30f, 1e30f, -1e30f, float.NaN, float.PositiveInfinity, 1e-4f, 91, 6500, 1e6f];
        int[] words = [0, 5, 7, 8, 10, 31, 32, 35, 36, 38, 39, 40, 41, 52, 53, 57, 58, 70, 71, 75, 79];
        for (int i = 1; i < 250; i++)
        {
            int word = random.Pick(words);
            float value = random.Pick(values);
            bool everyChannel = random.Chance(0.5);
            foreach (var trace in Record(Quake(i), $"S{i % 9}..BH", 5))
            {
                _site.Sac(trace, Header(Quake(i)) with { Reference = i % 3 == 0 ? P(Quake(i)) : null }, amend: header =>
                {
                    header[SacText.KUser0] = i % 3 == 0 ? "Ray Para" : null;
                    if (everyChannel || trace.Channel.Component == 'N')
                        header[(SacInt)word] = BitConverter.SingleToInt32Bits(value);
                });
            }
        }

        Command.Run("run", _site.Input, "-o", _site.Output, "--model", "rules", "--skip", "denoise", "--verbose");
        Assert.Contains(_site.RfTable, row => row["station"] == "XX.ONE");
        Assert.DoesNotContain("NaN", File.ReadAllText(Path.Combine(_site.Output, "crust.csv")));
    }

    [Theory]
    [InlineData("<!DOCTYPE q [<!ENTITY e SYSTEM \"secret.txt\">]><quakeml><event>&e;</event></quakeml>", "DOCTYPE")]
    [InlineData("<quakeml><event>", "nested more than 64")]
    [InlineData("<quakeml>", "nested more than 64")]
    public void Entities_and_deep_nesting_are_refused(string start, string cause)
    {
        string path = _site.Folder.Write("deep.xml", start + string.Concat(Enumerable.Repeat("<a>", 100_000)));
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
    }

    [Fact]
    public void A_small_file_that_unpacks_to_a_huge_one_is_refused_without_being_stored()
    {
        byte[] zeros = Gzip(new byte[1 << 24]);
        File.WriteAllBytes(
            _site.Folder["bomb.gz"],
            [.. Gzip(new SacHeader().Bytes.ToArray()), .. Enumerable.Repeat(zeros, 40).SelectMany(member => member)]
        );
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "unpacks to over 512 MB",
            Assert.Throws<BadFileException>(() => FileContents.Read(_site.Folder["bomb.gz"])).Message
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>Cuts a file short, or changes a few bytes, most often in its header.</summary>
    private static byte[] Damaged(byte[] original, SeededRandom random)
    {
        byte[] bytes = [.. original];
        byte[] troublesome = [0, 255, 127, 128, .. "9-.,\"\n<e"u8];
        for (int changes = random.Below(6); changes > 0; changes--)
        {
            int reach = random.Chance(0.6) ? Math.Min(bytes.Length, 400) : bytes.Length;
            int at = random.Below(reach);
            bytes[at] = random.Chance(0.5) ? (byte)random.Below(256) : random.Pick(troublesome);
        }

        return random.Chance(0.3) ? bytes[..random.Below(bytes.Length)] : bytes;
    }

    private void Fuzz(byte[][] originals, int cases, Action<string> read)
    {
        int refused = 0;
        Gen.Long.ForAll(
            seed =>
            {
                SeededRandom random = new(seed);
                File.WriteAllBytes(_site.Folder["damaged"], Damaged(random.Pick(originals), random));

                long before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    read(_site.Folder["damaged"]);
                }
                catch (MohoException)
                {
                    refused++;
                }

                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
            },
            cases
        );
        Assert.InRange(refused, 0, cases - 1);
    }
}
