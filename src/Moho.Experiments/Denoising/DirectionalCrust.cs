using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Denoising;

/// <summary>Crusts whose RFs vary with back-azimuth.</summary>
internal static class DirectionalCrust
{
    /// <summary>
    /// One to three layers of random speeds, so slow zones too, with dipping interfaces, anisotropy, or both.
    /// </summary>
    public static LayeredModel Draw(SeededRandom random)
    {
        int count = 1 + random.Below(3);
        bool dips = random.Chance(0.7);
        bool areParallel = random.Chance(0.6);
        int? anisotropicLayer = !dips || random.Chance(0.6) ? random.Below(count) : null;
        int firstDipping = dips ? 1 + random.Below(count) : count + 1;
        double strikeDeg = random.Uniform(0, 360);
        double dipDeg = random.Uniform(5, 24);
        double totalKm = random.Uniform(22, 55);
        double[] shares = [1, .. Enumerable.Range(1, count - 1).Select(_ => random.LogUniform(0.15, 1.5))];

        List<Layer> layers = [];
        for (int i = 0; i <= count; i++)
        {
            Layer layer =
                i == count ? Mantle(random) : CrustalLayer(totalKm * shares[i] / shares.Sum(), i == 0, random);
            if (i >= firstDipping)
            {
                layer = layer with
                {
                    StrikeDeg = areParallel ? strikeDeg : strikeDeg + random.Normal(0, 30),
                    DipDeg = areParallel ? dipDeg : dipDeg * random.Uniform(0.4, 1),
                };
            }

            layers.Add(i == anisotropicLayer ? WithAnisotropy(layer, random) : layer);
        }

        return new(layers);
    }

    private static Layer CrustalLayer(double thicknessKm, bool isTop, SeededRandom random)
    {
        double vp = isTop ? random.Uniform(5.6, 6.6) : random.Uniform(5.2, 7.2);
        return Isotropic(thicknessKm, vp, kappa: random.Uniform(1.68, 1.95));
    }

    private static Layer Mantle(SeededRandom random) =>
        Isotropic(0, vp: random.Uniform(7.7, 8.3), kappa: random.Uniform(1.68, 1.83));

    private static Layer Isotropic(double thicknessKm, double vp, double kappa)
    {
        double density = 0.77 + 0.32 * vp;
        return new(thicknessKm, vp, vp / kappa, density);
    }

    private static Layer WithAnisotropy(Layer layer, SeededRandom random) =>
        layer with
        {
            AnisotropyPercent = random.Sign() * random.Uniform(4, 14),
            TrendDeg = random.Uniform(0, 360),
            PlungeDeg = random.Chance(0.5) ? 0 : random.Uniform(0, 60),
        };
}
