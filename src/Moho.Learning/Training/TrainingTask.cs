using Moho.Seismology;
using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>
/// What the trainer needs to know of a network, its examples and its loss. It disposes of the tensors that these
/// methods make.
/// </summary>
internal abstract class TrainingTask
{
    public abstract nn.Module Network { get; }

    public abstract int ExampleCount { get; }

    /// <summary>
    /// Differs whenever the network or the examples do, so that a checkpoint cannot resume another run.
    /// </summary>
    public abstract string Fingerprint { get; }

    /// <summary>The examples of one epoch, in the order in which they are cut into batches.</summary>
    public virtual int[] DrawEpoch(int size, SeededRandom random) =>
        Cycle([.. Enumerable.Range(0, ExampleCount)], size, random);

    /// <summary>The mean loss of these examples. Any augmentation draws from <paramref name="random"/>.</summary>
    public abstract Tensor Loss(int[] batch, SeededRandom random);

    /// <summary>
    /// On the validation examples: the mean loss, and a score of the task's choice for which higher is better.
    /// </summary>
    public abstract (double Loss, double Score) Validate();

    /// <summary>Draws without replacement, starting again when all are used.</summary>
    protected static int[] Cycle(int[] examples, int count, SeededRandom random)
    {
        int passes = (count + examples.Length - 1) / examples.Length;
        List<int> drawn = [];
        for (int pass = 0; pass < passes; pass++)
            drawn.AddRange(random.Shuffled(examples));
        return [.. drawn.Take(count)];
    }
}
