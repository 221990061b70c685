using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using TorchSharp;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>Trains the radial's and the transverse's networks apart, each on the bins of all stations.</summary>
internal static class PublishedTraining
{
    public const string ComponentsSection = "components";

    /// <summary>With fewer bins than this there is nothing to tell coherent from nuisance by.</summary>
    public const int MinBins = 20;

    private const double ValidationShare = 0.2;

    /// <summary>Of a station's bins that have at least two RFs.</summary>
    public static IEnumerable<Datapoint> Datapoints(IReadOnlyList<BinGather> bins, SeededRandom random)
    {
        NormalisedRfs station = new(bins);
        foreach (RfComponent component in Enum.GetValues<RfComponent>())
        {
            foreach (BinGather bin in bins)
            {
                float[][] rows = random.Shuffled(station.Rows(bin, component));
                if (rows.Length < 2)
                    continue;

                // Rounded up or down at random, so that small bins too give their share on average.
                int held = (int)(ValidationShare * rows.Length + random.Uniform());
                yield return new(component, rows[held..], rows[..held]);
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
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using PublishedPair pair = Initialisation
            .Build(() => new PublishedPair(architecture), recipe.Initialiser, run.Seed)
            .to(device);
        RfComponent[] components = Trainable(datapoints);
        Dictionary<RfComponent, TrainingHistory> histories = [];
        foreach (RfComponent component in components)
        {
            Datapoint[] bins = [.. datapoints.Where(point => point.Component == component)];
            histories[component] = Trainer.Fit(new ReconstructionTask(pair[component], bins, device), recipe, run);
        }

        return Denoiser
            .Describe(architecture, Weights.Capture(pair))
            .With(ComponentsSection, components)
            .With("recipe", new { Training = recipe, run.Seed })
            .With("histories", histories);
    }
}
