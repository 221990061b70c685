using CsCheck;
using MathNet.Numerics.Statistics;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Tests.Crusts;

namespace Moho.Tests.Imaging;

/// <summary>Lines of stations 10 km apart, over crusts whose RFs are pulses where the textbook puts them.</summary>
public sealed class CcpStackTests
{
    private const int Stations = 12;
    private const int Earthquakes = 12;

    private static readonly ProfileLine Equator = new(new(0, 0), new(0, 1));
    private static readonly CcpSettings Quick = new() { Resamples = 60 };

    [Theory]
    [InlineData(35, 100, 90)]
    [InlineData(-17, 179.5, 80)]
    [InlineData(89.5, 20, 2)]
    [InlineData(-90, 0, 130)]
    public void A_step_in_the_Moho_is_imaged_across_the_date_line_and_the_poles(
        double latitude,
        double longitude,
        double azimuthDeg
    )
    {
        Position start = new(latitude, longitude);
        ProfileLine line = new(start, start.Travel(azimuthDeg, 1));
        static double MohoKm(double alongKm) => alongKm < 55 ? 30 : 42;

        CcpSettings both = Quick with { Volume = VolumeChoice.Always, Resamples = 20 };
        foreach (CcpImage image in Images(line, both, (station, quake) => Rf(MohoKm(10 * station), quake)))
        {
            var beyondStep = Enumerable
                .Range(0, image.Bins.Count)
                .Select(bin => (Km: image.Moho.DepthsKm[bin], Place: line.Project(image.Bins.Centre(bin))))
                .Where(pick => pick.Place is { OffKm: < 5, AlongKm: > 0 and < 40 or > 70 and < 110 })
                .ToList();
            Assert.InRange(beyondStep.Count, 10, 1000);
            Assert.All(beyondStep, pick => Assert.Equal(MohoKm(pick.Place.AlongKm), pick.Km, 0.3));
        }
    }

    [Fact]
    public void A_ray_is_stacked_on_the_side_of_its_earthquake()
    {
        CcpSettings narrow = Quick with { BinSize = BinSize.Fixed, BinRadiusKm = 3, BinSpacingKm = 1 };
        CcpImage image = Images(Equator, narrow, (station, _) =>
            station == 5 ? KnownRfs.Pulses([(0, 0.4)], 0.07, 90) : null
        )[0];

        // Over 40 km of crust with a Vs of 3.6 km/s, the S leg runs 10.4 km sideways.
        IEnumerable<int> hit = Enumerable
            .Range(0, image.Bins.Count)
            .Where(bin => image.Counts[image.Cell(bin, 40)] > 0);
        Assert.Equal([58, 59, 60, 61, 62, 63], hit);
    }

    [Fact]
    public void The_multiples_meet_Ps_at_the_Moho_and_their_combination_damps_its_ghost()
    {
        CcpImage image = Images(Equator, Quick, (_, quake) => Rf(25, quake), crustKm: 25)[0];
        float[] Trace(ImagedPhase phase) => image.Phases[(int)phase][image.Cell(10, 0)..image.Cell(11, 0)];
        float GhostOverMoho(ImagedPhase phase) => Trace(phase)[70..].Max() / Trace(phase)[25];

        Assert.Equal(0.13, Trace(ImagedPhase.Ps)[25], 0.005);
        Assert.Equal(0.12, Trace(ImagedPhase.Ppps)[25], 0.005);
        Assert.Equal(0.10, Trace(ImagedPhase.Ppss)[25], 0.005);
        Assert.InRange(GhostOverMoho(ImagedPhase.Combined), 0, GhostOverMoho(ImagedPhase.Ps) / 4);
    }

    [Fact]
    public void The_multiples_tell_the_Moho_from_a_stronger_pulse_that_has_none()
    {
        CcpImage image = Images(Equator, Quick, (_, quake) => Rf(35, quake, more: (6.5, 0.16)), crustKm: 35)[0];

        Assert.All(image.Moho.DepthsKm, km => Assert.Equal(35, km, 0.3));
    }

    [Fact]
    public void Phase_weighting_damps_noise_more_than_the_Moho()
    {
        double MohoOverNoise(StackKind kind)
        {
            CcpImage image = Images(Equator, Quick with { Stack = kind }, (station, quake) =>
                Rf(35, quake, 0.05, 100 * station + quake)
            )[0];
            float[] trace = image.Amplitudes[image.Cell(10, 0)..image.Cell(11, 0)];
            return trace[35] / trace[45..90].RootMeanSquare();
        }

        Assert.True(MohoOverNoise(StackKind.PhaseWeighted) > 3 * MohoOverNoise(StackKind.Linear));
    }

    [Fact]
    public void Errors_match_the_scatter_even_where_all_stations_share_each_earthquake_s_noise()
    {
        List<double> amplitudes = [];
        List<double> errors = [];
        List<double> missesInErrors = [];
        for (int trial = 0; trial < 25; trial++)
        {
            ReceiverFunction[] shared =
            [
                .. Enumerable.Range(0, Earthquakes).Select(quake => Rf(35, quake, 0.03, 100 * trial + quake)),
            ];
            CcpImage image = Images(Equator, Quick, (_, quake) => shared[quake], crustKm: 35)[0];
            amplitudes.AddRange(
                image.Amplitudes[image.Cell(10, 50)..image.Cell(10, 90)].Select(value => (double)value)
            );
            errors.AddRange(image.Errors[image.Cell(10, 50)..image.Cell(10, 90)].Select(value => (double)value));
            missesInErrors.Add((image.Moho.DepthsKm[10] - 35) / image.Moho.ErrorsKm[10]);
        }

        Assert.Equal(1, amplitudes.RootMeanSquare() / errors.RootMeanSquare(), 0.2);
        Assert.InRange(missesInErrors.RootMeanSquare(), 0.6, 1.4);
    }

