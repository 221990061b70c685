using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using static Moho.Tests.Crusts.KnownRfs;

namespace Moho.Tests.Crusts;

/// <summary>The classical stack over the default range, which reaches into direct P.</summary>
public sealed class StackSearchTests
{
    [Theory]
    [InlineData(8, 2.5)]
    [InlineData(13, 2.5)]
    [InlineData(19, 2.5)]
    [InlineData(36, 1.0)]
    [InlineData(36, 2.5)]
    [InlineData(82, 2.5)]
    public void Direct_p_is_not_taken_for_ps(double hKm, double gaussian) =>
        AssertNear(hKm, 1.78, Searched(Simulated(LayeredModel.OneLayer(hKm, 6.3, 1.78), 12, gaussian)), 1, 0.1);

    [Theory]
    [InlineData(0.7, 2.1, 0.7)]
    [InlineData(2.4, 3.2, 1.4)]
    public void The_base_of_sediment_is_not_taken_for_the_moho(double sedimentKm, double vp, double vs) =>
        Assert.InRange(Searched(Simulated(Basin(sedimentKm, vp, vs), 12)).Crust.ThicknessKm, 19.9, 90);

    private static CrustEstimate Searched(ReceiverFunction[] rfs)
    {
        StackSearch search = StackSearch.For(rfs, new() { Resamples = 40 });
        return Stack(search.Rfs, search.Settings);
    }
}
