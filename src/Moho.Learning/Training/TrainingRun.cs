namespace Moho.Learning.Training;

/// <summary>The circumstances of one training, as against its recipe.</summary>
internal sealed record TrainingRun(long Seed, int Threads)
{
    public ComputeDevice Device { get; init; } = ComputeDevice.Cpu;

    /// <summary>Written after each epoch, and resumed from if it exists.</summary>
    public string? CheckpointPath { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called after each epoch, with the most epochs that there can be.</summary>
    public Action<Epoch, int>? Progress { get; init; }
}
