using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>The stacks of one bin's RFs after Ps moveout.</summary>
internal sealed record BinStack(Bin Bin, Stack Radial, Stack? Transverse)
{
    /// <summary>All at the reference slowness, so that Ps lines up across a section.</summary>
    public static IReadOnlyList<BinStack> Of(IEnumerable<ReceiverFunction> rfs, BinSettings settings, EarthModel model)
    {
        Moveout moveout = new(model, Slowness.FromSecondsPerDegree(settings.ReferenceSlownessSPerDeg));
        return [.. settings.Group(rfs).Select(bin => BinGather.Of(bin, moveout).Stack(settings.PhasePower))];
    }
}
