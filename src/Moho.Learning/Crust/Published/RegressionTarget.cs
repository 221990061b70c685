using Moho.Seismology.Synthetics;

namespace Moho.Learning.Crust.Published;

/// <summary>One of the two quantities for which the paper trains a regressor.</summary>
/// <param name="PublishedRate">The paper's learning rate, which is for H in km and for κ as it is.</param>
internal sealed record RegressionTarget(string Name, Func<CrustTruth, double> Of, double PublishedRate)
{
    public static RegressionTarget H { get; } =
        new(PublishedModel.H, truth => truth.ThicknessKm * PublishedModel.ReferenceVpKmS / truth.VpKmS, 1e-5);

    public static RegressionTarget Kappa { get; } = new(PublishedModel.Kappa, truth => truth.Kappa, 1e-3);
}
