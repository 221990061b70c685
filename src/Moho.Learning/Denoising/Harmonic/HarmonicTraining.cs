using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>How training on a survey's own RFs went.</summary>
/// <param name="ErrorChange">Of the error in predicting held-out RFs of held-out bins, as a share: negative is better. Most of that error is those RFs' own noise.</param>
/// <param name="Kept">Whether the change is clear enough for the new weights to be used.</param>
internal sealed record Adaptation(int TrainingExamples, int ValidationExamples, double ErrorChange, bool Kept)
{
    public const string Section = "adaptation";
}

/// <summary>The two ways in which the default network learns: from noise-free twins in simulation, and from a survey's own RFs.</summary>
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
            for (int i = 0; i < count; i++)
            {
                BinTarget[] targets =
                [
                    .. random
                        .Shuffled(station.Bins.Index())
                        .Take(HarmonicExample.Bins)
                        .Select(bin => new BinTarget(
                            bin.Index,
                            station.Grid.Sample(
                                Stack.Mean(twinOf[bin.Item.Bin].Traces(station.Component)).Scaled(1 / station.Scale)
                            ),
                            1
                        )),
                ];
                yield return HarmonicExample.Draw(station, targets, station.Pulse(random.Pick(nuisances)), random);
            }
        }
    }

    /// <summary>
    /// Examples with no labels: four fifths of each bin's RFs are the input, and the weighted stack of the others is the target. A fifth of the bins give targets only for validation.
    /// Noise shrinks RFs, so a target is scaled to, and takes its station mean from, the output of <paramref name="initial"/>: only the variation with direction is learnt.
    /// </summary>
    /// <param name="deals">How many times the RFs are dealt anew.</param>
    /// <param name="most">Training examples from each deal of each component.</param>
    public static (List<HarmonicExample> Training, List<HarmonicExample> Validation) SurveyExamples(
        HarmonicDenoiser initial,
        IReadOnlyList<BinGather> bins,
        int deals,
        int most,
        SeededRandom random
    )
    {
        List<HarmonicExample> training = [],
            validation = [];
        HashSet<Bin> heldOut =
        [
            .. random
                .Shuffled(bins.Where(bin => bin.Rfs.Count > 1))
                .Where((_, i) => i % (int)(1 / HeldOutShare) == 1)
                .Select(bin => bin.Bin),
        ];
        for (int deal = 0; deal < deals; deal++)
        {
            var (inputs, others) = BinGather.Split(bins, HeldOutShare, random);
            if (inputs.Count == 0 || others.Count == 0)
                continue;
            double? gain = null;
            foreach (var (station, answers) in Decomposition.Of(inputs).Zip(Decomposition.Of(others)))
            {
                float[] pulse = station.Pulse(NuisanceChoice.Best(inputs)[0]);
                ILookup<bool, BinTarget> targets = Targets(station, initial.Run(station, [pulse])[0], answers, ref gain)
                    .ToLookup(target => heldOut.Contains(station.Bins[target.Bin].Bin));
                IEnumerable<HarmonicExample> Examples(bool forValidation, int limit) =>
                    random
                        .Shuffled(targets[forValidation])
                        .Chunk(HarmonicExample.Bins)
                        .Where(group => group.Length > 1)
                        .Take(limit)
                        .Select(group => HarmonicExample.Draw(station, group, pulse, random));
                training.AddRange(Examples(forValidation: false, most));
                validation.AddRange(Examples(forValidation: true, (most + 2) / 3));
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
        var device = TorchRuntime.Start(run.Device, run.Threads);
        using HarmonicNetwork network = TorchSharp.ModuleExtensionMethods.to(
            Initialisation.Build(() => new HarmonicNetwork(), recipe.Initialiser, run.Seed),
            device
        );
        TrainingHistory history = Trainer.Fit(new HarmonicTask(network, training, validation, device), recipe, run);
        return Denoiser
            .Describe(new(DenoisingNetwork.Shrinking), Weights.Capture(network))
            .With("recipe", new { Training = recipe, run.Seed })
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
        var device = TorchRuntime.Start(run.Device, run.Threads);
        using HarmonicNetwork network = TorchSharp.ModuleExtensionMethods.to(
            Initialisation.Build(() => new HarmonicNetwork(), Initialiser.Torch, run.Seed),
            device
        );
        Weights.Restore(network, initial.Weights, initial.Source);
        network.eval();
        HarmonicTask task = new(network, training, validation, device);
        var before = task.ValidationLosses();
        Trainer.Fit(task, Adapting with { StopOn = StoppingMeasure.Score }, run);
        var (change, deviation) = task.ValidationLosses()
            .Zip(before, (now, then) => (double)now.Variation - then.Variation)
            .MeanStandardDeviation();
        bool kept = -change > ClearGain * deviation / Math.Sqrt(validation.Count);
        return (kept ? initial with { Weights = Weights.Capture(network) } : initial).With(
            Adaptation.Section,
            new Adaptation(training.Count, validation.Count, Math.Exp(change) - 1, kept)
        );
    }

    /// <param name="gain">From the held-out RFs to the outputs. The radial, which comes first, sets it.</param>
    private static IEnumerable<BinTarget> Targets(
        Decomposition station,
        float[][] outputs,
        Decomposition answers,
        ref double? gain
    )
    {
        List<BinTarget> targets =
        [
            .. from own in station.Bins.Index()
            join other in answers.Bins.Index() on own.Item.Bin equals other.Item.Bin
            let stack = answers.WeightedStack(other.Index)
            select new BinTarget(
                own.Index,
                station.Grid.Sample(answers.Grid.With(stack.Trace).Scaled(answers.Scale / station.Scale)),
                1 / stack.Variance
            ),
        ];
        float[] Mean(Func<BinTarget, float[]> trace)
        {
            float[] sum = new float[station.Grid.Length];
            double total = targets.Sum(target => target.Weight);
            targets.ForEach(target =>
                TensorPrimitives.MultiplyAdd(trace(target), (float)(target.Weight / total), sum, sum)
            );
            return sum;
        }

        float[] observed = Mean(target => target.Trace),
            predicted = Mean(target => outputs[target.Bin]);
        double overlap = TensorPrimitives.Dot<float>(observed, predicted);
        float factor = (float)(
            gain ??= overlap > 0 ? Math.Clamp(TensorPrimitives.SumOfSquares<float>(predicted) / overlap, 0.5, 3) : 1
        );
        return targets.Select(target =>
            target with
            {
                Trace = [.. target.Trace.Select((value, t) => factor * (value - observed[t]) + predicted[t])],
            }
        );
    }
}
