using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>
/// What lies on the crust in hard places, and the crust of the oceans. Ice and basins count as sediment: they are part
/// of H, and not of κ. <c>docs/simulation.md</c> tabulates the ranges; keep the two alike.
/// </summary>
internal static class Terrains
{
    /// <summary>An ice sheet, now and then on a bed of soft sediment.</summary>
    public static CrustTruth UnderIce(CrustTruth crust, double iceKm, SeededRandom random)
    {
        double qs = random.LogUniform(60, 500);
        Layer ice = new(iceKm, random.Uniform(3.75, 3.95), random.Uniform(1.87, 2), Density: 0.917)
        {
            Qp = 2 * qs,
            Qs = qs,
        };
        if (!random.Chance(0.3))
            return Covered(crust, [ice]);
        return Covered(crust, [ice, Sediment(random.LogUniform(0.05, 1), random.LogUniform(0.5, 2.2), random)]);
    }

    /// <summary>Layers whose Vs rises with depth, from loose fill to sedimentary rock.</summary>
    public static CrustTruth UnderBasin(CrustTruth crust, double basinKm, SeededRandom random)
    {
        double surfaceVs = random.LogUniform(0.4, 1.8);
        double baseVs = random.Uniform(2.2, 3.1);
        double compaction = random.Uniform(0.35, 0.9);
        int count = 1 + random.Below(6);

        // The layers thicken downwards, where the speed changes less.
        double DepthShare(int boundary) => Math.Pow((double)boundary / count, 1.7);
        Layer LayerAt(int i)
        {
            double middle = (DepthShare(i) + DepthShare(i + 1)) / 2;
            double vs = double.Lerp(surfaceVs, baseVs, Math.Pow(middle, compaction)) * random.Uniform(0.94, 1.06);
            return Sediment(basinKm * (DepthShare(i + 1) - DepthShare(i)), vs, random);
        }

        return Covered(crust, [.. Enumerable.Range(0, count).Select(LayerAt)]);
    }

    /// <summary>Basalt over gabbro (White et al., 1992).</summary>
    public static CrustTruth OceanicCrust(double thicknessKm, SeededRandom random)
    {
        double basaltKm = thicknessKm * random.Uniform(0.2, 0.38);
        Layer[] layered =
        [
            CrustPrior.Rock(basaltKm, random.Uniform(4.8, 5.9), random.Uniform(1.75, 2.05), qs: 100),
            CrustPrior.Rock(thicknessKm - basaltKm, random.Uniform(6.6, 7.1), random.Uniform(1.74, 1.88), qs: 400),
        ];
        Layer[] uniform = [CrustPrior.Rock(thicknessKm, random.Uniform(6, 6.9), random.Uniform(1.7, 1.95), qs: 400)];
        Layer mantle = CrustPrior.Rock(0, random.Uniform(7.8, 8.3), random.Uniform(1.73, 1.83), qs: 600);
        return new(new([.. random.Chance(0.7) ? layered : uniform, mantle]), thicknessKm, SedimentKm: 0);
    }

    /// <summary>Marine ooze, whose Vs is lower the thinner it is.</summary>
    public static CrustTruth UnderOoze(CrustTruth crust, double oozeKm, SeededRandom random)
    {
        double vs = random.LogUniform(0.35, 1.1) * Math.Pow(oozeKm, 0.3);
        double qs = random.LogUniform(15, 100);
        Layer ooze = new(oozeKm, random.Uniform(1.6, 2.2), vs, random.Uniform(1.6, 2.1)) { Qp = 3 * qs, Qs = qs };
        return Covered(crust, [ooze]);
    }

    /// <summary>The last step, since a model made from another's layers is dry.</summary>
    public static CrustTruth UnderWater(CrustTruth crust, double depthKm) =>
        crust with
        {
            Model = new(crust.Model.Layers) { WaterDepthKm = depthKm },
        };

    private static CrustTruth Covered(CrustTruth crust, Layer[] cover)
    {
        double coverKm = cover.Sum(layer => layer.ThicknessKm);
        LayeredModel model = new([.. cover, .. crust.Model.Layers]);
        return new(model, crust.ThicknessKm + coverKm, crust.SedimentKm + coverKm, crust.MohoWidthKm);
    }

    private static Layer Sediment(double thicknessKm, double vs, SeededRandom random)
    {
        double vp = random.Uniform(0.95, 1.08) * CrustPrior.BrocherVp(vs);
        return CrustPrior.Rock(thicknessKm, vp, vp / vs, qs: Math.Max(15, random.LogUniform(25, 150) * vs));
    }
}
