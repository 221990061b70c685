using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>Crusts on land, which are the prior of the networks of Qu and He.</summary>
internal static class TrainingCrusts
{
    /// <summary>
    /// Where the RFs say little the network answers with this prior, so most crusts are ordinary continental ones.
    /// </summary>
    private const double OrdinaryChance = 0.7;

    public static CrustTruth Draw(SeededRandom random)
    {
        double hKm = random.Chance(OrdinaryChance)
            ? Math.Clamp(random.LogNormal(40, 0.27), 12, 82)
            : random.Uniform(10, 82);
        double kappa = random.Chance(OrdinaryChance)
            ? Math.Clamp(random.Normal(1.76, 0.075), 1.5, 2.12)
            : random.Uniform(1.5, 2.12);
        CrustPrior prior = CrustPrior.Exactly(hKm, kappa) with
        {
            LayeringChance = 0.7,
            SedimentChance = 0.5,
            MinSedimentKm = random.Chance(0.4) ? 0.1 : 0.6,
            MaxSedimentKm = random.Chance(0.8) ? 3 : 6,
            DipChance = 0.1,
            AnisotropyChance = 0.12,
        };
        return Loosened(prior.Draw(random), random);
    }

    /// <summary>
    /// Nature is not bound by the prior's relations between speeds, density and Q, so the network must not learn them.
    /// </summary>
    public static CrustTruth Loosened(CrustTruth crust, SeededRandom random)
    {
        IEnumerable<Layer> layers = crust.Model.Layers;
        if (crust.SedimentKm > 0 && random.Chance(0.4))
            layers = [UniformSediment(crust.SedimentKm, random), .. BelowSediment(crust)];
        if (random.Chance(0.25))
            layers = layers.Select(layer => layer with { Qp = 10 * layer.Qp, Qs = 10 * layer.Qs });
        if (crust.Model.IsFlat && random.Chance(0.25))
            layers = [.. layers.SkipLast(1), .. LayeredMantle(crust.Model.Layers[^1], random)];
        return crust with { Model = new(layers) };
    }

    private static IEnumerable<Layer> BelowSediment(CrustTruth crust)
    {
        double topKm = 0;
        foreach (Layer layer in crust.Model.Layers)
        {
            if (topKm >= crust.SedimentKm - 1e-9)
                yield return layer;
            topKm += layer.ThicknessKm;
        }
    }

    private static Layer UniformSediment(double thicknessKm, SeededRandom random)
    {
        double vs = Math.Max(random.LogUniform(0.45, 2.4), thicknessKm / 4);
        double vpVs = random.Uniform(1.7, 3.2);
        double greatestVp = random.Uniform(4.2, 5.2);
        double qs = random.LogUniform(25, 300);
        double density = random.Uniform(1.9, 2.5);
        return new(thicknessKm, Math.Clamp(vpVs * vs, 1.6, greatestVp), vs, density) { Qp = 2 * qs, Qs = qs };
    }

    /// <summary>A lid, over a half-space that is a few per cent slower or faster.</summary>
    private static Layer[] LayeredMantle(Layer mantle, SeededRandom random)
    {
        double change = random.Uniform(-0.07, 0.04);
        Layer lid = mantle with { ThicknessKm = random.LogUniform(12, 120) };
        Layer halfSpace = mantle with { Vp = mantle.Vp * (1 + change / 2), Vs = mantle.Vs * (1 + change) };
        return [lid, halfSpace];
    }
}
