using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Denoising;

/// <summary>Crusts whose RFs vary with back-azimuth.</summary>
internal static class DirectionalCrust
{
    /// <summary>One to three layers of random speeds, so slow zones too, with dipping interfaces, anisotropy, or both.</summary>
    public static LayeredModel Draw(SeededRandom random)
    {
        int count = 1 + random.Below(3);
        bool dips = random.Chance(0.7),
            parallel = random.Chance(0.6);
        int anisotropic = !dips || random.Chance(0.6) ? random.Below(count) : -1,
            firstDipping = dips ? 1 + random.Below(count) : count + 1;
        double strike = random.Uniform(0, 360),
            dip = random.Uniform(5, 24),
            totalKm = random.Uniform(22, 55);
        double[] shares = [.. Enumerable.Range(0, count).Select(i => i == 0 ? 1 : random.LogUniform(0.15, 1.5))];
        return new(
            Enumerable
                .Range(0, count + 1)
                .Select(i =>
                {
                    double vp =
                        i == count ? random.Uniform(7.7, 8.3)
                        : i == 0 ? random.Uniform(5.6, 6.6)
                        : random.Uniform(5.2, 7.2);
                    Layer layer = new(
                        i == count ? 0 : totalKm * shares[i] / shares.Sum(),
                        vp,
                        vp / random.Uniform(1.68, i == count ? 1.83 : 1.95),
                        0.77 + 0.32 * vp
                    );
                    if (i >= firstDipping)
                    {
                        layer = parallel
                            ? layer with
                            {
                                StrikeDeg = strike,
                                DipDeg = dip,
                            }
                            : layer with
                            {
                                StrikeDeg = strike + random.Normal(0, 30),
                                DipDeg = dip * random.Uniform(0.4, 1),
                            };
                    }
                    return i != anisotropic
                        ? layer
                        : layer with
                        {
                            AnisotropyPercent = random.Sign() * random.Uniform(4, 14),
                            TrendDeg = random.Uniform(0, 360),
                            PlungeDeg = random.Chance(0.5) ? 0 : random.Uniform(0, 60),
                        };
                })
        );
    }
}
