using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow.Models;
using static Moho.Tests.Crusts.KnownRfs;

namespace Moho.Tests.Crusts;

/// <summary>The shipped ViT of Qu and He, found by its name.</summary>
public sealed class QuHeModelTests : IDisposable
{
    private readonly CrustModel _model = ModelCatalogue.LoadCrust("qu-he", survey: null, ComputeDevice.Cpu);

    [Fact]
    public void It_is_the_vit_with_its_denoiser() =>
        Assert.Equal(new(CrustNetwork.Vit, NetworkSize.Compact, Denoises: true), _model.Architecture);

    [Theory]
    [InlineData(27, 6.0, 1.85)]
    [InlineData(38, 6.3, 1.74)]
    [InlineData(47, 6.7, 1.66)]
    [InlineData(58, 6.3, 1.82)]
    public void It_finds_a_plain_crust(double h, double vp, double kappa)
    {
        ReceiverFunction[] rfs = Simulated(LayeredModel.OneLayer(h, vp, kappa), events: 20);
        CrustEstimate estimate = _model.Estimate(rfs, new() { VpKmS = vp }, vpErrorKmS: 0);
        AssertNear(h, kappa, estimate, 0.05 * h, 0.05);
        Assert.Equal(CrustWarning.None, estimate.Warnings);
    }

    [Fact]
    public void Reversed_rfs_are_flagged()
    {
        ReceiverFunction[] reversed =
        [
            .. OneLayer(33, 1.8, 10).Select(rf => rf with { Radial = rf.Radial.Scaled(-1) }),
        ];
        Assert.True(_model.Estimate(reversed, new(), vpErrorKmS: 0).Warnings.HasFlag(CrustWarning.UnlikeTraining));
    }

    public void Dispose() => _model.Dispose();
}
