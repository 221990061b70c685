using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Sac;

/// <summary>
/// The programs whose receiver functions Moho reads. <see cref="Hk"/> is Zhu's, and <see cref="Custom"/> is any that a
/// <see cref="HeaderMap"/> describes.
/// </summary>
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
    Custom,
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
    /// <summary>
    /// The earthquake's origin time, from a program that moves time zero to P but leaves the rest of the record's
    /// header as it was.
    /// </summary>
    public Instant? RecordOrigin { get; init; }

    /// <summary>Begins a sentence about something that a wrong dialect would explain.</summary>
    public string HowRead =>
        Dialect == RfDialect.Custom ? "Read as input.p_header says" : $"Read as {Names.Word(Dialect)} writes it";

    public string HowToCorrect =>
        Dialect == RfDialect.Custom
            ? "Correct input.p_header: a-10, for example, means 10 s before the time in a."
            : "If another program wrote it, pass --dialect.";

    public bool IsRadial => Component is 'R' or 'Q';

    public bool IsVertical => Component is 'Z' or 'L';
}
