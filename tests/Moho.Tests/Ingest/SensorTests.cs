using System.Numerics.Tensors;
using Moho.Formats.Sac;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

/// <summary>
/// Gains, responses, orientations and positions, where the input states them oddly or more than once.
/// </summary>
public sealed class SensorTests : IDisposable
{
    private readonly Site _site = new();
    private readonly Earthquake _quake = Quake(0);

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("gain-units", 10, "")]
    [InlineData("gain-applied-twice", 10, "")]
    [InlineData("sac-scale", 10, "")]
    [InlineData("inventory-expired", 10, "nearest")]
    [InlineData("channel-15-km-away", 10, "")]
    [InlineData("lower-case", 10, "")]
    [InlineData("obs-123-no-azimuth", 10, "estimated from P")]
    [InlineData("hinet-une", 6, "")]
    [InlineData("sac-rotated-with-inventory", 10, "")]
    [InlineData("sac-rotated-blank", 10, "")]
    public void A_case_gives_the_rfs_of_its_clean_twin(string name, int count, string warning)
    {
        using Site clean = new();
        Command.Run("compute", Shared.PathOf($"cases/{name}/clean"), "-o", clean.Output);
        AssertWarns(warning, Command.Run("compute", Shared.PathOf($"cases/{name}/input"), "-o", _site.Output));
        Assert.Equal(count, _site.Rfs.Count);
        Assert.Equal(clean.RfTable.Select(row => row["station"]), _site.RfTable.Select(row => row["station"]));
        foreach (var (expected, found) in clean.Rfs.Zip(_site.Rfs))
        {
            Assert.Equal(expected.Rf.Ray.DistanceDeg, found.Rf.Ray.DistanceDeg, 1e-4);
            for (double timeS = 0; timeS < 20; timeS += 0.2)
                Assert.Equal(expected.Rf.RadialRatio().At(timeS), found.Rf.RadialRatio().At(timeS), 0.04);
        }
    }

    /// <summary>The short-period vertical has lost the longest periods, so the RFs cannot be quite the same.</summary>
    [Fact]
    public void Unlike_responses_are_equalised()
    {
        using Site clean = new();
        Command.Run("compute", Shared.PathOf("cases/unlike-responses-1hz/clean"), "-o", clean.Output);
        AssertWarns("", Command.Run("compute", Shared.PathOf("cases/unlike-responses-1hz/input"), "-o", _site.Output));
        var likenesses = clean.Rfs.Zip(_site.Rfs, (expected, found) =>
            TensorPrimitives.CosineSimilarity(expected.Rf.Radial.Between(-2, 30), found.Rf.Radial.Between(-2, 30))
        );
        Assert.InRange(likenesses.Average(), 0.9, 1);
    }

    [Theory]
    [InlineData("cases/station-moved/input", "at 2 stations", "SY.S001-2 at -56.315, -119.741")]
    [InlineData("cases/mixed-location-codes/input", "RFs at 1 station", "taken as one sensor")]
    [InlineData("cases/lqt-records/input", "RFs at ", "Q over L")]
    [InlineData("data/ice-st01", "35 RFs", "those that reach 20 s")]
    [InlineData("data/seafloor-f012", "62 RFs", "")]
    public void Odd_records_run_as_they_are(string folder, string result, string warning)
    {
        Printed printed = Command.Run("compute", Shared.PathOf(folder), "-o", _site.Output);
        Assert.Contains(result, printed.Output);
        AssertWarns(warning, printed);
    }

    [Theory]
    [InlineData(2e8, "M/S", 400, "um/sec", "")]
    [InlineData(2e8, "m/s", 4e8 * Math.Tau, "m", "were converted")]
    public void Sensitivities_are_brought_to_one_unit(double z, string zUnit, double h, string hUnit, string warning)
    {
        WriteRecord(horizontalGain: 2);
        WriteInventory(Gain(z, zUnit), Gain(h, hUnit), Gain(h, hUnit));
        AssertRightRf(warning);
    }

    [Theory]
    [InlineData(6e8, "V", "cannot be compared")]
    [InlineData(0.6, "m/s", "times larger")]
    public void Gains_that_cannot_be_true_are_named(double horizontal, string unit, string reason)
    {
        WriteRecord();
        WriteInventory(Gain(6e8), Gain(horizontal, unit), Gain(horizontal, unit));
        Command.Run(1, "compute", _site.Input, "-o", _site.Output);
        Assert.Contains(reason, Assert.Single(_site.Skipped)["reason"]);
    }

    [Fact]
    public void A_horizontal_without_a_gain_takes_the_other_s()
    {
        WriteRecord(horizontalGain: 3);
        WriteInventory(Gain(1e8), Gain(3e8), "");
        AssertRightRf("nothing gives the gain of BHE");
    }

    [Fact]
    public void Samples_that_are_already_ground_motion_are_not_corrected_again()
    {
        _site.Sac(
            _quake,
            [.. Record(_quake).Select(trace => trace with { Samples = [.. trace.Samples.Select(x => x * 1e-11)] })]
        );
        WriteInventory(Gain(1e8), Gain(3e8), Gain(-3e8));
        AssertRightRf("");
    }

    [Theory]
    [InlineData(1e8, 4e8)]
    [InlineData(1e-8, 0.25e-8)]
    public void Scale_may_be_a_sensitivity_or_its_inverse(double vertical, double horizontal)
    {
        foreach (char letter in "ZNE")
        {
            Trace trace = Channel(_quake, $"BH{letter}", gain: letter == 'Z' ? 1 : 4);
            _site.Sac(trace, Header(_quake), amend: header =>
                header[SacFloat.Scale] = letter == 'Z' ? vertical : horizontal
            );
        }

        AssertRightRf("");
    }

    [Fact]
    public void An_accelerometer_among_seismometers_is_equalised_by_files_of_poles_and_zeros()
    {
        const double RateHz = 100;
        Trace z = Channel(_quake, "BHZ", rateHz: RateHz);
        double[] slope = [0, .. z.Samples.Zip(z.Samples[2..], (before, after) => (after - before) * RateHz / 2), 0];
        _site.Sac(_quake, z with { Samples = slope }, Channel(_quake, "BHN"), Channel(_quake, "BHE"));
        _site.Folder.Write("in/SAC_PZs_XX_ONE_BHZ", "ZEROS 2\nPOLES 0\nCONSTANT 1e8\n");
        _site.Folder.Write("in/SACPZ.XX.ONE.--.BHN", "ZEROS 1\nPOLES 0\nCONSTANT 1e8\n");
        _site.Folder.Write("in/XX.ONE..BHE.pz", "ZEROS 1\nPOLES 0\nCONSTANT 1e8\n");
        AssertRightRf("");
    }

    [Theory]
    [InlineData("station,azimuth\nONE,70", "another azimuth")]
    [InlineData("station,lat,lon\nONE,12,20", "elsewhere")]
    public void A_loose_table_does_not_outrank_the_headers(string table, string warning)
    {
        foreach (Trace trace in Record(_quake))
            _site.Sac(trace, Header(_quake) with { AzimuthDeg = trace.Channel.Component == 'E' ? 90 : 0 });
        _site.Folder.Write("in/list.csv", table);
        AssertRightRf(warning);
    }

    [Fact]
    public void An_inventory_of_other_channels_is_reported()
    {
        _site.Sac(_quake, Record(_quake, "HH"));
        WriteInventory("", "", "");
        AssertRightRf("does not list .HHZ");
    }

    [Fact]
    public void Channels_that_were_rotated_in_place_are_not_rotated_again()
    {
        double radialDeg = Place.AzimuthDegTo(_quake.Epicentre) + 180;
        _site.Sac(_quake, Channel(_quake, "BHZ"));
        _site.Sac(Channel(_quake, "BHN", radialDeg), Header(_quake) with { AzimuthDeg = radialDeg });
        _site.Sac(Channel(_quake, "BHE", radialDeg + 90), Header(_quake) with { AzimuthDeg = radialDeg + 90 });
        WriteInventory("", "", "");
        AssertRightRf("");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Q_may_point_either_way(int sign)
    {
        foreach (Earthquake quake in Enumerable.Range(0, 5).Select(i => Quake(i)))
        {
            double radialDeg = Place.AzimuthDegTo(quake.Epicentre) + 180;
            double incidenceDeg = double.RadiansToDegrees(Math.Atan(DirectP));
            Trace l = Channel(quake, "BHL", radialDeg, incidenceDeg - 90);
            _site.Sac(quake, l, Channel(quake, "BHQ", radialDeg, incidenceDeg, gain: sign));
        }

        _site.Compute();
        Assert.Equal(5, _site.Rfs.Count);
        Assert.All(_site.Rfs, stored =>
            Assert.InRange(stored.Rf.RadialRatio().At(Pulses(stored.Event)[1].TimeS), 0.1, 0.2)
        );
    }

    [Fact]
    public void Locations_are_not_joined_where_another_record_shows_two_sensors()
    {
        _site.Sac(_quake, Record(_quake, "00.BH"));
        _site.Sac(Quake(1), Channel(Quake(1), "00.BHZ"), Channel(Quake(1), "10.BHN"), Channel(Quake(1), "10.BHE"));
        AssertRightRf("");
    }

    [Fact]
    public void Headers_from_two_places_make_two_stations_which_keep_their_lower_case()
    {
        _site.Sac(_quake, Record(_quake, "xx.one..BH"));
        foreach (Trace trace in Record(Quake(1), "xx.one..BH"))
            _site.Sac(trace, Header(Quake(1)) with { Station = new(10.3, 20) });
        _site.Compute();
        Assert.Equal(["xx.one", "xx.one-2"], _site.RfTable.Select(row => row["station"]));
    }

    private static void AssertWarns(string warning, Printed printed)
    {
        if (warning == "")
            Assert.DoesNotContain("warning", printed.Error);
        else
            Assert.Contains(warning, printed.Error);
    }

    private static string Gain(double value, string unit = "m/s") =>
        $"<Response><InstrumentSensitivity><Value>{value}</Value><Frequency>1</Frequency>"
        + $"<InputUnits><Name>{unit}</Name></InputUnits></InstrumentSensitivity></Response>";

    private void AssertRightRf(string warning)
    {
        AssertWarns(warning, _site.Compute());
        AssertRight(Assert.Single(_site.Rfs));
    }

    private void WriteRecord(double horizontalGain = 1) =>
        _site.Sac(_quake, [.. "ZNE".Select(c => Channel(_quake, $"BH{c}", gain: c == 'Z' ? 1 : horizontalGain))]);

    private void WriteInventory(string z, string north, string east) =>
        _site.Folder.Write(
            "in/stations.xml",
            $"""
            <FDSNStationXML><Network code="XX"><Station code="ONE"><Latitude>10</Latitude><Longitude>20</Longitude>
              <Channel code="BHZ">{z}</Channel>
              <Channel code="BHN"><Azimuth>0</Azimuth>{north}</Channel>
              <Channel code="BHE"><Azimuth>90</Azimuth>{east}</Channel>
            </Station></Network></FDSNStationXML>
            """
        );
}
