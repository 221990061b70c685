namespace Moho.Workflow.Training;

/// <summary>Who or what labelled the RFs that a network learns from.</summary>
internal enum LabelSource
{
    People,
    Rules,
}

/// <summary>What is held out of training together.</summary>
internal enum SplitKey
{
    Auto,
    Station,
    Event,
    Random,
}

/// <summary>
/// The stations or events that a model learnt from. Its file keeps them, so that an evaluation can leave them out.
/// </summary>
internal sealed record TrainedOn(SplitKey Split, HashSet<string> Groups)
{
    public const string Section = "trained_on";
}
