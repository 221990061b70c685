using MathNet.Numerics.Statistics;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using TorchSharp;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>How training on a survey's own RFs went.</summary>
/// <param name="ErrorChange">
/// Of the error in predicting held-out RFs of held-out bins, as a share: negative is better. Most of that error is
/// those RFs' own noise.
/// </param>
/// <param name="Kept">Whether the change is clear enough for the new weights to be used.</param>
internal sealed record Adaptation(int TrainingExamples, int ValidationExamples, double ErrorChange, bool Kept)
{
    public const string Section = "adaptation";
}

/// <summary>
/// The two ways in which the default network learns: from noise-free twins in simulation, and from a survey's own RFs.
/// </summary>
internal static class HarmonicTraining
{
    /// <summary>Of a survey's RFs, and of its bins.</summary>
    private const double HeldOutShare = 0.2;

    /// <summary>The gain in validation must be this many standard errors.</summary>
    private const double ClearGain = 3;

    public static Recipe FromScratch { get; } =
        new()
        {
            Optimiser = Optimiser.Adamw,
            LearningRate = 3e-3,
            WeightDecay = 0.02,
            Schedule = Schedule.Cosine,
            WarmUpSteps = 150,
            ClipValue = 0.5,
            Initialiser = Initialiser.Torch,
            Batch = 8,
            Epochs = 10,
            Patience = 0,
        };

    public static Recipe Adapting { get; } =
        FromScratch with
        {
            LearningRate = 2e-4,
            WeightDecay = 0,
            WarmUpSteps = 10,
            Epochs = 3,
        };

    /// <param name="twins">The same bins with noise-free RFs.</param>
    /// <param name="count">For each component.</param>
    public static IEnumerable<HarmonicExample> TwinExamples(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<BinGather> twins,
        int count,
        SeededRandom random
    )
    {
        IReadOnlyList<ReceiverFunction> nuisances = NuisanceChoice.Best(bins);
        Dictionary<Bin, BinGather> twinOf = twins.ToDictionary(twin => twin.Bin);
        foreach (Decomposition station in Decomposition.Of(bins))
        {
            BinTarget Target(int bin)
            {
                Waveform truth = Stack.Mean(twinOf[station.Bins[bin].Bin].Traces(station.Component));
                return new(bin, station.Grid.Sample(truth.Scaled(1 / station.Scale)), Weight: 1);
            }

            for (int i = 0; i < count; i++)
            {
                int[] shuffled = random.Shuffled(Enumerable.Range(0, station.Bins.Count));
                BinTarget[] targets = [.. shuffled.Take(HarmonicExample.Bins).Select(Target)];
                yield return HarmonicExample.Draw(station, targets, station.Pulse(random.Pick(nuisances)), random);
            }
        }
    }

    /// <summary>
    /// Examples with no labels: four fifths of each bin's RFs are the input, and the others give the
    /// <see cref="HeldOutTargets"/>. A fifth of the bins give targets only for validation.
    /// </summary>
    /// <param name="deals">How many times the RFs are dealt anew.</param>
    /// <param name="most">Training examples from each deal of each component.</param>
    public static (List<HarmonicExample> Training, List<HarmonicExample> Validation) SurveyExamples(
        TrainedHarmonicNetwork initial,
        IReadOnlyList<BinGather> bins,
        int deals,
        int most,
        SeededRandom random
    )
    {
        List<HarmonicExample> training = [];
        List<HarmonicExample> validation = [];
        HashSet<Bin> validationBins = DrawValidationBins(bins, random);
        for (int deal = 0; deal < deals; deal++)
        {
            var (inputs, others) = BinGather.Split(bins, HeldOutShare, random);
            if (inputs.Count == 0 || others.Count == 0)
                continue;

            // The radial, which comes first, sets the gain of both components.
            double? gain = null;
            foreach (var (station, heldOut) in Decomposition.Of(inputs).Zip(Decomposition.Of(others)))
            {
                float[] pulse = station.Pulse(NuisanceChoice.Best(inputs)[0]);
                HeldOutTargets stacks = new(station, initial.Run(station, [pulse])[0], heldOut);
                gain ??= stacks.Gain();
                BinTarget[] targets = [.. stacks.Scaled(gain.Value)];

                bool Validates(BinTarget target) => validationBins.Contains(station.Bins[target.Bin].Bin);
                foreach (BinTarget[] group in DrawGroups(targets.Where(target => !Validates(target)), most, random))
                    training.Add(HarmonicExample.Draw(station, group, pulse, random));
                foreach (BinTarget[] group in DrawGroups(targets.Where(Validates), (most + 2) / 3, random))
                    validation.Add(HarmonicExample.Draw(station, group, pulse, random));
            }
        }

        return (training, validation);
    }

