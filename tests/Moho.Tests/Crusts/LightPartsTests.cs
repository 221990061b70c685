using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Crusts;

public class LightPartsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Merging_leaves_few_parts_and_the_same_density(int seed)
    {
        SeededRandom random = new(seed);
        CrustGaussian Draw()
        {
            var (hSigma, kappaSigma) = (random.Uniform(2, 4), random.Uniform(0.04, 0.08));
            return new(
                1e-4,
                random.Uniform(30, 50),
                random.Uniform(1.6, 1.9),
                hSigma * hSigma,
                kappaSigma * kappaSigma,
                random.Uniform(-0.8, -0.5) * hSigma * kappaSigma
            );
        }

        CrustGaussian heavy = Draw() with { Weight = 0.2 };
        CrustGaussian[] parts = [heavy, .. Enumerable.Range(0, 8000).Select(_ => Draw())];
        CrustGaussian[] merged = [.. LightParts.Merged(parts, 0.25, 0.005)];

        Assert.Contains(heavy, merged);
        Assert.InRange(merged.Length, 10, parts.Length / 10);
        Assert.Equal(1, merged.Sum(part => part.Weight), 1e-9);
        foreach (var (hKm, kappa) in new[] { (31.0, 1.85), (40, 1.75), (48, 1.62), (44, 1.88) })
            Assert.Equal(1, Density(merged, hKm, kappa) / Density(parts, hKm, kappa), 0.01);
    }

    private static double Density(CrustGaussian[] mixture, double hKm, double kappa) =>
        mixture.Sum(part =>
        {
            var (x, y) = (hKm - part.HKm, kappa - part.Kappa);
            double determinant = part.HVariance * part.KappaVariance - part.Covariance * part.Covariance;
            double squared = x * x * part.KappaVariance - 2 * x * y * part.Covariance + y * y * part.HVariance;
            return part.Weight * Math.Exp(-squared / determinant / 2) / Math.Sqrt(determinant);
        });
}
