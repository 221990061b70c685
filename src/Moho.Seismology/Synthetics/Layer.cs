using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>A uniform layer, in the parameters of Raysum (Frederiksen and Bostock, 2000). Speeds are in km/s and density in g/cm³.</summary>
/// <param name="ThicknessKm">Straight below the station. That of the half-space is not used.</param>
internal sealed record Layer(double ThicknessKm, double Vp, double Vs, double Density)
{
    private const double MaxAnisotropyPercent = 30;

    private readonly double? _shearAnisotropyPercent;

    /// <summary>P and S travel at v(1 + percent/200) along the symmetry axis and v(1 − percent/200) across it: negative for a slow axis.</summary>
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
        this switch
        {
            _ when !double.IsFinite(
                    ThicknessKm
                        + Vp
                        + Vs
                        + Density
                        + AnisotropyPercent
                        + ShearAnisotropyPercent
                        + TrendDeg
                        + PlungeDeg
                        + StrikeDeg
                        + DipDeg
                ) => "a value is not a finite number",
            { ThicknessKm: < 0 } => $"the thickness, {ThicknessKm} km, is negative",
            { ThicknessKm: 0 } when !isHalfSpace =>
                "the thickness is zero, which only that of the last layer, the half-space, may be",
            { ThicknessKm: > 1000 } when !isHalfSpace =>
                $"the thickness, {ThicknessKm} km, is over 1000 km; is it in metres?",
            { Vs: <= 0 } => $"Vs is {Vs} km/s, but every layer must be solid",
            _ when Vs >= Vp => $"Vs, {Vs} km/s, is not less than Vp, {Vp} km/s",
            _ when 4 * Vs * Vs >= 3 * Vp * Vp => $"Vp/Vs is {Vp / Vs:0.###}, and no solid has less than 1.155",
            { Vp: > 20 } => $"Vp, {Vp} km/s, is over 20 km/s; is it in m/s?",
            { Density: <= 0 } => $"the density, {Density} g/cm3, is not positive",
            { Density: > 20 } => $"the density, {Density} g/cm3, is over 20 g/cm3; is it in kg/m3?",
            { AnisotropyPercent: < -MaxAnisotropyPercent or > MaxAnisotropyPercent } =>
                $"the anisotropy, {AnisotropyPercent} %, is beyond ±{MaxAnisotropyPercent} %",
            { ShearAnisotropyPercent: < -MaxAnisotropyPercent or > MaxAnisotropyPercent } =>
                $"the anisotropy of S, {ShearAnisotropyPercent} %, is beyond ±{MaxAnisotropyPercent} %",
            _ when !new Medium(this).IsStable => $"no solid has {AnisotropyPercent} % anisotropy with these speeds",
            { DipDeg: <= -90 or >= 90 } => $"the dip, {DipDeg}°, is not less than 90°",
            { DipDeg: not 0 } when isTop =>
                "the first layer's top is the free surface, which cannot dip; strike and dip belong to a layer's top",
            _ when !(Qp >= 5 && Qs >= 5) => "Qp and Qs must be at least 5",
            _ => null,
        };
}
