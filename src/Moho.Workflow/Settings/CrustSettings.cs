using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Settings;

/// <summary>The RFs that H and κ are estimated from.</summary>
internal enum CrustInput
{
    Kept,
    Virtual,
}

/// <summary>The section <c>[crust]</c>.</summary>
internal sealed record CrustSettings
{
    public const string DefaultModel = "default";

    /// <summary>In the order of their rows.</summary>
    public static IReadOnlyList<string> AllMethods { get; } =
    [
        CrustModel.Method,
        HkStack.Linear,
        HkStack.PhaseWeighted,
        SedimentStack.Method,
        HarmonicStack.Method,
        ArrayEstimate.Method,
    ];

    [Setting(
        "The methods to run: hk-vit (the network), hk-stack, hk-phase-weighted, hk-sediment, hk-c and hk-array (hk-vit "
            + "with help from the neighbours, which runs hk-vit too). The row 'best' comes from hk-array, or else from "
            + "the first of the others, in that order, that is listed. Only hk-vit and hk-array load a network."
    )]
    public IReadOnlyList<string> Methods { get; init; } = AllMethods;

    [Setting(
        "The network of hk-vit: default, qu-he (the ViT of Qu and He), or a file from moho train hk, "
            + "by its path or its name in the survey's models folder."
    )]
    [ModelSetting(CrustModel.Task)]
    public string Model { get; init; } = DefaultModel;

    [Setting("Which RFs are used: those that quality control kept, or the virtual RFs of moho denoise.")]
    public CrustInput Input { get; init; } = CrustInput.Kept;

    [Setting(
        "One standard deviation of hk.vp_km_s. The error of H from hk-vit includes it; those of the stacks do "
            + "not.",
        0,
        2
    )]
    public double VpErrorKmS { get; init; } = 0.1;

    [Setting("Whether the network's estimate leans a little towards the H that a station's elevation suggests.")]
    public bool UseElevation { get; init; } = true;

    [Setting("P speed of sediment, by which hk-sediment turns its travel time into thickness.", 1, 6)]
    public double SedimentVpKmS { get; init; } = 3;

    public bool JoinsStations => Methods.Contains(ArrayEstimate.Method);

    public bool UsesNetwork => JoinsStations || Methods.Contains(CrustModel.Method);

    public void Validate()
    {
        string choices = $"The methods are {string.Join(", ", AllMethods)}.";
        if (Methods.Count == 0)
            throw new UsageException($"crust.methods cannot be empty. {choices}");
        if (Methods.Except(AllMethods).FirstOrDefault() is { } unknown)
            throw new UsageException($"crust.methods cannot have '{unknown}'. {choices}");
    }
}
