using Moho.Seismology;
using Moho.Workflow.Training;

namespace Moho.Experiments.Sets;

/// <summary>Where the examples of a training, an evaluation or a sweep come from.</summary>
internal sealed record DataSettings
{
    [Setting("Survey folders, simulated data sets, and .npy files of traces each followed by its labels.")]
    public IReadOnlyList<string> Inputs { get; init; } = [];

    [Setting("Whose labels a survey gives.")]
    public LabelSource Labels { get; init; } = LabelSource.People;

    [Setting("Real records. The clear ones are spoiled to make labelled RFs, and all lend their noise and wavelets.")]
    public IReadOnlyList<string> Spoil { get; init; } = [];

    [Setting("How many RFs to make from those records.", 0, 1e7)]
    public int Spoiled { get; init; } = 5000;

    [Setting("How many RFs to make at simulated stations.", 0, 1e7)]
    public int Simulated { get; init; }

    [Setting("Spoil with instrument faults as well as with noise.")]
    public bool Faults { get; init; } = true;

    [Setting("Draw each made station's filter, deconvolution and Gaussian at random, rather than from the settings.")]
    public bool VaryProcessing { get; init; }

    [Setting("The share of made stations that get Moho's default processing, so that a model serves both.", 0, 1)]
    public double DefaultShare { get; init; }

    [Setting("What is held out together. auto is the station if there are at least six, and otherwise the event.")]
    public SplitKey Split { get; init; } = SplitKey.Auto;

    [Setting("The share of the RFs that decides when to stop, and calibrates.", 0.01, 0.45)]
    public double ValidationShare { get; init; } = 0.15;

    [Setting("The share that is only scored.", 0, 0.45)]
    public double TestShare { get; init; } = 0.15;
}
