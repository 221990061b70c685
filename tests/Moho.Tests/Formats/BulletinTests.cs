using System.Text;
using CsCheck;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Tests.Formats;

/// <summary>Catalogues as the ISC and the Global CMT project publish them.</summary>
public sealed class BulletinTests : IDisposable
{
    // Each holds the same made-up earthquake. A tensor of 10^26.6 dyne-cm has Mw 7.
    private const string Cmt =
        " PDEW2015  1  2  3  4  5.60 -13.7500-111.7500  33.0 6.1 6.8 SOMEWHERE\n"
        + "event name:     201501020304A\ntime shift:     15.0\nhalf duration:   6.0\n"
        + "latitude:      -13.4500\nlongitude:    -111.9900\ndepth:          17.4200\n"
        + "Mrr: 0\nMtt: 0\nMpp: 0\nMrt: 3.981e+26\nMrp: 0\nMtp: 0\n";

    private const string IscCsv =
        "DATA_TYPE EVENT_CATALOGUE\nEVENTID,TYPE,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG\n"
        + "1,ke,ISC,2015-01-02,03:04:05.60,-13.75,-111.75,33.0,TRUE,ISC,mb,6.1,GCMT,MW,7.0,ISC,MS,7.2\n"
        + "\nSTOP\n\nAgencies whose data contributed\n";

    private const string IsfTitle = "Event 1 Somewhere\n   Date       Time        Err   RMS Latitude Longitude\n";
    private const string IsfMagnitudes = "\nMagnitude  Err Nsta Author\nmb     6.1\nMw     7.0\nMS     7.2\n\nSTOP\n";

    private static readonly string Hypocentre = Origin("05.60", "ISC");
    private static readonly string Isf =
        $"{IsfTitle}{Origin("01.00", "MOS")}{Hypocentre} (#PRIME)\n{Origin("02.00", "BJI")}{IsfMagnitudes}";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Catalogues =>
        [
            Cmt,
            IscCsv,
            Isf,
            $"{IsfTitle}{Origin("01.00", "MOS")}{Hypocentre}{Origin("20.00", "GCMT")}{IsfMagnitudes}",
            $"{IsfTitle}{Hypocentre}{Origin("20.00", "NEIC")} (#PRIME)\n (#CENTROID)\n{IsfMagnitudes}",
        ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Catalogues))]
    public void A_catalogue_gives_the_hypocentre_and_Mw_under_any_preamble(string text)
    {
        Instant origin = Instant.From(new DateTime(2015, 1, 2, 3, 4, 5, 600));
        foreach (int lines in (int[])[0, 500])
        {
            FileContents contents = Read(
                string.Concat(Enumerable.Repeat("Please cite the bulletin.\r\n", lines)) + text
            );
            Assert.Equal(new Earthquake(origin, new(-13.75, -111.75), 33, 7), Assert.Single(contents.Events));
            Assert.Empty(contents.Problems.Concat(contents.Assumptions));
        }
    }

    [Fact]
    public void An_earthquake_without_a_sound_hypocentre_is_named()
    {
        string Problem(string text) => Assert.Single(Read(text).Problems);

        Assert.Contains("only a centroid", Problem(IsfTitle + Origin("20.00", "GCMT")));
        Assert.Contains("not in columns", Problem(IsfTitle + Hypocentre.Remove(25, 2)));
        Assert.Contains("not a hypocentre", Problem(Cmt + Cmt.Replace("-13.7500", "?")));
        Assert.Contains("a cell too many", Problem(IscCsv.Replace("-13.75", "-13,75")));
    }

    [Theory]
    [InlineData("19670130012028.isf", 1, "1967-01-30T01:20:28.700Z", 41.09, 11)]
    [InlineData("CMTSOLUTION_NEW", 3, "2015-01-01T09:42:00.700Z", 55.29, 10)]
    [InlineData("MULTIPLE_EVENTS", 4, "1976-01-01T01:29:39.600Z", -28.61, 59)]
    public void Published_files_give_their_hypocentres(string name, int count, string time, double latitude, double km)
    {
        FileContents contents = FileContents.Read(Shared.PathOf($"data/formats/bulletins/{name}"))!;
        Assert.Empty(contents.Problems);
        Assert.Equal(count, contents.Events.Count);
        Earthquake first = contents.Events[0];
        Assert.Equal((time, latitude, km), ($"{first.Origin}", first.Epicentre.Latitude, first.DepthKm));
    }

    [Fact]
    public void Damaged_catalogues_and_tables_give_a_result_or_a_named_error()
    {
        string[] originals =
        [
            Cmt + Cmt,
            IscCsv,
            Isf + Isf,
            "station,lat,lon,azimuth,note\nA,1,2,3,\"two\nlines\"\n#N/A,1,2,3,\n",
            "#  sta  time                 lat  lon  depth (km)\n   A    2015-01-02 03:04:05  1    2\n",
        ];
        int named = 0;
        Gen.Long.ForAll(
            seed =>
            {
                SeededRandom random = new(seed);
                File.WriteAllBytes(_folder["damaged"], Damaged(random.Pick(originals), random));
                long before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    named += FileContents.Read(_folder["damaged"])?.Problems.Count ?? 0;
                }
                catch (BadFileException)
                {
                    named++;
                }
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
            },
            3000
        );
        Assert.True(named > 0);
    }

    /// <summary>Changes, drops or adds a few bytes, and may cut the rest short.</summary>
    private static byte[] Damaged(string original, SeededRandom random)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(original)];
        byte[] troublesome = [0, 255, .. "9-.,\"\n #(e"u8];
        for (int changes = 1 + random.Below(6); changes > 0; changes--)
        {
            int at = random.Below(bytes.Count);
            if (random.Chance(0.6))
                bytes.RemoveAt(at);
            if (random.Chance(0.6))
                bytes.Insert(at, random.Pick(troublesome));
        }

        return [.. bytes.Take(random.Chance(0.3) ? random.Below(bytes.Count) : bytes.Count)];
    }

    private static string Origin(string seconds, string author) =>
        $"2015/01/02 03:04:{seconds}".PadRight(36)
        + "-13.7500 -111.7500".PadRight(35)
        + " 33.0f".PadRight(47)
        + $"{author}\n";

    private FileContents Read(string text) => FileContents.Read(_folder.Write("catalogue", text))!;
}
