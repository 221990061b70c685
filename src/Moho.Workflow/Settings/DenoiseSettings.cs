using Moho.Learning.Denoising;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The RFs that are denoised and stacked.</summary>
internal enum DenoiseInput
{
    All,
    Kept,
}

/// <summary>The section <c>[denoise]</c>.</summary>
internal sealed record DenoiseSettings
{
    public const string DefaultModel = "default";
    public const string PublishedModel = "published";

    [Setting(
        "default: the shipped network, adapted to this survey if that helps. published: the paper's network, "
            + "trained on this survey alone. Or a model file, which is used as it is."
    )]
    [ModelSetting(Denoiser.Task)]
    public string Model { get; init; } = DefaultModel;

    [Setting("Which RFs are denoised and stacked: all, whatever quality control said, or those kept.")]
    public DenoiseInput Rfs { get; init; } = DenoiseInput.All;

    [Setting(
        "Whether the default network goes on to learn from this survey's RFs. The new weights are kept only "
            + "if they predict held-out RFs better."
    )]
    public bool Adapt { get; init; } = true;

    [Setting(
        "Origin time of the earthquake whose RFs lend their nuisance code, as in receiver-functions.csv. If "
            + "empty, or where a station lacks it, an RF of high SNR is chosen."
    )]
    public string NuisanceEvent { get; init; } = "";

    [Setting("A bin with fewer RFs is left out.", 1, 1000)]
    public int MinBinRfs { get; init; } = 1;

    [Setting("A station with fewer RFs gets stacks but no virtual RFs.", 2, 100000)]
    public int MinStationRfs { get; init; } = 4;

    [Setting("A station is checked against the nearest other if that is within this distance.", 0, 1000)]
    public double NeighbourKm { get; init; } = 50;

    [Setting("Published network: length of the coherent code.", 1, 4096)]
    public int CoherentCode { get; init; } = 200;

    [Setting("Published network: length of the nuisance code.", 1, 4096)]
    public int NuisanceCode { get; init; } = 80;

    [Setting("Published network: dropout of the nuisance code.", 0, 0.99)]
    public double Dropout { get; init; } = 0.3;

    [Setting("Published network: the learning rate.", 1e-8, 1)]
    public double LearningRate { get; init; } = 0.0004;

    [Setting("Published network: the most epochs.", 1, 10000)]
    public int Epochs { get; init; } = 30;

    [Setting(
        "Published network: a larger survey trains on a random share of its bins, with about this many RFs.",
        100,
        1e8
    )]
    public int MaxTrainingRfs { get; init; } = 30000;
}
