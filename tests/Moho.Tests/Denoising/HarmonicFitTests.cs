using MathNet.Numerics.LinearAlgebra;
using Moho.Experiments.Denoising;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Denoising;

public class HarmonicFitTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(17)]
    public void The_first_terms_give_the_ridge_regression_on_those_alone(int count)
    {
        const double OwnVariance = 1e-3;
        SeededRandom random = new(6);
        HarmonicTerm[] terms = [.. HarmonicTerm.Series(0, 8)];
        double[] sizes = [.. terms.Select(_ => random.LogUniform(0.02, 3))];
        double[] backAzimuthsDeg = [.. Enumerable.Range(0, 12).Select(_ => random.Uniform(0, 360))];
        double[] values = [.. backAzimuthsDeg.Select(_ => random.Normal())];
        double[] variances = [.. backAzimuthsDeg.Select(_ => random.LogUniform(1e-3, 1))];
        var basis = HarmonicBasis.At(terms, backAzimuthsDeg);
        HarmonicFit fit = new(basis, sizes, OneSampleEach(values), variances, OwnVariance);

        // In the form of a Gaussian process: K (K + noise)⁻¹ y.
        var scaled = Matrix<double>.Build.Dense(values.Length, count, (i, term) => basis.Values[term][i] * sizes[term]);
        Matrix<double> kernel = scaled.TransposeAndMultiply(scaled);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray([.. variances.Select(v => v + OwnVariance)]);
        Vector<double> expected = kernel * (kernel + noise).Solve(Vector<double>.Build.Dense(values));
        Assert.All(expected.Index(), trace => Assert.Equal(trace.Item, fit.At(trace.Index, ..count)[0], 1e-4));
    }

    [Fact]
    public void Each_terms_amplitude_is_recovered_from_uneven_back_azimuths()
    {
        static double Signal(double deg) => 0.6 - 0.1 * double.SinPi(deg / 180) + 0.25 * double.CosPi(deg / 90);
        double[] backAzimuthsDeg = [5, 20, 31, 48, 130, 141, 200, 295, 310];
        HarmonicFit fit = new(
            HarmonicBasis.At(HarmonicTerm.Series(0, 2), backAzimuthsDeg),
            priorSizes: [30, 10, 20, 5, 5],
            OneSampleEach(Array.ConvertAll(backAzimuthsDeg, Signal)),
            variances: Array.ConvertAll(backAzimuthsDeg, _ => 1e-4)
        );
        double[] expected = [0.6, 0, -0.1, 0.25, 0];
        Assert.All(expected.Index(), term => Assert.Equal(term.Item, fit.Amplitude(term.Index)[0], 1e-4));
    }

    [Fact]
    public void The_baseline_keeps_two_lobes_and_drops_five()
    {
        static BinTraces Pattern(int furtherOrder)
        {
            Dictionary<Bin, float[]> traces = [];
            for (int deg = 0; deg < 360; deg += 10)
            {
                double angle = double.DegreesToRadians(deg);
                float value = (float)(1 + Math.Sin(2 * angle + 1) + Math.Sin(furtherOrder * angle));
                traces[new(deg, 65)] = [.. Enumerable.Repeat(value, BinTraces.Samples)];
            }

            return new(traces);
        }

        Assert.InRange(DenoiseBaselines.FitHarmonics(Pattern(5)).Less(Pattern(0)).MeanSquare, 0, 1e-6);
    }

    private static float[][] OneSampleEach(double[] values) => [.. values.Select(value => new[] { (float)value })];
}
