namespace Moho.Seismology.Stacking;

/// <summary>The flags of an estimate: reasons to doubt it, and notes on how it was made.</summary>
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

    /// <summary>
    /// The back-azimuths leave too wide a gap for the harmonics of H-κ-c to be trusted, or to be fitted at all.
    /// </summary>
    BackAzimuthGap = 32,

    /// <summary>A classical method is sure of another crust, and none comes near the network's.</summary>
    MethodsDisagree = 64,

    /// <summary>The network was not trained on RFs like these.</summary>
    UnlikeTraining = 128,

    /// <summary>The error of H is over a tenth of H, and over 2 km.</summary>
    PoorlyConstrained = 256,

    /// <summary>The estimate comes from virtual RFs, and the count is theirs.</summary>
    VirtualRfs = 512,
}
