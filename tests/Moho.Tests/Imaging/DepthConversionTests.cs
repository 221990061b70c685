using CsCheck;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;
using Moho.Tests.Crusts;

namespace Moho.Tests.Imaging;

public sealed class DepthConversionTests
{
    private static readonly GridAxis Depths = GridAxis.Spanning(0, 800, 5);

    [Fact]
    public void Delays_and_offsets_are_those_of_the_reference_down_to_800_km()
    {
        List<Row> rows = Shared.FixtureTable("depth/delays.csv");
        Assert.Contains(rows, row => row["depth_km"] == "800");
        List<(double DelayS, double OffsetShare)> misses = [];
        foreach (Row row in rows)
        {
            var (delayS, offsetKm) = InIasp91(row, default, backAzimuthDeg: 0);
            misses.Add((delayS - row.Number("sphere_delay_s"), offsetKm / row.Number("sphere_offset_km") - 1));
        }

        double delayMissS = misses.Max(miss => Math.Abs(miss.DelayS));
        double offsetMiss = misses.Max(miss => Math.Abs(miss.OffsetShare));
        TestContext.Current.TestOutputHelper!.WriteLine($"Within {delayMissS:0.0000} s and {offsetMiss:P2}.");
        Assert.InRange(delayMissS, 0, 0.01);
        Assert.InRange(offsetMiss, 0, 0.005);
    }

    [Fact]
    public void Piercing_points_are_those_of_the_reference_across_the_date_line_too()
    {
        foreach (Row row in Shared.FixtureTable("depth/piercing-points.csv"))
        {
            Position station = new(row.Number("station_latitude_deg"), row.Number("station_longitude_deg"));
            Ray ray = new(60, row.Number("back_azimuth_deg"), default);
            double offsetKm = InIasp91(row, station, ray.BackAzimuthDeg).OffsetKm;
            Position point = DepthConversion.PiercingPoint(station, ray, offsetKm);

            // The reference takes geographic latitudes as they are and Moho geocentric ones: 0.55 % at 65°.
            Position expected = new(row.Number("latitude_deg"), row.Number("longitude_deg"));
            Assert.InRange(point.DistanceKmTo(expected), 0, 0.006 * offsetKm);
        }
    }

    [Fact]
    public void The_Moho_of_a_uniform_crust_has_the_textbook_delays_at_any_height() =>
        Gen.Select(Gen.Int[10, 80], Gen.Double[-5, 5], Gen.Double[1.6, 2], Gen.Double[0.04, 0.08])
            .ForAll(
                (mohoKm, heightKm, kappa, p) =>
                {
                    Crust crust = new(mohoKm + heightKm, 6.3, kappa);
                    GridAxis depths = new CcpSettings().Depths(heightKm);
                    Subsurface ground = new(default, heightKm, VelocityProfile.Of(crust, heightKm));
                    ConversionPath path = new DepthConversion(ground, depths).Trace(new(60, 0, new(p)), Conversion.Ps);

                    // The sphere adds a little to the flat formula.
                    MohoDelays delays = path.Delays[depths.Nearest(mohoKm)];
                    double[] flat = KnownRfs.Delays(crust.ThicknessKm, crust.Vp, kappa, p);
                    Assert.Equal(1, delays.Ps / flat[0], 0.003);
                    Assert.Equal(1, delays.PpPs / flat[1], 0.003);
                    Assert.Equal(1, delays.PpSs / flat[2], 0.003);
                    Assert.InRange(depths[path.First] + heightKm, -1e-5, depths.Step);
                }
            );

    [Theory]
    [InlineData(1, 2.2, 0.7)]
    [InlineData(3, 3.9, 1.95)]
    [InlineData(8, 4.2, 2.2)]
    public void A_cover_s_delays_stand_for_its_layer_in_all_three_arrivals(double coverKm, double vp, double vs)
    {
        Crust crust = new(40, 6.3, 1.75);
        double[] Added(double p) =>
            [
                .. KnownRfs
                    .Delays(coverKm, vp, vp / vs, p)
                    .Zip(KnownRfs.Delays(coverKm, 6.3, 1.75, p), (slow, rock) => slow - rock),
            ];

        Subsurface bare = new(default, 0, VelocityProfile.Of(crust, 0));
        DepthConversion conversion = new(bare.Covered(Added(0.06)[0], Added(0.06)[1], 40), new(0, 1, 41));
        foreach (double p in (double[])[0.045, 0.075])
        {
            MohoDelays[] delays = conversion.Trace(new(60, 0, new(p)), Conversion.Ps).Delays;
            double[] layered = [.. KnownRfs.Delays(40, 6.3, 1.75, p).Zip(Added(p), (rock, added) => rock + added)];
            Assert.Equal(default, delays[0]);
            Assert.Equal(layered[0], delays[40].Ps, 0.05);
            Assert.Equal(layered[1], delays[40].PpPs, 0.05);
            Assert.Equal(layered[2], delays[40].PpSs, 0.05);
        }
    }

    [Fact]
    public void A_ray_ends_where_P_turns()
    {
        DepthConversion conversion = new(new(default, 0, VelocityProfile.Iasp91), Depths);
        ConversionPath path = conversion.Trace(new(60, 0, new(0.12)), Conversion.Sp);

        // Vp = r/(pR) in iasp91 between 150 and 165 km.
        Assert.InRange(Depths[path.End - 1], 150, 165);
    }

    [Fact]
    public void A_ray_takes_a_grid_s_speeds_from_its_own_side()
    {
        static VelocityProfile Uniform(double vs) => new([new(0, 6.3, vs), new(100, 6.3, vs)]);

        // Vs falls from 3.8 to 3.4 km/s within 100 m to either side of the station, which is on the date line.
        VelocityProfile[,] profiles =
        {
            { Uniform(3.8), Uniform(3.4) },
        };
        VelocityGrid grid = new([0], [179.999, 180.001], profiles);
        Position station = new(0, -180);
        DepthConversion conversion = new(new(station, 0, grid.Under(station)) { Grid = grid }, new(0, 1, 41));
        double PsFrom(double azimuthDeg) =>
            conversion.Trace(new(60, azimuthDeg, new(0.06)), Conversion.Ps).Delays[40].Ps;

        Assert.Equal(KnownRfs.Delays(40, 6.3, 6.3 / 3.4, 0.06)[0], PsFrom(90), 0.03);
        Assert.Equal(KnownRfs.Delays(40, 6.3, 6.3 / 3.8, 0.06)[0], PsFrom(270), 0.03);
    }

    private static (double DelayS, double OffsetKm) InIasp91(Row row, Position station, double backAzimuthDeg)
    {
        DepthConversion conversion = new(new(station, 0, VelocityProfile.Iasp91), Depths);
        Ray ray = new(60, backAzimuthDeg, new(row.Number("slowness_s_per_km")));
        ConversionPath path = conversion.Trace(ray, Enum.Parse<Conversion>(row["conversion"]));
        int depth = Depths.Nearest(row.Number("depth_km"));
        Assert.InRange(depth, path.First, path.End - 1);
        return (path.Delays[depth].Ps, path.OffsetsKm[depth]);
    }
}
