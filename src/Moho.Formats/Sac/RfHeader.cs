using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Sac;

/// <summary>The programs whose receiver functions Moho reads. <see cref="Hk"/> is Zhu's.</summary>
internal enum RfDialect
{
    Auto,
    Moho,
    Seispy,
    Rf,
    Ears,
    Funclab,
    Cps,
    Hk,
}

/// <summary>What the header of a receiver function says, in Moho's units.</summary>
/// <param name="Component">R, Q or T; Z or L for the vertical deconvolved from itself.</param>
/// <param name="P">When direct P arrives, on the file's own clock.</param>
/// <param name="Dated">Whether that clock is set.</param>
/// <param name="Phase">The incident wave, where the program also makes S receiver functions.</param>
/// <param name="Moveout">
/// The phase for which the time axis was stretched to <paramref name="Slowness"/>, if it was.
/// </param>
internal sealed record RfHeader(
    RfDialect Dialect,
    char Component,
    Instant P,
    bool Dated,
    Slowness? Slowness,
    double? Gaussian,
    double? FitPercent,
    double? Snr,
    double? BackAzimuthDeg,
    double? DistanceDeg,
    string? Phase,
    string? Moveout
)
{
    public bool IsRadial => Component is 'R' or 'Q';

    public bool IsVertical => Component is 'Z' or 'L';
}
