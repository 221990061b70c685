namespace Moho.Seismology.Stacking;

[Flags]
internal enum CrustWarning
{
    None = 0,

    /// <summary>The maximum lies on the edge of the grid.</summary>
    GridEdge = 1,

    /// <summary>A separate maximum is nearly as high.</summary>
    RivalMaximum = 2,

    FewRfs = 4,

    /// <summary>Quality control kept nothing, so the least bad of the rejected RFs were used.</summary>
    RejectedRfs = 8,

    /// <summary>Slow cover delays the Moho's arrivals, which misleads the plain stacks.</summary>
    Sediment = 16,

    /// <summary>The back-azimuths leave too wide a gap for the harmonics of H-κ-c to be trusted, or to be fitted at all.</summary>
    BackAzimuthGap = 32,

    /// <summary>No classical method comes near the network's estimate.</summary>
    MethodsDisagree = 64,

    /// <summary>The network was not trained on RFs like these.</summary>
    UnlikeTraining = 128,

    /// <summary>The error of H is over a tenth of H.</summary>
    PoorlyConstrained = 256,

    /// <summary>The estimate comes from virtual RFs, and the count is theirs.</summary>
    VirtualRfs = 512,
}

/// <summary>Errors are one standard deviation. Those of the stacks take Vp as exact.</summary>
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
