using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>All that one station's RFs say of its crust, in the form in which stations are joined.</summary>
/// <param name="Probability">The station's own distribution.</param>
/// <param name="Prior">What that would be if the RFs said nothing.</param>
/// <param name="Cover">For each H of the grid.</param>
internal sealed record CrustEvidence(HkSurface Probability, GridPrior Prior, CoverByThickness Cover, ErrorRule Errors);

/// <summary>The probability of each H of a grid, and of each κ, where the two are independent.</summary>
internal sealed record GridPrior(float[] Thickness, float[] Kappa)
{
    public static GridPrior Of(HkSurface grid, Func<double, double> ofThickness, Func<double, double> ofKappa) =>
        new(grid.Thickness.Shares(ofThickness), grid.Kappa.Shares(ofKappa));

    /// <summary>Row by row, as in an <see cref="HkSurface"/>.</summary>
    public float[] Cells()
    {
        float[] cells = new float[Thickness.Length * Kappa.Length];
        for (int row = 0; row < Kappa.Length; row++)
            TensorPrimitives.Multiply(Thickness, Kappa[row], cells.AsSpan(row * Thickness.Length, Thickness.Length));
        return cells;
    }
}

/// <summary>From the spread of a distribution to the errors that are stated.</summary>
/// <param name="HScale">Fitted on a network's validation stations, as is the other scale.</param>
/// <param name="VpShare">The error of H that comes from the error of Vp, as a share of H.</param>
internal sealed record ErrorRule(double HScale, double KappaScale, double VpShare)
{
    public CrustEstimate Apply(CrustEstimate raw) =>
        raw with
        {
            HErrorKm = double.Hypot(HScale * raw.HErrorKm, VpShare * raw.Crust.ThicknessKm),
            KappaError = KappaScale * raw.KappaError,
        };
}