    [Fact]
    public void Noise_alone_leaves_the_Moho_nearly_empty()
    {
        CcpImage Noise(int trial) =>
            Images(Equator, Quick, (station, quake) =>
                KnownRfs.Pulses([(0, 0.45)], 0.06, 30 * quake, noise: 0.05, seed: 1000 * trial + 20 * station + quake)
            )[0];

        double pickedShare = Enumerable
            .Range(0, 6)
            .Select(Noise)
            .Average(image => (double)image.Moho.Count / image.Bins.Count);
        Assert.InRange(pickedShare, 0, 0.05);
    }

    [Fact]
    public void One_earthquake_gives_an_image_but_no_error_and_no_pick()
    {
        CcpImage image = Images(Equator, Quick, (_, quake) => quake == 0 ? Rf(35, quake) : null, crustKm: 35)[0];

        Assert.Equal(0.13, image.Amplitudes[image.Cell(10, 35)], 0.01);
        Assert.All(image.Errors, error => Assert.True(float.IsNaN(error)));
        Assert.Equal(0, image.Moho.Count);
    }

    [Fact]
    public void Earthquakes_are_dealt_out_by_turns_whatever_each_station_says_of_their_times()
    {
        static Instant Origin(int day, double lateS = 0) => new Instant(0).AddSeconds(86400 * day + lateS);

        EarthquakeGroups groups = new(
            Enumerable.Range(0, 100).SelectMany(day => new[] { Origin(day, 3), Origin(day) })
        );

        Assert.Equal(100, groups.Earthquakes);
        Assert.All(Enumerable.Range(0, 100), day => Assert.Equal(day % 2, groups.Of(Origin(day, 3)) % 2));
        Assert.Equal(groups.Of(Origin(77)), groups.Of(Origin(77, 3)));
    }

    [Fact]
    public void The_kernel_gives_the_plain_formula_s_weights() =>
        Gen.Select(Gen.Float[0, 60].Array[1, 40], Gen.Float[-30, 30], Gen.Float[-30, 30], Gen.Bool)
            .ForAll(
                (offsetsKm, aheadKm, asideKm, isTapered) =>
                {
                    const float RadiusKm = 25.3f;
                    float[] weights = new float[offsetsKm.Length];
                    float[] counts = new float[offsetsKm.Length];
                    float[] closeness = Array.ConvertAll(offsetsKm, _ => 1 / (RadiusKm * RadiusKm));
                    var distance = (1, -2 * aheadKm, aheadKm * aheadKm + asideKm * asideKm);
                    BinKernel.Weigh(distance, offsetsKm, closeness, isTapered, weights, counts);

                    foreach (var (i, offsetKm) in offsetsKm.Index())
                    {
                        double share = double.Hypot(aheadKm - offsetKm, asideKm) / RadiusKm;
                        double inside = share < 1 ? 1 : 0;
                        Assert.Equal(inside, counts[i]);
                        Assert.Equal(isTapered ? inside * Math.Pow(1 - share * share, 2) : inside, weights[i], 1e-4);
                    }
                }
            );

    private static ReceiverFunction Rf(
        double hKm,
        int quake,
        double noise = 0,
        int seed = 0,
        (double, double) more = default
    )
    {
        double p = 0.045 + 0.03 * (quake * 5 % Earthquakes) / Earthquakes;
        double[] delays = KnownRfs.Delays(hKm, 6.3, 1.75, p);
        (double, double)[] pulses = [(0, 0.45), (delays[0], 0.13), (delays[1], 0.12), (delays[2], -0.1), more];
        return KnownRfs.Pulses(pulses, p, 360.0 * quake / Earthquakes, noise, seed);
    }

    /// <param name="rfOf">Of a station and an earthquake; null for none.</param>
    /// <param name="crustKm">The speeds are those of the crust down to here.</param>
    private static CcpImage[] Images(
        ProfileLine line,
        CcpSettings settings,
        Func<int, int, ReceiverFunction?> rfOf,
        double crustKm = 100
    )
    {
        Position[] stations = [.. Enumerable.Range(0, Stations).Select(station => line.At(10 * station))];
        double[] ends = [line.Start.Latitude, line.Start.Longitude, line.End.Latitude, line.End.Longitude];
        ImagePlan plan = ImagePlan.For(settings with { Profile = ends }, stations, highestSensorKm: 0);
        CcpStack[] stacks = [.. plan.Layouts.Select(layout => new CcpStack(layout, plan.Depths, settings))];
        DepthTrace trace = new(plan.Depths.Count, settings);
        foreach (var (station, position) in stations.Index())
        {
            DepthConversion conversion = new(
                new(position, 0, VelocityProfile.Of(new(crustKm, 6.3, 1.75), 0)),
                plan.Depths
            );
            for (int quake = 0; quake < Earthquakes; quake++)
            {
                if (rfOf(station, quake) is not { } rf)
                    continue;
                trace.Migrate(rf, Conversion.Ps, conversion);
                Array.ForEach(stacks, stack => stack.Add(position, trace, quake));
            }
        }
        return [.. stacks.Select(stack => new CcpBootstrap(stack, settings, new(20, 60)).Run(new(1)))];
    }
}
