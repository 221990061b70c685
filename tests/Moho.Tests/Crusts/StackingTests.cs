using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using static Moho.Tests.Crusts.KnownRfs;

namespace Moho.Tests.Crusts;

/// <summary>H-κ stacking, its kernels and the phase stacks, on RFs of a known crust.</summary>
public sealed class StackingTests
{
    [Fact]
    public void The_ramp_kernel_is_linear_interpolation() =>
        Gen.Select(Gen.Int[0, 70], Gen.Int[2, 90], Gen.Int[-2000, 9000], Gen.Int[0, 160], Gen.Int)
            .ForAll(
                (cells, length, start, stride, seed) =>
                {
                    // Positions in 128ths are exact in single precision, so none falls on the wrong side of an end.
                    SeededRandom random = new(seed);
                    float[] samples = Noise(length, random);
                    float[] before = Noise(cells, random);

                    float[] row = [.. before];
                    RampKernel.Add(row, samples, start / 128f, stride / 128f, -0.7f);

                    for (int i = 0; i < cells; i++)
                    {
                        double x = (start + i * stride) / 128.0;
                        bool isInside = x >= 0 && x < length - 1;
                        double value = isInside ? double.Lerp(samples[(int)x], samples[(int)x + 1], x % 1) : 0;
                        Assert.Equal(before[i] - 0.7 * value, row[i], 1e-5);
                    }
                },
                cases: 500
            );

