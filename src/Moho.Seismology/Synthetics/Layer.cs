using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A uniform layer, in the parameters of Raysum (Frederiksen and Bostock, 2000).
/// Speeds are in km/s and density in g/cm³.
/// </summary>
/// <param name="ThicknessKm">Straight below the station. That of the half-space is not used.</param>
internal sealed record Layer(double ThicknessKm, double Vp, double Vs, double Density)
{
    private const double MaxAnisotropyPercent = 30;

    private readonly double? _shearAnisotropyPercent;

    /// <summary>
    /// P and S travel at v(1 + percent/200) along the symmetry axis and v(1 − percent/200) across it.
    /// It is negative for a slow axis.
    /// </summary>
    public double AnisotropyPercent { get; init; }

    /// <summary>That of S, where it differs from that of P.</summary>
    public double ShearAnisotropyPercent
    {
        get => _shearAnisotropyPercent ?? AnisotropyPercent;
        init => _shearAnisotropyPercent = value == AnisotropyPercent ? null : value;
    }

    /// <summary>The axis's azimuth.</summary>
    public double TrendDeg { get; init; }

    /// <summary>The axis's angle down from horizontal.</summary>
    public double PlungeDeg { get; init; }

    /// <summary>Of the layer's top, which dips to the right of the strike.</summary>
    public double StrikeDeg { get; init; }

    public double DipDeg { get; init; }

    /// <summary>Constant with frequency; the speeds are those at 1 Hz.</summary>
    public double Qp { get; init; } = double.PositiveInfinity;

    public double Qs { get; init; } = double.PositiveInfinity;

    /// <summary>The upward unit normal of the layer's top.</summary>
    public Direction TopNormal => Direction.From(StrikeDeg + 90, DipDeg - 90);

    /// <summary>Why no such layer can exist, or null.</summary>
    public string? Problem(bool isTop, bool isHalfSpace) =>
        NumberProblem()
        ?? ThicknessProblem(isHalfSpace)
        ?? RockProblem()
        ?? AnisotropyProblem()
        ?? DipProblem(isTop)
        ?? AttenuationProblem();

    private string? NumberProblem()
    {
        // A sum is finite only if each of its terms is. Q is left out, as it may be infinite.
        double rock = Vp + Vs + Density + AnisotropyPercent + ShearAnisotropyPercent;
        double geometry = ThicknessKm + TrendDeg + PlungeDeg + StrikeDeg + DipDeg;
        return double.IsFinite(rock + geometry) ? null : "a value is not a finite number";
    }

    private string? ThicknessProblem(bool isHalfSpace)
    {
        if (ThicknessKm < 0)
            return $"the thickness, {ThicknessKm} km, is negative";
        if (isHalfSpace)
            return null;
        if (ThicknessKm == 0)
            return "the thickness is zero, which only that of the last layer, the half-space, may be";
        if (ThicknessKm > 1000)
            return $"the thickness, {ThicknessKm} km, is over 1000 km; is it in metres?";
        return null;
    }

    private string? RockProblem()
    {
        if (Vs <= 0)
            return $"Vs is {Vs} km/s, but every layer must be solid";
        if (Vs >= Vp)
            return $"Vs, {Vs} km/s, is not less than Vp, {Vp} km/s";

        // The bulk modulus, ρ(Vp² − 4 Vs²/3), must be positive.
        if (4 * Vs * Vs >= 3 * Vp * Vp)
            return $"Vp/Vs is {Vp / Vs:0.###}, and no solid has less than 1.155";
        if (Vp > 20)
            return $"Vp, {Vp} km/s, is over 20 km/s; is it in m/s?";
        if (Density <= 0)
            return $"the density, {Density} g/cm3, is not positive";
        if (Density > 20)
            return $"the density, {Density} g/cm3, is over 20 g/cm3; is it in kg/m3?";
        return null;
    }

    private string? AnisotropyProblem()
    {
        if (Math.Abs(AnisotropyPercent) > MaxAnisotropyPercent)
            return $"the anisotropy, {AnisotropyPercent} %, is beyond ±{MaxAnisotropyPercent} %";
        if (Math.Abs(ShearAnisotropyPercent) > MaxAnisotropyPercent)
            return $"the anisotropy of S, {ShearAnisotropyPercent} %, is beyond ±{MaxAnisotropyPercent} %";
        if (!new Medium(this).IsStable)
            return $"no solid has {AnisotropyPercent} % anisotropy with these speeds";
        return null;
    }

    private string? DipProblem(bool isTop)
    {
        if (Math.Abs(DipDeg) >= 90)
            return $"the dip, {DipDeg}°, is not less than 90°";
        if (isTop && DipDeg != 0)
        {
            return "the first layer's top is the free surface, which cannot dip; "
                + "strike and dip belong to a layer's top";
        }
        return null;
    }

    private string? AttenuationProblem() => Qp >= 5 && Qs >= 5 ? null : "Qp and Qs must be at least 5";
}
