using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>The sanity checks of Koireng and Bharadwaj (2024, sections 4.3 and 5.3).</summary>
internal enum CheckKind
{
    /// <summary>Between the bins of two disjoint halves of the RFs, with the station's mean removed from each.</summary>
    Halves,

    /// <summary>Between bins that are neighbours in back-azimuth, with the station's mean removed.</summary>
    Smoothness,

    /// <summary>Between the same bins of this station and of the nearest other.</summary>
    Neighbour,

    /// <summary>Between virtual RFs made with different nuisance codes, with the station's mean removed.</summary>
    Nuisance,
}

/// <summary>One check at one station, as a correlation.</summary>
/// <param name="LinearStack">The same figure for the linear stacks; null where it has no meaning for them.</param>
internal sealed record DenoiseCheck(
    CheckKind Kind,
    RfComponent Component,
    double Virtual,
    double? LinearStack,
    bool Passed
);
