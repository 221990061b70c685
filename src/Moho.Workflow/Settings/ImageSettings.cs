using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[image]</c>.</summary>
internal sealed record ImageSettings
{
    /// <summary>The speeds that come from the survey's own estimates of the crust.</summary>
    public const string SurveyVelocities = "survey";

    /// <summary>The median profiles of <c>moho invert</c>.</summary>
    public const string InvertedVelocities = "inverted";

    [Setting(
        "The speeds that turn time into depth. survey takes each station's crust and sediment from moho hk, and "
            + "inverted its profile from moho invert. Or "
            + "iasp91, ak135, prem, a .nd or .tvel file, a table of speeds for each station or on a grid, "
            + "or for S the crust.csv of a P survey."
    )]
    [FileSetting(SurveyVelocities, InvertedVelocities, "iasp91", "ak135", "prem")]
    public string Velocities { get; init; } = SurveyVelocities;

    [Setting("Which RFs are stacked: those that quality control kept, or the virtual RFs of moho denoise.")]
    public CrustInput Input { get; init; } = CrustInput.Kept;

    public bool UsesSurveyVelocities => Velocities.Equals(SurveyVelocities, StringComparison.OrdinalIgnoreCase);

    public bool UsesInvertedVelocities => Velocities.Equals(InvertedVelocities, StringComparison.OrdinalIgnoreCase);
}
