using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>
/// The crusts under <see cref="TrainingStations.InTheField"/>: those of the whole Earth, with the small-scale structure that real
/// RFs show. They are the prior of Moho's own network.
/// </summary>
internal static class FieldCrusts
{
    public static CrustTruth Draw(SeededRandom random) =>
        random.Uniform() switch
        {
            < 0.58 => Continent(random),
            < 0.69 => Plateau(random),
            < 0.77 => Thin(random),
            < 0.86 => Basin(random),
            < 0.93 => IceSheet(random),
            _ => SeaFloor(random),
        };

    /// <summary>Where most short deployments stand: on the basement of a continent or a plateau.</summary>
    public static CrustTruth DrawOnRock(SeededRandom random)
    {
        double hKm = random.Chance(0.65) ? random.Uniform(24, 58) : random.Uniform(58, 88);
        CrustPrior prior = Rock(hKm, random) with { LowVelocityZoneChance = hKm > 58 ? 0.5 : 0.15 };
        return random.Chance(0.5) ? Natural(prior, random) : prior.Draw(random);
    }

    private static CrustTruth Continent(SeededRandom random)
    {
        double hKm = random.Chance(0.75) ? Math.Clamp(random.LogNormal(38, 0.25), 15, 75) : random.Uniform(18, 70);
        CrustPrior prior = Rock(hKm, random) with
        {
            SedimentChance = 0.42,
            MinSedimentKm = random.Chance(0.4) ? 0.1 : 0.5,
            MaxSedimentKm = random.Chance(0.8) ? 3 : 6,
            DipChance = 0.12,
            AnisotropyChance = 0.12,
        };
        return Natural(prior, random);
    }

    private static CrustTruth Plateau(SeededRandom random)
    {
        CrustPrior prior = Rock(random.Uniform(52, 90), random) with
        {
            LayeringChance = 0.85,
            LowVelocityZoneChance = 0.5,
            MaxMohoWidthKm = random.Chance(0.7) ? 10 : 20,
            SedimentChance = 0.35,
            DipChance = 0.1,
            AnisotropyChance = 0.12,
        };
        return Natural(prior, random);
    }

    private static CrustTruth Thin(SeededRandom random) =>
        Natural(Rock(random.Uniform(7, 22), random) with { SedimentChance = 0.35, MaxSedimentKm = 3 }, random);

    private static CrustTruth Basin(SeededRandom random)
    {
        double basementKm = random.Chance(0.7) ? random.Uniform(15, 42) : random.Uniform(42, 62);
        return Terrains.UnderBasin(Natural(Rock(basementKm, random), random), random.LogUniform(2.5, 12), random);
    }

    private static CrustTruth IceSheet(SeededRandom random) =>
        Terrains.UnderIce(Natural(Rock(random.Uniform(17, 56), random), random), random.Uniform(0.3, 4), random);

    /// <summary>A quarter are margins. A quarter have no water: islands, and the synthetics that people make.</summary>
    private static CrustTruth SeaFloor(SeededRandom random)
    {
        CrustTruth crust = random.Chance(0.75)
            ? Terrains.OceanicCrust(random.Uniform(4.8, 9), random)
            : Natural(Rock(random.Uniform(10, 30), random), random);
        if (random.Chance(0.7))
            crust = Terrains.UnderOoze(crust, random.LogUniform(0.03, 1.2), random);
        return random.Chance(0.75) ? Terrains.UnderWater(crust, random.Uniform(0.8, 6)) : crust;
    }

    /// <summary>Bare, level and isotropic, and most often with an ordinary κ.</summary>
    private static CrustPrior Rock(double hKm, SeededRandom random)
    {
        double kappa = random.Chance(0.7)
            ? Math.Clamp(random.Normal(1.76, 0.075), 1.5, 2.12)
            : random.Uniform(1.5, 2.12);
        return CrustPrior.Exactly(hKm, kappa) with
        {
            LayeringChance = 0.7,
            SedimentChance = 0,
            DipChance = 0,
            AnisotropyChance = 0,
        };
    }

    /// <summary>Tracing rays through many layers is slow, so those with a dip stay simple.</summary>
    private static CrustTruth Natural(CrustPrior prior, SeededRandom random)
    {
        CrustTruth crust = TrainingCrusts.Loosened(prior.Draw(random), random);
        if (!crust.Model.IsFlat)
            return crust;
        if (random.Chance(0.45))
            crust = Banded(crust, random);
        return crust.SedimentKm == 0 && random.Chance(0.5) ? Weathered(crust, random) : crust;
    }

    /// <summary>Bands of a few kilometres, whose speeds differ by a few per cent, in place of uniform basement.</summary>
    private static CrustTruth Banded(CrustTruth crust, SeededRandom random)
    {
        double spread = random.Uniform(0.005, 0.04);
        double bandKm = crust.ThicknessKm / random.Uniform(4, 10);
        Layer Band(Layer layer, double thicknessKm)
        {
            double change = random.LogNormal(1, spread);
            double vp = Math.Min(7.5, layer.Vp * change * random.LogNormal(1, spread / 3));
            return layer with { ThicknessKm = thicknessKm, Vp = vp, Vs = Math.Min(layer.Vs * change, vp / 1.45) };
        }

        List<Layer> layers = [];
        double topKm = 0;
        foreach (Layer layer in crust.Model.Layers)
        {
            bool isBasement =
                topKm > crust.SedimentKm - 1e-9 && topKm < crust.ThicknessKm - crust.MohoWidthKm / 2 - 1e-9;
            int bands = isBasement ? (int)Math.Ceiling(layer.ThicknessKm / bandKm) : 0;
            double[] weights = [.. Enumerable.Range(0, bands).Select(_ => random.Uniform(1, 3))];
            layers.AddRange(
                isBasement ? weights.Select(weight => Band(layer, layer.ThicknessKm * weight / weights.Sum())) : [layer]
            );
            topKm += layer.ThicknessKm;
        }

        return crust with
        {
            Model = new(layers),
        };
    }

    /// <summary>
    /// Open cracks slow the top of all basement. A network that has never seen this takes it for sediment, and
    /// subtracts a delay that belongs to κ.
    /// </summary>
    private static CrustTruth Weathered(CrustTruth crust, SeededRandom random)
    {
        Layer top = crust.Model.Layers[0];
        double crackedKm = Math.Min(random.LogUniform(0.3, 4), top.ThicknessKm / 2);
        double slowing = random.Uniform(0.04, 0.22);
        Layer cracked = top with
        {
            ThicknessKm = crackedKm,
            Vp = top.Vp * (1 - slowing * random.Uniform(0.6, 1)),
            Vs = top.Vs * (1 - slowing),
            Density = top.Density * (1 - slowing / 3),
        };
        Layer sound = top with { ThicknessKm = top.ThicknessKm - crackedKm };
        return crust with { Model = new([cracked, sound, .. crust.Model.Layers.Skip(1)]) };
    }
}
