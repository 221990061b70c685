using System.Numerics;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Earth;
using Moho.Seismology.Inversion;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Inversion;

/// <summary>The RFs are from <see cref="Propagator"/>, which shares no code with the inversion's own kernel.</summary>
public sealed class ProfileInversionTests
{
    private const double GaussianWidth = 2;

    private static readonly Layer Mantle = Rock(0, 4.5);
    private static readonly LayeredModel SlowLayer = new([Rock(14, 3.55), Rock(10, 3.1), Rock(16, 3.8), Mantle]);
    private static readonly double[] PeriodsS = [5, 8, 12, 16, 22, 30, 40, 55];
    private static readonly InversionSettings Quick = new() { MaxSteps = 600_000, MaxDepthKm = 70 };

    [Theory]
    [InlineData(0, Frame.Zrt)]
    [InlineData(0, Frame.Lqt)]
    [InlineData(2.5, Frame.Zrt)]
    public void The_kernel_gives_the_propagator_s_RF(double waterKm, Frame frame)
    {
        LayeredModel model = new([Rock(1.5, 2.2), .. SlowLayer.Layers]) { WaterDepthKm = waterKm };
        ReceiverFunction rf = RfOf(model, 0.065, frame);
        SlownessStacks stacks = SlownessStacks.Of([rf], endS: 30);
        ElasticLayer[] solid = [.. ElasticLayer.Of(model).Where(layer => !layer.IsWater)];
        RfLikelihood likelihood = new(stacks, new() { WaterDepthKm = waterKm });
        double[] elastic = [.. solid.Select(_ => double.PositiveInfinity)];

        double[] predicted = likelihood.Predict(solid, elastic, new(Level: 1, Loss: 0))[0];
        double peak = stacks.Stacks[0].Samples.Max();
        Assert.All(stacks.Stacks[0].Samples.Zip(predicted), pair => Assert.Equal(pair.First, pair.Second, 0.04 * peak));
        var products = new BandProducts[likelihood.BandCount];
        likelihood.Compare(solid, elastic, products);
        Assert.InRange(likelihood.Misfit(products, new(Level: 1, Loss: 0)), 0, 0.3);
    }

    /// <summary>A wrong Jacobian or Hastings ratio in any move would tilt these.</summary>
    [Fact]
    public void Without_data_the_chains_return_the_prior()
    {
        ShearProfile prior = Invert(new([], []), new() { MaxSteps = 4_000_000 });

        Assert.Equal(1.76, prior.Kappa.Median, 0.012);
        Assert.Equal(0.09, prior.Kappa.Error, 0.01);

        // The quantiles of 0.8 N(38, 12) + 0.2 U(3, 100), and of a geometric number of further interfaces.
        Assert.Equal(38.9, prior.MohoKm.Median, 2.5);
        Assert.Equal(14.4, prior.MohoKm.Error, 2.5);
        Assert.InRange(prior.LayerCount, 9, 14);
        Assert.Equal(4.45, prior.Vs.Median[^1], 0.04);
    }

    [Fact]
    public void With_dispersion_a_slow_layer_is_found_and_without_it_the_band_is_wide()
    {
        ReceiverFunction[] rfs = NoisyRfs(SlowLayer);
        ShearProfile joint = Invert(new(rfs, CurveOf(SlowLayer)), Quick);
        ShearProfile alone = Invert(new(rfs, []), Quick);

        Assert.InRange(MeanMiss(joint, SlowLayer), 0, 0.06);
        Assert.Equal(40, joint.MohoKm.Median, 1.0);
        Assert.InRange(
            joint.InterfaceProbability[joint.DepthsKm.Nearest(38.5)..joint.DepthsKm.Nearest(41.5)].Sum(),
            0.95,
            3
        );
        Assert.True(joint.Vs.High[joint.DepthsKm.Nearest(19)] < joint.Vs.Low[joint.DepthsKm.Nearest(7)]);

        Assert.True(alone.Warnings.HasFlag(ProfileWarning.NoDispersion));
        Assert.InRange(alone.CrustVs.Error, 3 * joint.CrustVs.Error, 0.3);
        Assert.InRange(3.55f, alone.Vs.Low[alone.DepthsKm.Nearest(7)], alone.Vs.High[alone.DepthsKm.Nearest(7)]);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(0, 2)]
    public void Water_and_ice_are_known_layers(double waterKm, double iceKm)
    {
        Layer[] ice = iceKm > 0 ? [new(iceKm, Vp: 3.87, Vs: 1.95, Density: 0.917)] : [];
        LayeredModel model = new([.. ice, Rock(22, 3.6), Mantle]) { WaterDepthKm = waterKm };
        InversionData data = new(NoisyRfs(model), CurveOf(model))
        {
            Site = new() { WaterDepthKm = waterKm, IceKm = iceKm },
        };
        ShearProfile found = Invert(data, Quick);

        Assert.Equal(22 + iceKm, found.MohoKm.Median, 1.0);
        Assert.InRange(MeanMiss(found, model), 0, 0.07);
    }