    [Fact]
    public void The_bell_kernel_is_a_Gaussian() =>
        Gen.Select(Gen.Int[0, 70], Gen.Int[0, 40], Gen.Double[20, 50], Gen.Double[0.1, 9])
            .ForAll(
                (cells, first, mean, sigma) =>
                {
                    float[] row = [.. Enumerable.Repeat(1f, first + cells + cells % 11)];
                    BellKernel.Add(row, first..(first + cells), new(20, 0.25, 200), mean, sigma, height: 0.5f);
                    for (int i = 0; i < row.Length; i++)
                    {
                        double bell = Math.Exp(-Math.Pow((20 + 0.25 * i - mean) / sigma, 2) / 2);
                        bool isWanted = i >= first && i < first + cells;
                        Assert.Equal(isWanted ? 1 + 0.5 * bell : 1, row[i], 2e-6);
                    }
                }
            );

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 2)]
    [InlineData(12, 0.7)]
    [InlineData(5, 0)]
    public void The_resampling_kernel_finds_the_maxima_that_stacking_every_cell_finds(int count, double power)
    {
        // The grid ends within a tile, and the resamples within a block.
        HkSettings settings = new()
        {
            MinHKm = 20,
            HStepKm = 0.33,
            KappaStep = 0.03,
            Resamples = 21,
        };
        SeededRandom random = new(count);
        HkBootstrap.Term TermOf(ReceiverFunction rf)
        {
            var (cos, sin) = Fourier.InstantaneousPhase(rf.Radial.Samples);
            return new(
                [rf.Radial, rf.Radial with { Samples = cos }, rf.Radial with { Samples = sin }],
                rf.Ray.Slowness
            );
        }

        float[] Draw(int _) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Below(3) + 0.1f)];
        float[][] counts = [.. Enumerable.Range(0, settings.Resamples).Select(Draw)];
        GroupStacks groups = new([.. OneLayer(38, 1.74, count, noise: 0.3).Select(TermOf)], count, settings);
        ResampleKernel kernel = new(counts, power);
        HkMaxima linear = new(settings);
        HkMaxima weighted = new(settings);
        List<(double Linear, double Weighted)>[] everyCell = [.. counts.Select(_ => new List<(double, double)>())];
        for (int row = 0; row < settings.Kappa.Count; row++)
        {
            groups.MoveTo(row);
            kernel.Search(groups, row, linear, weighted);
            foreach (var (resample, cells) in counts.Zip(everyCell))
                cells.AddRange(Enumerable.Range(0, groups.Width).Select(column => Stacked(resample, column)));
        }

        foreach (var (resample, cells) in everyCell.Index())
        {
            Assert.Equal(cells.Max(cell => cell.Linear), linear.HeightsFrom(resample)[0], 1e-5);
            Assert.Equal(cells.Max(cell => cell.Weighted), weighted.HeightsFrom(resample)[0], 1e-5);
        }

        (double, double) Stacked(float[] resample, int column)
        {
            double Sum(int part) => resample.Select((times, g) => (double)times * groups.Row(g, part)[column]).Sum();
            double coherence = double.Hypot(Sum(GroupStacks.Cos), Sum(GroupStacks.Sin));
            return (Sum(GroupStacks.Amplitude), Sum(GroupStacks.Amplitude) * Math.Pow(coherence, power));
        }
    }

    [Theory]
    [InlineData(6, 3, 1)]
    [InlineData(0.5, 0.5, 0)]
    [InlineData(0, 0, 2)]
    public void The_surface_is_Zhu_and_Kanamoris_sum_with_normalised_weights(double w1, double w2, double w3)
    {
        // More RFs than the bootstrap has groups.
        ReceiverFunction[] rfs = OneLayer(38, 1.74, 53, noise: 0.02);
        HkSettings settings = new()
        {
            Weights = [w1, w2, w3],
            VpKmS = 6.5,
            HStepKm = 0.25,
            KappaStep = 0.05,
            Resamples = 20,
        };
        double WeightedSum(ReceiverFunction rf, double hKm, double kappa)
        {
            double[] t = Delays(hKm, 6.5, kappa, rf.Ray.Slowness.SecondsPerKm);
            return w1 * rf.Radial.At(t[0]) + w2 * rf.Radial.At(t[1]) - w3 * rf.Radial.At(t[2]);
        }

        HkSurface[] surfaces = [HkStack.Surface(rfs, settings), HkAnalysis.Of(rfs, settings, new(1)).LinearSurface];

        foreach (HkSurface surface in surfaces)
        {
            for (int cell = 0; cell < surface.Values.Length; cell += 7)
            {
                var (hKm, kappa) = surface.At(cell);
                double expected = rfs.Average(rf => WeightedSum(rf, hKm, kappa)) / (w1 + w2 + w3);
                Assert.Equal(expected, surface.Values[cell], 2e-5);
            }
        }
    }

    [Theory]
    [InlineData(24, 1.9)]
    [InlineData(41.3, 1.735)]
    [InlineData(66, 1.62)]
    public void Both_stacks_find_a_clean_crust_and_raise_no_flag(double h, double kappa)
    {
        HkAnalysis analysis = HkAnalysis.Of(OneLayer(h, kappa, 12), Quick, new(1));
        Assert.All([analysis.Linear, analysis.PhaseWeighted], estimate => AssertNear(h, kappa, estimate, 0.21, 0.011));
        Assert.Equal(CrustWarning.None, analysis.Linear.Warnings);
        Assert.Equal(CrustWarning.None, analysis.PhaseWeighted.Warnings);
    }

    [Fact]
    public void Phase_weighting_ignores_a_spike_in_one_rf()
    {
        ReceiverFunction[] rfs = [.. OneLayer(35, 1.75, 10, noise: 0.01), Pulses([(0, 0.45), (7.5, 2.6)])];
        HkAnalysis analysis = HkAnalysis.Of(rfs, Quick, new(1));
        Assert.True(Math.Abs(analysis.Linear.Crust.ThicknessKm - 35) > 5);
        AssertNear(35, 1.75, analysis.PhaseWeighted, 0.5, 0.02);
    }

    [Fact]
    public void Errors_shrink_with_more_rfs_and_one_rf_still_has_some()
    {
        static double ErrorKm(int count) => Stack(OneLayer(38, 1.75, count, noise: 0.06)).HErrorKm;
        double[] errors = [ErrorKm(1), ErrorKm(6), ErrorKm(60)];
        Assert.True(errors[0] > 1 && errors[1] > 2 * errors[2], string.Join(' ', errors));
    }

    [Fact]
    public void Each_doubt_has_its_flag()
    {
        Assert.Equal(CrustWarning.FewRfs, Stack(OneLayer(38, 1.75, 4)).Warnings);
        Assert.Equal(CrustWarning.GridEdge, Stack(OneLayer(38, 1.75, 8), Quick with { MaxHKm = 37.8 }).Warnings);
        Assert.Equal(CrustWarning.RivalMaximum, Stack([.. OneLayer(30, 1.75, 8), .. OneLayer(52, 1.75, 8)]).Warnings);
    }

    [Fact]
    public void Silent_rfs_and_a_fixed_kappa_give_finite_numbers()
    {
        CrustEstimate silent = Stack([Pulses([])]);
        CrustEstimate fixedKappa = Stack(OneLayer(38, 1.75, 8), Quick with { MinKappa = 1.75, MaxKappa = 1.75 });
        Assert.InRange(silent.HErrorKm, 10, 50);
        AssertNear(38, 1.75, fixedKappa, 0.11, 0);
    }

    [Fact]
    public void Each_phase_stack_aligns_its_own_phase_at_the_reference_slowness()
    {
        PhaseStacks stacks = PhaseStacks.Of(OneLayer(50, 1.76, 20), 6.3);
        double[] delays = Delays(50, 6.3, 1.76, PhaseStacks.ReferenceSine / 6.3);
        double[] sizes = [0.13, 0.12, -0.1];
        for (int phase = 0; phase < 3; phase++)
            Assert.InRange(stacks.Means[phase].At(delays[phase]) / sizes[phase], 0.96, 1.001);

        // The moveout of Ps smears PpPs.
        Assert.InRange(stacks.Means[0].At(delays[1]) / sizes[1], 0, 0.5);

        var (timeS, kappa) = PhaseStacks.CrustOf(delays[0], delays[1]);
        Assert.Equal(50 / 6.3, timeS, 1e-10);
        Assert.Equal(1.76, kappa, 1e-10);
    }

    [Fact]
    public void A_wild_rf_hardly_counts_in_the_phase_stacks()
    {
        ReceiverFunction[] good = OneLayer(40, 1.75, 8, noise: 0.01);
        float[] clean = PhaseStacks.Of(good, 6.3).Means[0].Samples;
        float[] spoiled = PhaseStacks.Of([.. good, Pulses([], noise: 1)], 6.3).Means[0].Samples;
        Assert.All(clean.Zip(spoiled), pair => Assert.Equal(pair.First, pair.Second, 0.01));
    }

    private static float[] Noise(int count, SeededRandom random) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)random.Uniform(-1, 1))];
}