    public static ModelFile Train(
        IReadOnlyList<HarmonicExample> training,
        IReadOnlyList<HarmonicExample> validation,
        Recipe recipe,
        TrainingRun run
    )
    {
        torch.Device device = TorchRuntime.Start(run.Device, run.Threads);
        using HarmonicNetwork network = Build(recipe.Initialiser, run.Seed).to(device);
        TrainingHistory history = Trainer.Fit(new HarmonicTask(network, training, validation, device), recipe, run);
        return Denoiser
            .Describe(new(DenoisingNetwork.Harmonic), Weights.Capture(network))
            .With(TrainingRecord.Section, new TrainingRecord(recipe, run.Seed))
            .With("history", history);
    }

    /// <summary>The initial weights stay unless the new ones are clearly better in validation.</summary>
    public static ModelFile Adapt(
        ModelFile initial,
        IReadOnlyList<HarmonicExample> training,
        IReadOnlyList<HarmonicExample> validation,
        TrainingRun run
    )
    {
        torch.Device device = TorchRuntime.Start(run.Device, run.Threads);
        using HarmonicNetwork network = Build(Initialiser.Torch, run.Seed).to(device);
        Weights.Restore(network, initial.Weights, initial.Source);
        network.eval();

        HarmonicTask task = new(network, training, validation, device);
        HarmonicLoss[] before = task.ValidationLosses();
        Trainer.Fit(task, Adapting with { StopOn = StoppingMeasure.Score }, run);
        HarmonicLoss[] after = task.ValidationLosses();

        // The losses are logarithms, so their difference is that of a ratio of errors.
        IEnumerable<double> changes = after.Zip(before, (now, then) => (double)now.Variation - then.Variation);
        var (change, deviation) = changes.MeanStandardDeviation();
        bool kept = -change > ClearGain * deviation / Math.Sqrt(validation.Count);
        ModelFile model = kept ? initial with { Weights = Weights.Capture(network) } : initial;
        Adaptation adaptation = new(training.Count, validation.Count, Math.Exp(change) - 1, kept);
        return model.With(Adaptation.Section, adaptation);
    }

    private static HarmonicNetwork Build(Initialiser initialiser, long seed) =>
        Initialisation.Build(() => new HarmonicNetwork(), initialiser, seed);

    /// <summary>Every fifth of the bins that have an RF to spare, in a random order.</summary>
    private static HashSet<Bin> DrawValidationBins(IReadOnlyList<BinGather> bins, SeededRandom random)
    {
        const int Every = (int)(1 / HeldOutShare);
        BinGather[] shuffled = random.Shuffled(bins.Where(bin => bin.Rfs.Count > 1));
        return [.. shuffled.Where((_, i) => i % Every == 1).Select(bin => bin.Bin)];
    }

    /// <summary>The targets of at most so many examples. A bin alone has no variation to learn from.</summary>
    private static IEnumerable<BinTarget[]> DrawGroups(IEnumerable<BinTarget> targets, int most, SeededRandom random) =>
        random.Shuffled(targets).Chunk(HarmonicExample.Bins).Where(group => group.Length > 1).Take(most);
}
