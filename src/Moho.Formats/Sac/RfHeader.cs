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
/// <param name="Component">R, Q, T, Z or L. One of them may be the incident wave deconvolved from itself.</param>
/// <param name="P">When the direct wave arrives, on the file's own clock.</param>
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

    /// <summary>Null for any other wave, which has another slowness at that distance, and so other delays.</summary>
    public IncidentPhase? Incident
    {
        get
        {
            if (Phase is null or "P" or "p" or "Pn" or "Pdiff" or "Pdif")
                return IncidentPhase.P;
            return IsS(Phase) ? IncidentPhase.S : null;
        }
    }

    /// <summary>Whether it holds the conversions: the radial of P, or the vertical of S.</summary>
    public bool IsRadial => IsS(Phase) ? Component is 'Z' or 'L' : Component is 'R' or 'Q';

    /// <summary>Whether it is the incident wave deconvolved from itself.</summary>
    public bool IsSource => IsS(Phase) ? Component is 'R' or 'Q' : Component is 'Z' or 'L';

    /// <summary>Whether the name is that of a wave that S RFs are made from.</summary>
    public static bool IsS(string? phase) => phase is "S" or "Sdiff" or "Sdif" or "SKS";
}
