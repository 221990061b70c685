using System.Numerics;
using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public class RayTracerTests
{
    private static readonly FrequencyAxis Axis = new(4096, 0.1);

    private static readonly Gen<SeededRandom> Streams = Gen.Long.Select(seed => new SeededRandom(seed));

    [Theory]
    [InlineData("flat")]
    [InlineData("dipping")]
    [InlineData("anisotropic")]
    [InlineData("plunging-axis")]
    [InlineData("slab")]
    public void Every_ray_of_Raysum_is_matched(string name)
    {
        LayeredModel model = new(Shared.FixtureTable($"raysum/{name}.model.csv").Select(LayerOf));
        List<Row> theirs = Shared.FixtureTable($"raysum/{name}.arrivals.csv");
        double worstS = 0;
        double worst = 0;
        int confused = 0;
        foreach (var rows in theirs.GroupBy(RayOf))
        {
            Dictionary<string, RayArrival> ours = RayTracer
                .Arrivals(model, rows.Key, Multiples.Main, keepsPhaseShifts: false)
                .ToDictionary(arrival => arrival.Path.ToString());
            foreach (Row row in rows)
            {
                RayArrival arrival = Assert.Contains(row["path"], ours);
                worstS = Math.Max(worstS, Math.Abs(arrival.DelayS - row.Number("delay_s")));
                double error = AmplitudeError(arrival, row);
                if (error > 0.003 && ConfusesRaysum(model, arrival.Path))
                    confused++;
                else
                    worst = Math.Max(worst, error);
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{name}: within {worstS:F5} s and {worst:F5}, but for {confused} amplitudes that Raysum has wrong"
        );
        Assert.InRange(worstS, 0, 0.01);
        Assert.InRange(worst, 0, 0.003);
        Assert.InRange(confused, 0, name == "slab" ? 72 : 0);
    }

    [Fact]
    public void Energy_flux_is_conserved_at_an_interface_and_at_the_free_surface()
    {
        static double Carried(PlaneWave wave, Complex amplitude) =>
            wave.Propagates ? Fourier.Power(amplitude) * wave.Flux.Real : 0;

        static void Check(SeededRandom random)
        {
            Medium near = new(AnyLayer(random));
            Medium far = new(AnyLayer(random));
            Direction normal = AnyDirection(random);
            Direction any = AnyDirection(random);
            Direction alongPlane = any + -any.Dot(normal) * normal;
            var waves = new PlaneWave[Medium.WaveCount];
            near.Waves(random.Uniform(0, 0.22) * alongPlane, normal, waves);
            bool isFree = random.Chance(0.2);
            foreach (PlaneWave incident in waves[..3].Where(wave => wave.Propagates))
            {
                InterfaceScattering plane = new(near, isFree ? null : far, normal, incident.Slowness.Real);
                Scattered result = plane.Of(incident);

                // A reflected wave goes against the normal, so its flux is negative.
                double leaving = 0;
                for (int mode = 0; mode < 3; mode++)
                {
                    leaving += Carried(plane.Transmitted[mode], result.Transmitted[mode]);
                    leaving -= Carried(plane.Reflected[mode], result.Reflected[mode]);
                }

                Assert.Equal(1, leaving / incident.Flux.Real, 1e-6);
            }
        }

        Streams.ForAll(Check, cases: 3000);
    }

    [Fact]
    public void P_travels_at_the_speeds_that_define_the_anisotropy()
    {
        Medium medium = new(
            new(1, 6, 3.5, 2.7)
            {
                AnisotropyPercent = 10,
                TrendDeg = 70,
                PlungeDeg = 20,
            }
        );
        var waves = new PlaneWave[Medium.WaveCount];
        foreach (var (plungeDeg, speed) in new[] { (20, 6.3), (65, 6.0), (110, 5.7) })
        {
            medium.Waves(default, Direction.From(70, plungeDeg), waves);
            Assert.Equal(speed, 1 / Math.Sqrt(waves[0].Slowness.Power), 1e-9);
        }
    }

    [Fact]
    public void Rays_and_the_propagator_agree_on_a_level_layer_until_the_second_multiples()
    {
        static void Check(SeededRandom random)
        {
            double thicknessKm = random.Uniform(25, 60);
            Layer crust = new(thicknessKm, random.Uniform(5.8, 6.8), random.Uniform(3.3, 3.8), 2.8)
            {
                Qp = 600,
                Qs = 300,
            };
            if (random.Chance(0.5))
            {
                crust = crust with
                {
                    AnisotropyPercent = random.Uniform(-12, 12),
                    TrendDeg = random.Uniform(0, 360),
                    PlungeDeg = random.Uniform(0, 90),
                };
            }
            LayeredModel model = new([crust, new(0, 8.1, 4.5, 3.3)]);
            Ray ray = new(0, random.Uniform(0, 360), new(random.Uniform(0.04, 0.08)));

            // The first of the higher multiples has crossed the layer four more times, as P.
            double secondS = 4 * thicknessKm * ray.Slowness.Vertical(crust.Vp * 1.07);
            Response exact = Propagator.Respond(model, ray, Axis)!;
            Assert.InRange(Difference(Sum(model, ray), exact, secondS - 1.5), 0, 1e-3);
        }

        Streams.ForAll(Check, cases: 30);
    }

    [Fact]
    public void Rays_miss_only_weak_multiples_of_several_level_layers()
    {
        LayeredModel model = new([
            new(12, 5.9, 3.4, 2.7),
            new(14, 6.4, 3.65, 2.8),
            new(13, 6.9, 3.85, 2.95),
            new(0, 8.1, 4.5, 3.3),
        ]);
        Ray ray = new(0, 40, new(0.065));
        Assert.InRange(Difference(Sum(model, ray), Propagator.Respond(model, ray, Axis)!, 60), 0, 0.03);
    }

    [Fact]
    public void Sediment_over_a_barely_dipping_Moho_rings_as_over_a_level_one()
    {
        Layer[] layers =
        [
            new(1.5, 2.6, 1, 2.1) { Qp = 100, Qs = 50 },
            new(38, 6.3, 3.6, 2.8),
            new(0, 8.1, 4.5, 3.3) { DipDeg = 0.001 },
        ];
        Ray ray = new(0, 40, new(0.065));
        Response exact = Propagator.Respond(new(layers), ray, Axis)!;

        // Until PpPp, 11 s after P, nothing is left out.
        Assert.InRange(Difference(Response.Of(new(layers), ray, Axis)!, exact, 10), 0, 2e-3);
        Assert.InRange(Difference(Sum(new(layers), ray), exact, 10), 0.1, 1);
    }

    [Fact]
    public void A_ray_that_cannot_exist_is_dropped_and_never_NaN()
    {
        int lost = 0;
        void Check(SeededRandom random)
        {
            LayeredModel model = AnyDippingModel(random);
            Ray ray = new(0, 90 * random.Below(4), AnySlowness(model, random));
            var arrivals = RayTracer.Arrivals(model, ray, Multiples.All, keepsPhaseShifts: true);
            if (arrivals.Count == 0)
                lost++;
            Assert.All(arrivals, arrival => Assert.True(double.IsFinite(arrival.DelayS + arrival.Displacement.Power)));

            if (Response.Of(model, ray, new FrequencyAxis(64, 1)) is { } response)
                Assert.True(response.Up.Concat(response.North).Concat(response.East).All(Complex.IsFinite));
        }

        Streams.ForAll(Check, cases: 400);
        Assert.InRange(lost, 10, 250);
    }

    [Fact]
    public void A_model_with_too_many_rays_is_refused()
    {
        LayeredModel model = new(
            Enumerable
                .Range(0, 60)
                .Select(i => new Layer(1, 6 + 0.5 * (i % 2), 3.5, 2.8) { AnisotropyPercent = 10, TrendDeg = 40 * i })
        );
        var refusal = Assert.Throws<MohoException>(() =>
            RayTracer.Arrivals(model, new(0, 10, new(0.06)), Multiples.None, keepsPhaseShifts: false)
        );
        Assert.Contains("too many rays", refusal.Message);
    }

    private static Layer LayerOf(Row row) =>
        new(row.Number("thickness_km"), row.Number("vp_km_s"), row.Number("vs_km_s"), row.Number("density_g_cm3"))
        {
            AnisotropyPercent = row.Number("anisotropy_percent"),
            TrendDeg = row.Number("trend_deg"),
            PlungeDeg = row.Number("plunge_deg"),
            StrikeDeg = row.Number("strike_deg"),
            DipDeg = row.Number("dip_deg"),
        };

    private static Ray RayOf(Row row) => new(0, row.Number("back_azimuth_deg"), new(row.Number("slowness_s_per_km")));

    /// <summary>The largest of the three components'.</summary>
    private static double AmplitudeError(RayArrival ours, Row theirs)
    {
        var (up, north, east) = ours.Displacement.Real;
        double[] errors = [up - theirs.Number("up"), north - theirs.Number("north"), east - theirs.Number("east")];
        return errors.Max(Math.Abs);
    }

    /// <summary>
    /// Raysum finds which wave meets a plane by comparing polarisations. Where P is evanescent in an anisotropic
    /// layer, its eigenvector is not of unit length and often wins, so that Raysum goes on with that wave's
    /// coefficients in place of the shear wave's.
    /// </summary>
    private static bool ConfusesRaysum(LayeredModel model, RayLeg? leg)
    {
        if (leg is null)
            return false;
        Direction normal = model.Layers[leg.Rises ? leg.Layer : leg.Layer + 1].TopNormal;
        Medium medium = model.Media[leg.Layer];
        bool isPEvanescent = !new InterfaceScattering(medium, null, normal, leg.Slowness).Reflected[0].Propagates;
        return (!medium.IsIsotropic && isPEvanescent) || ConfusesRaysum(model, leg.Previous);
    }

    private static Direction AnyDirection(SeededRandom random) =>
        Direction.From(random.Uniform(0, 360), random.Uniform(-90, 90));

    private static LayeredModel AnyDippingModel(SeededRandom random)
    {
        var layers = new Layer[2 + random.Below(2)];
        for (int i = 0; i < layers.Length; i++)
        {
            layers[i] = AnyLayer(random) with
            {
                StrikeDeg = random.Uniform(0, 360),
                DipDeg = i == 0 || random.Chance(0.3) ? 0 : random.Uniform(0, 80),
            };
        }

        return new(layers);
    }

    /// <summary>Now and then a vertical ray, or one that grazes the half-space.</summary>
    private static Slowness AnySlowness(LayeredModel model, SeededRandom random)
    {
        if (random.Chance(0.1))
            return new(0);
        if (random.Chance(0.1))
            return new(1 / model.Layers[^1].Vp);
        return new(random.Uniform(0, 0.15));
    }

    private static Layer AnyLayer(SeededRandom random)
    {
        double vp = random.Uniform(4, 8.5);
        return new(random.Uniform(1, 30), vp, vp / random.Uniform(1.6, 2.2), random.Uniform(2, 3.5))
        {
            AnisotropyPercent = random.Chance(0.4) ? 0 : random.Uniform(-20, 20),
            TrendDeg = random.Chance(0.2) ? 0 : random.Uniform(0, 360),
            PlungeDeg = random.Chance(0.3) ? 90 * random.Below(2) : random.Uniform(0, 90),
        };
    }

    /// <summary>The response of the rays alone, with no propagator.</summary>
    private static Response Sum(LayeredModel model, Ray ray)
    {
        List<RayArrival> arrivals = RayTracer
            .Trace(model, ray, new(Multiples.All, 1e-6) { JoinsShearWaves = true })
            .AtSurface;
        Response sum = Response.Zero(Axis);
        foreach (RayArrival arrival in arrivals)
        {
            Complex[] pulse = Attenuation.Pulse(Axis, arrival.DelayS - arrivals[0].DelayS, arrival.TStarS);
            for (int component = 0; component < 3; component++)
            {
                for (int k = 0; k < pulse.Length; k++)
                    sum[component][k] += pulse[k] * arrival.Displacement[component];
            }
        }

        return sum;
    }

    /// <summary>
    /// The largest difference of any component until a time, after a Gaussian filter, over direct P's height.
    /// </summary>
    private static double Difference(Response a, Response b, double untilS)
    {
        double[] gaussian = [.. Gaussian.Spectrum(2.5, Axis.Length, Axis.IntervalS)];
        float[] Samples(Complex[] spectrum) =>
            Fourier.Inverse(
                [.. spectrum.Zip(gaussian, (value, gain) => value * gain)],
                -50,
                50 + (int)(untilS / Axis.IntervalS)
            );
        double Largest(int i) => Samples(a[i]).Zip(Samples(b[i]), (x, y) => Math.Abs(x - y)).Max();
        return Enumerable.Range(0, 3).Max(Largest) / Samples(b.Up).Max();
    }
}
