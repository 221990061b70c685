using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using TorchSharp;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>Trains the radial's and the transverse's networks apart, each on the bins of all stations.</summary>
internal static class PublishedTraining
{
    public const string ComponentsSection = "components";
    public const string HistoriesSection = "histories";

    /// <summary>With fewer bins than this there is nothing to tell coherent from nuisance by.</summary>
    public const int MinBins = 20;

    /// <summary>With fewer RFs it gives little more than each station's mean: see docs/papers/symae.md.</summary>
    public const int MinReliableRfs = 1000;

    private const double ValidationShare = 0.2;

    /// <summary>The paper gives no batch, no patience, no first weights and no measure to stop on.</summary>
    public static Recipe RecipeOf(double learningRate, int epochs) =>
        new()
        {
            LearningRate = learningRate,
            Epochs = epochs,
            Batch = 4,
            Patience = 5,
            StopOn = StoppingMeasure.Score,
            Initialiser = Initialiser.GlorotUniform,
        };

    /// <summary>Of a station's bins that have at least two RFs.</summary>
    public static IEnumerable<Datapoint> Datapoints(IReadOnlyList<BinGather> bins, SeededRandom random)
    {
        NormalisedRfs station = new(bins, PublishedDesign.ForTraining);
        ReceiverFunction best = NuisanceChoice.Best(bins)[0];
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            float[] nuisance = station.NuisanceRow(best, component);
            foreach (BinGather bin in bins)
            {
                float[][] rows = random.Shuffled(station.Rows(bin, component));
                if (rows.Length < 2)
                    continue;

                // Rounded up or down at random, so that small bins too give their share on average.
                int held = (int)(ValidationShare * rows.Length + random.Uniform());
                yield return new(component, rows[held..], rows[..held], nuisance);
            }
        }
    }

    /// <summary>The components that have enough bins to train on.</summary>
    public static RfComponent[] Trainable(IEnumerable<Datapoint> datapoints)
    {
        static bool Suffice(IEnumerable<Datapoint> points) =>
            points.Count() >= MinBins && points.Any(point => point.Validation.Length > 0);
        return [.. datapoints.GroupBy(point => point.Component).Where(Suffice).Select(points => points.Key).Order()];
    }

    public static ModelFile Train(
        IReadOnlyList<Datapoint> datapoints,
        DenoiserArchitecture architecture,
        Recipe recipe,
        TrainingRun run
    )
    {
        architecture = architecture with { Design = PublishedDesign.ForTraining };
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using PublishedPair pair = Initialisation
            .Build(() => new PublishedPair(architecture), recipe.Initialiser, run.Seed)
            .to(device);
        RfComponent[] components = Trainable(datapoints);
        Dictionary<RfComponent, TrainingHistory> histories = [];
        foreach (RfComponent component in components)
        {
            Datapoint[] bins = [.. datapoints.Where(point => point.Component == component)];
            ReconstructionTask task = new(pair[component], architecture, bins, device);
            TrainingRun ownRun = run with { CheckpointPath = CheckpointOf(component, run) };
            histories[component] = Trainer.Fit(task, recipe, ownRun);
        }

        // Only now, so that a training which stops in the transverse does not lose the radial.
        foreach (string path in components.Select(component => CheckpointOf(component, run)).OfType<string>())
            File.Delete(path);

        return Denoiser
            .Describe(architecture, Weights.Capture(pair))
            .With(ComponentsSection, components)
            .With(TrainingRecord.Section, new TrainingRecord(recipe, run.Seed))
            .With(HistoriesSection, histories);
    }

    private static string? CheckpointOf(RfComponent component, TrainingRun run) =>
        run.CheckpointPath is null ? null : $"{run.CheckpointPath}-{Names.Word(component)}";
}
