using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Settings;

internal enum CrustInput
{
    Kept,
    Virtual,
}

internal sealed record CrustSettings
{
    public const string DefaultModel = "default";

    /// <summary>In the order of their rows.</summary>
    public static IReadOnlyList<string> AllMethods { get; } =
    [CrustModel.Method, HkStack.Linear, HkStack.PhaseWeighted, SedimentStack.Method, HarmonicStack.Method];

    [Setting(
        "The methods to run: hk-vit (the network), hk-stack, hk-phase-weighted, hk-sediment and hk-c. The row 'best' comes from the first of them, in that order, that is listed. Without hk-vit no network is loaded."
    )]
    public IReadOnlyList<string> Methods { get; init; } = AllMethods;

    [Setting(
        "The network of hk-vit: default, or a file from moho train hk, by its path or its name in the survey's models folder."
    )]
    public string Model { get; init; } = DefaultModel;

    [Setting("Which RFs are used: those that quality control kept, or the virtual RFs of moho denoise.")]
    public CrustInput Input { get; init; } = CrustInput.Kept;

    [Setting(
        "One standard deviation of hk.vp_km_s. The error of H from hk-vit includes it; those of the stacks do not.",
        0,
        2
    )]
    public double VpErrorKmS { get; init; } = 0.1;

    [Setting("P speed of sediment, by which hk-sediment turns its travel time into thickness.", 1, 6)]
    public double SedimentVpKmS { get; init; } = 3;

    public bool UsesNetwork => Methods.Contains(CrustModel.Method);

    public void Validate()
    {
        if (Methods.Count == 0 || Methods.Except(AllMethods).Any())
        {
            throw new UsageException(
                $"crust.methods cannot {(Methods.Count == 0 ? "be empty" : $"have '{Methods.Except(AllMethods).First()}'")}. The methods are {string.Join(", ", AllMethods)}."
            );
        }
    }
}
