using System.Numerics.Tensors;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// The radial and transverse RFs as one series in back-azimuth β (Bianchi et al., 2010). Where dipping or anisotropic
/// layers put cos kβ or sin kβ on the radial, they put the same a quarter period ahead on the transverse. The unmodelled
/// terms have it a quarter period behind, which no such layer gives, and so measure noise and scattering.
/// </summary>
/// <param name="Modelled">The constant, then cos β, sin β, cos 2β and sin 2β.</param>
/// <param name="Unmodelled">The last four of those.</param>
internal sealed record HarmonicDecomposition(Waveform[] Modelled, Waveform[] Unmodelled)
{
    public const string Method = "harmonics";

    /// <summary>Large enough to damp nothing but a term that the directions leave quite undetermined.</summary>
    private const double PriorSize = 100;

    /// <summary>As a ratio to the vertical. On rock it is about 0.4.</summary>
    private const double LeastDirectP = 0.12;

    private static readonly HarmonicTerm[] Terms = [.. HarmonicTerm.Series(0, 2)];

    /// <summary>Every bin counts alike.</summary>
    public static HarmonicDecomposition Of(IReadOnlyList<RayBin> bins) =>
        new(Fit(bins, ahead: 1), Fit(bins, ahead: -1)[1..]);

    /// <summary>
    /// A small split δt with its fast axis at φ adds (δt/2) cos 2(β − φ) times the time derivative of Ps to the radial.
    /// </summary>
    public static Pointer Split(IReadOnlyList<RayBin> bins, PsWindow window)
    {
        Waveform[] terms = Fit(bins, ahead: 1);
        float[] slope = [.. window.Times.Select(timeS => (terms[0].At(timeS + 0.1) - terms[0].At(timeS - 0.1)) / 0.2f)];
        double Share(Waveform term) =>
            2
            * TensorPrimitives.Dot<float>(window.Cut(term), slope)
            / (TensorPrimitives.SumOfSquares<float>(slope) + 1e-20);
        return new(Share(terms[3]), Share(terms[4]), Order: 2);
    }

    /// <summary>
    /// A dipping interface bends direct P, which adds a horizontal motion that points down the dip. Its size depends on
    /// the contrast too, and so gives no dip.
    /// </summary>
    public static Pointer BendOfDirectP(IReadOnlyList<RayBin> bins)
    {
        Waveform[] terms = FitWithTurn(bins);
        return new(-DirectP(terms[1]), -DirectP(terms[2]), Order: 1);
    }

    /// <summary>
    /// How far clockwise the sensor is turned. That alone puts direct P on the transverse alike from all directions.
    /// </summary>
    /// <returns>Null where the horizontals hold too little of direct P, as after rotation to the ray.</returns>
    public static double? SensorTurnDeg(IReadOnlyList<RayBin> bins)
    {
        Waveform[] terms = FitWithTurn(bins);
        double height = double.Hypot(terms[0].Rms(-0.2, 0.2), terms[^1].Rms(-0.2, 0.2));
        return height < LeastDirectP
            ? null
            : double.RadiansToDegrees(Math.Atan2(-DirectP(terms[^1]), DirectP(terms[0])));
    }

    public HarmonicDecomposition Scaled(double factor) =>
        new([.. Modelled.Select(term => term.Scaled(factor))], [.. Unmodelled.Select(term => term.Scaled(factor))]);

    /// <summary>With what sediment converts just after it.</summary>
    private static double DirectP(Waveform term) => TensorPrimitives.Sum(term.Between(-0.5, 1));

    /// <summary>With one more term: the transverse's own constant.</summary>
    private static Waveform[] FitWithTurn(IReadOnlyList<RayBin> bins)
    {
        double[] onTransverse = [.. bins.Select(_ => 0.0), .. bins.Select(_ => 1.0)];
        return Fit(bins, [.. Basis(bins, ahead: 1), onTransverse], bin => bin.Variance);
    }

    private static Waveform[] Fit(IReadOnlyList<RayBin> bins, int ahead) => Fit(bins, Basis(bins, ahead), _ => 1);

    private static Waveform[] Fit(IReadOnlyList<RayBin> bins, double[][] basis, Func<RayBin, double> varianceOf)
    {
        float[][] traces = [.. bins.Select(bin => bin.Radial.Samples), .. bins.Select(bin => bin.Transverse.Samples)];
        double[] variances = [.. bins.Concat(bins).Select(varianceOf)];
        HarmonicFit fit = new(new(basis), [.. basis.Select(_ => PriorSize)], traces, variances);
        return [.. basis.Select((_, term) => bins[0].Radial with { Samples = fit.Amplitude(term) })];
    }

    /// <summary>For each term, its value for each radial and then for each transverse.</summary>
    private static double[][] Basis(IReadOnlyList<RayBin> bins, int ahead)
    {
        double OnTransverse(HarmonicTerm term, RayBin bin) =>
            term.Order == 0 ? 0 : term.At(bin.Ray.BackAzimuthDeg + ahead * 90.0 / term.Order);
        double[] ValuesOf(HarmonicTerm term) =>
            [.. bins.Select(bin => term.At(bin.Ray.BackAzimuthDeg)), .. bins.Select(bin => OnTransverse(term, bin))];
        return Array.ConvertAll(Terms, ValuesOf);
    }
}