    [Fact]
    public void Runs_that_disagree_or_drift_have_a_high_R_hat()
    {
        SeededRandom random = new(1);
        float[] Run(Func<int, double> mean) => [.. Enumerable.Range(0, 400).Select(i => (float)random.Normal(mean(i)))];

        Assert.InRange(Convergence.SplitRHat([Run(_ => 0), Run(_ => 0), Run(_ => 0)]), 0.99, 1.02);
        Assert.InRange(Convergence.SplitRHat([Run(_ => 0), Run(_ => 0), Run(_ => 2)]), 1.3, 2);
        Assert.InRange(Convergence.SplitRHat([Run(i => i / 100.0), Run(i => i / 100.0)]), 1.3, 2);
    }

    private static ShearProfile Invert(InversionData data, InversionSettings settings) =>
        new ProfileInversion(data, settings).Run(new(1), TestContext.Current.CancellationToken);

    private static Layer Rock(double thicknessKm, double vs) =>
        CrustPrior.Rock(thicknessKm, 1.76 * vs, kappa: 1.76, qs: double.PositiveInfinity);

    private static double MeanMiss(ShearProfile found, LayeredModel model)
    {
        double TrueVs(double depthKm) =>
            model.Layers.Where((_, i) => model.Layers.Take(i).Sum(layer => layer.ThicknessKm) < depthKm).Last().Vs;
        return Enumerable
            .Range(0, found.DepthsKm.Nearest(55))
            .Average(i => Math.Abs(found.Vs.Median[i] - TrueVs(found.DepthsKm[i])));
    }

    private static DispersionPoint[] CurveOf(LayeredModel model)
    {
        double[] velocities = DispersionCurve.Of(model, DispersionKind.RayleighPhase, PeriodsS, isSpherical: true);
        return
        [
            .. PeriodsS.Zip(velocities, (periodS, c) =>
                new DispersionPoint(DispersionKind.RayleighPhase, periodS, c, 0.015)
            ),
        ];
    }

    private static ReceiverFunction[] NoisyRfs(LayeredModel model)
    {
        SeededRandom random = new(2);
        ReceiverFunction Noisy(ReceiverFunction rf) =>
            rf with
            {
                Radial = rf.Radial with { Samples = [.. rf.Radial.Samples.Select(x => (float)random.Normal(x, 0.04))] },
            };
        return [.. Enumerable.Range(0, 12).Select(i => Noisy(RfOf(model, 0.045 + 0.003 * i, Frame.Zrt)))];
    }

    private static ReceiverFunction RfOf(LayeredModel model, double slownessSPerKm, Frame frame)
    {
        // From the south, the radial is north.
        FrequencyAxis axis = new(Length: 4096, IntervalS: 0.1);
        Ray ray = new(DistanceDeg: 60, BackAzimuthDeg: 180, new Slowness(slownessSPerKm));
        Response response = Propagator.Respond(model, ray, axis)!;
        var (sin, cos) = Math.SinCos(frame == Frame.Lqt ? Math.Asin(5.8 * slownessSPerKm) : 0);
        double[] gaussian = Gaussian.Spectrum(GaussianWidth, axis.Length, axis.IntervalS).ToArray();
        Complex Ratio(double gain, int k) =>
            gain
            * (cos * response.North[k] - sin * response.Up[k])
            / (sin * response.North[k] + cos * response.Up[k])
            / axis.IntervalS;

        Waveform radial = new(Fourier.Inverse([.. gaussian.Select(Ratio)], first: -50, count: 500), -5, axis.IntervalS);
        return new(radial, Transverse: null, ray, GaussianWidth, Snr: null, FitPercent: null, frame);
    }
}
