namespace Moho.Seismology.Stacking;

/// <summary>
/// What one method makes of a station's crust. Errors are one standard deviation. Those of the stacks take Vp as exact.
/// </summary>
internal sealed record CrustEstimate(
    string Method,
    Crust Crust,
    double HErrorKm,
    double KappaError,
    int RfCount,
    CrustWarning Warnings
)
{
    /// <summary>The name of the recommended estimate.</summary>
    public const string Best = "best";

    /// <summary>Null for a method that does not estimate it.</summary>
    public CoverDelays? Cover { get; init; }

    /// <summary>No flag casts doubt on it. Some only say how it was made.</summary>
    public bool IsSound => (Warnings & ~(CrustWarning.Sediment | CrustWarning.VirtualRfs)) == CrustWarning.None;

    public CrustEstimate Flagged(CrustWarning warning, bool applies = true) =>
        applies ? this with { Warnings = Warnings | warning } : this;

    public CrustEstimate NoSurerThan(CrustEstimate other) =>
        this with
        {
            HErrorKm = Math.Max(HErrorKm, other.HErrorKm),
            KappaError = Math.Max(KappaError, other.KappaError),
        };
}
