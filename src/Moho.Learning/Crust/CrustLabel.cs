using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust;

/// <summary>
/// What <see cref="StackTransformer"/> should find, as delays at the slowness of
/// <see cref="PhaseStacks.ReferenceSine"/>.
/// </summary>
/// <param name="Observed">Through all the layers.</param>
/// <param name="Uniform">
/// Through one layer as thick as the whole crust, with the Vp and κ of the part below the sediment.
/// </param>
internal sealed record CrustLabel(MohoDelays Observed, MohoDelays Uniform)
{
    public static CrustLabel Of(CrustTruth truth)
    {
        Slowness slowness = new(PhaseStacks.ReferenceSine / truth.VpKmS);
        MohoDelays observed = default;
        double topKm = 0;
        foreach (Layer layer in truth.Model.Layers.SkipLast(1))
        {
            double aboveMohoKm = Math.Clamp(truth.ThicknessKm - topKm, 0, layer.ThicknessKm);
            observed += MohoDelays.For(new(aboveMohoKm, layer.Vp, layer.Vp / layer.Vs), slowness);
            topKm += layer.ThicknessKm;
        }

        MohoDelays uniform = MohoDelays.For(new(truth.ThicknessKm, truth.VpKmS, truth.Kappa), slowness);
        return new(observed, uniform);
    }

    public CrustLabel Stretched(double factor) => new(factor * Observed, factor * Uniform);
}
