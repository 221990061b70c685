using Moho.Seismology;

namespace Moho.Learning.Quality;

/// <summary>How the distance between a network's probability and the label is measured.</summary>
internal enum QualityLoss
{
    CrossEntropy,
    SquaredError,
}

/// <summary>
/// How examples are drawn, varied and scored. Noise, shift and scale are DeepRFQC's (Sabermahani and Frederiksen, 2024,
/// section 2).
/// </summary>
internal sealed record ExampleSettings
{
    [Setting("Fill each batch with as many good RFs as bad.")]
    public bool Balanced { get; init; } = true;

    [Setting("The loss between probability and label.")]
    public QualityLoss Loss { get; init; } = QualityLoss.CrossEntropy;

    [Setting("Add a copy of every RF with white noise up to this fraction of its peak. 0 adds none.", 0, 1)]
    public double Noise { get; init; }

    [Setting("Add a copy of every good RF rolled in time by up to this much. 0 adds none.", 0, 30)]
    public double ShiftS { get; init; }

    [Setting("Add a copy of every good RF scaled by up to this fraction. 0 adds none.", 0, 0.9)]
    public double Scale { get; init; }

    [Setting(
        "Context network: the chance that an example is shown as another tool's RF, "
            + "with no SNR and perhaps no fit or transverse, so that the network learns to do without.",
        0,
        1
    )]
    public double Withhold { get; init; }
}
