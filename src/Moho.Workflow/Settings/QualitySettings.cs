using Moho.Learning.Quality;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[quality]</c>.</summary>
internal sealed record QualitySettings
{
    public const string DefaultModel = "default";
    public const string DefaultModelOfS = "default-s";
    public const string RulesModel = "rules";
    public const string SelfModel = "self";

    [Setting(
        "default: Moho's network. default-s: that for S. gong2022, deeprfqc: the networks of those papers, as Moho trained them. "
            + "rules: the tests in [rules]. self: a network trained on this survey's rule labels, or the rules if "
            + "there are too few RFs. Or a model file, or the name of one in the survey's models folder."
    )]
    [ModelSetting(QualityModel.Task)]
    public string Model { get; init; } = DefaultModel;

    [Setting("A network keeps an RF whose probability of being good is at least this.", 0, 1)]
    public double Threshold { get; init; } = 0.5;
}
