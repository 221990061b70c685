namespace Moho.Seismology.Dispersion;

internal enum SurfaceWave
{
    Rayleigh,
    Love,
}

/// <summary>One of the four velocities of the fundamental modes.</summary>
internal enum DispersionKind
{
    RayleighPhase,
    RayleighGroup,
    LovePhase,
    LoveGroup,
}

/// <summary>One measured velocity.</summary>
/// <param name="SigmaKmS">Its standard error; null where none was given.</param>
internal sealed record DispersionPoint(DispersionKind Kind, double PeriodS, double VelocityKmS, double? SigmaKmS);

internal static class DispersionKinds
{
    public static IReadOnlyList<DispersionKind> All { get; } = Enum.GetValues<DispersionKind>();

    public static DispersionKind Of(SurfaceWave wave, bool isGroup) =>
        All.Single(kind => kind.Wave() == wave && kind.IsGroup() == isGroup);

    public static SurfaceWave Wave(this DispersionKind kind) =>
        kind is DispersionKind.LovePhase or DispersionKind.LoveGroup ? SurfaceWave.Love : SurfaceWave.Rayleigh;

    public static bool IsGroup(this DispersionKind kind) =>
        kind is DispersionKind.RayleighGroup or DispersionKind.LoveGroup;

    /// <summary>Such as "Rayleigh phase".</summary>
    public static string Title(this DispersionKind kind) => $"{kind.Wave()} {(kind.IsGroup() ? "group" : "phase")}";

    /// <summary>Its name in a table, such as <c>rayleigh_phase_km_s</c>.</summary>
    public static string Column(this DispersionKind kind) =>
        $"{kind.Title().ToLowerInvariant().Replace(' ', '_')}_km_s";
}
