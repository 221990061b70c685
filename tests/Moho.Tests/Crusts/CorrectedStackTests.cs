using MathNet.Numerics.LinearAlgebra;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using static Moho.Tests.Crusts.KnownRfs;

namespace Moho.Tests.Crusts;

public sealed class CorrectedStackTests
{
    [Fact]
    public void The_prediction_filter_solves_its_normal_equations()
    {
        SeededRandom random = new(3);
        float[] correlation = PredictionFilter.Autocorrelation(
            [.. Enumerable.Range(0, 300).Select(i => (float)(Math.Sin(0.4 * i) + random.Normal()))],
            30
        );
        Vector<double> expected = Matrix<double>
            .Build.Dense(25, 25, (i, j) => i == j ? 1.03 : correlation[Math.Abs(i - j)])
            .Solve(Vector<double>.Build.Dense(25, i => correlation[5 + i]));
        Assert.All(PredictionFilter.Fit(correlation, 5).Taps.Zip(expected), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-5)
        );
    }

    [Fact]
    public void A_train_of_echoes_is_measured_and_removed_by_both_filters()
    {
        ReceiverFunction rf = Pulses(Enumerable.Range(0, 20).Select(n => (0.6 + 2.0 * n, Math.Pow(-0.6, n))));
        var ringing = Reverberation.Measure(rf.Radial);
        Assert.Equal(2, ringing.TwoWayS, 0.01);
        Assert.Equal(0.6, ringing.Strength, 0.01);
        Assert.InRange(ringing.Remove(rf.Radial).Rms(2, 30) / rf.Radial.Rms(2, 30), 0, 0.02);

        float[] rest = PredictionFilter
            .Fit(PredictionFilter.Autocorrelation(rf.Radial.Samples, 32), 12)
            .Apply(rf.Radial.Samples);
        Assert.InRange((rf.Radial with { Samples = rest }).Rms(2, 30) / rf.Radial.Rms(2, 30), 0, 0.06);
    }

    [Theory]
    [InlineData(0.7, 2.1, 0.7)]
    [InlineData(1.5, 2.8, 1.1)]
    public void Removing_the_ringing_finds_a_crust_that_the_plain_stack_misses(double sedimentKm, double vp, double vs)
    {
        ReceiverFunction[] rfs = Simulated(Basin(sedimentKm, vp, vs), 16);
        CrustEstimate plain = Stack(rfs),
            corrected = SedimentStack.Estimate(rfs, plain, Quick, vp, new(1));
        Assert.True(
            Math.Abs(plain.Crust.ThicknessKm - 36) > 1.2 || Math.Abs(plain.Crust.Kappa - 1.75) > 0.05,
            $"{plain}"
        );
        AssertNear(36, 1.75, corrected, 1.2, 0.05);
        Assert.True(corrected.Warnings.HasFlag(CrustWarning.Sediment));
    }

    [Fact]
    public void Without_sediment_nothing_is_removed()
    {
        ReceiverFunction[] rfs = Simulated(LayeredModel.OneLayer(36, 6.3, 1.75), 8);
        CrustEstimate plain = Stack(rfs);
        Assert.Equal(plain with { Method = "hk-sediment" }, SedimentStack.Estimate(rfs, plain, Quick, 3, new(1)));
    }

    [Fact]
    public void Harmonics_are_recovered_from_the_pulses_that_follow_them()
    {
        static double Delay(double deg) =>
            0.4 * double.CosPi((deg - 70) / 180) - 0.25 * double.CosPi(2 * (deg - 20) / 180);
        double[] azimuths = [.. Enumerable.Range(0, 24).Select(i => 15.0 * i)];
        var fit = Harmonics.Fit(
            [
                .. azimuths.Select(deg =>
                    (deg, Pulses([(5.3 + Delay(deg), 1)]).Radial.Sample(2, Harmonics.IntervalS, 241))
                ),
            ],
            1,
            0.6,
            0.6
        );
        Assert.All(azimuths, deg => Assert.Equal(Delay(deg), fit.At(deg), 0.05));
    }

    [Fact]
    public void Harmonic_correction_finds_the_mean_crust_that_the_plain_stack_misses()
    {
        static double[] Late(double b) =>
            [
                0.2 * Math.Cos(b) + 0.3 * Math.Cos(2 * b),
                1.0 * Math.Cos(b) + 0.3 * Math.Cos(2 * b),
                0.9 * Math.Cos(b) + 0.5 * Math.Cos(2 * b),
            ];
        ReceiverFunction[] rfs = OneLayer(40, 1.75, 36, noise: 0.005, late: Late);
        CrustEstimate plain = Stack(rfs),
            corrected = HarmonicStack.Estimate(rfs, plain, Quick, new(1));
        Assert.True(Math.Abs(plain.Crust.ThicknessKm - 40) > 1, $"{plain}");
        AssertNear(40, 1.75, corrected, 0.35, 0.012);
        Assert.False(corrected.Warnings.HasFlag(CrustWarning.BackAzimuthGap));
    }

    [Fact]
    public void One_sided_coverage_is_flagged_and_not_corrected()
    {
        ReceiverFunction[] rfs = OneLayer(40, 1.75, 20, noise: 0.02, spreadDeg: 120);
        CrustEstimate plain = Stack(rfs);
        Assert.Equal(
            plain with
            {
                Method = "hk-c",
                Warnings = CrustWarning.BackAzimuthGap,
            },
            HarmonicStack.Estimate(rfs, plain, Quick, new(1))
        );
    }
}
