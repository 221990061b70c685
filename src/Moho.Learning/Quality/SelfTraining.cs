using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;

namespace Moho.Learning.Quality;

/// <summary>An RF, and whether it is good.</summary>
/// <param name="Group">Such as the station or the event. RFs that share it are held out together.</param>
internal sealed record LabelledRf(ReceiverFunction Rf, bool Good, string Group);

/// <summary>
/// Gong et al.'s (2022) scheme with no manual label: their CNN-BiLSTM, trained on a survey's own rule labels.
/// </summary>
internal sealed class SelfTraining
{
    /// <summary>
    /// More RFs than this add time and little else. A caller that must bound its memory can pass a sample of this size.
    /// </summary>
    public const int MaxExamples = 6000;

    public const int MinOfEachClass = 30;

    public const int MaxEpochs = 30;

    private const double HeldOutShare = 0.15;

    /// <summary>
    /// Larger batches and steps than the paper's, and epochs of a fixed size, so that any survey takes seconds.
    /// </summary>
    private static readonly QualityRecipe Quick = new(
        new Architecture(NetworkKind.CnnBilstm),
        Preparation.Gong,
        new Recipe
        {
            LearningRate = 2e-3,
            ClipValue = 5,
            Batch = 32,
            EpochSize = 640,
            Epochs = MaxEpochs,
            Patience = 10,
        },
        new ExampleSettings()
    );

    private readonly LabelledRf[] _rfs;
    private readonly GroupSplit _split;
    private readonly long _seed;

    /// <summary>Draws the split. Nothing here loads libtorch.</summary>
    public SelfTraining(IReadOnlyList<LabelledRf> rfs, long seed)
    {
        SeededRandom random = new SeededRandom(seed).Split("self-training");
        _seed = seed;
        _rfs = rfs.Count > MaxExamples ? random.Shuffled(rfs)[..MaxExamples] : [.. rfs];
        string[] groups = [.. _rfs.Select(rf => rf.Group)];
        int[] classes = [.. _rfs.Select(rf => rf.Good ? 1 : 0)];
        _split = GroupSplit.Draw(groups, classes, validationShare: HeldOutShare, testShare: HeldOutShare, random);
        Obstacle = FindObstacle();
    }

    /// <summary>Why no network can be trained, as a clause; null if one can.</summary>
    public string? Obstacle { get; }

    /// <summary>The groups that the network trains or stops on.</summary>
    public IEnumerable<string> LearntGroups =>
        _split.Training.Concat(_split.Validation).Select(i => _rfs[i].Group).Distinct().Order(StringComparer.Ordinal);

    /// <summary>
    /// The model's <see cref="QualityScores.HeldOut"/> is its agreement with the rules on groups that played no part
    /// in training.
    /// </summary>
    /// <param name="threads">
    /// For preparing the input. The network is too small to gain from a second thread, and so comes out the same at any
    /// count.
    /// </param>
    /// <param name="progress">Called after each epoch, with the most epochs that there can be.</param>
    public QualityModel Train(
        int threads,
        Action<Epoch, int>? progress = null,
        ComputeDevice device = ComputeDevice.Cpu
    )
    {
        if (Obstacle is not null)
            throw new MohoException($"No network can be trained: {Obstacle}.");
        QualityRecipe recipe = Quick.Of(_rfs[0].Rf.Phase);
        Example[] examples =
        [
            .. _rfs.AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(Math.Min(threads, 64))
                .Select(rf => new Example(recipe.Preparation.Rows([rf.Rf])[0], rf.Good ? 1 : 0)),
        ];
        TrainingRun run = new(_seed, Threads: 1) { Progress = progress, Device = device };
        return QualityTraining.Train(examples, _split, labels: "rules", recipe, run);
    }

    private string? FindObstacle()
    {
        int good = _rfs.Count(rf => rf.Good);
        int bad = _rfs.Length - good;
        if (Math.Min(good, bad) < MinOfEachClass)
            return $"the rules pass {good} RFs and fail {bad}, and training takes at least {MinOfEachClass} of each";

        bool HasBothClasses(int[] part) => part.Any(i => _rfs[i].Good) && part.Any(i => !_rfs[i].Good);
        if (HasBothClasses(_split.Training) && HasBothClasses(_split.Validation) && HasBothClasses(_split.Test))
            return null;
        return "the RFs come from too few stations and events to hold out good and bad ones";
    }
}
