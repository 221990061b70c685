using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <summary>From simulated stations to a calibrated <see cref="StackModel"/>.</summary>
internal static class StackTraining
{
    /// <summary>
    /// The share of stations that should lie within two standard deviations. The error of Vp and the rule for the best
    /// estimate each add a little, which makes about 95 %.
    /// </summary>
    private const double Coverage = 0.94;

    /// <summary>
    /// Validation shares its wavelets and noise with training, and so flatters the network. It may narrow the errors
    /// only this far.
    /// </summary>
    private const double LeastScale = 0.9;

    private const double GreatestScale = 3;
    private const int MaxTokens = 8000;
    private const int TokenBatch = 64;

    public static Recipe Recipe { get; } =
        new()
        {
            Optimiser = Optimiser.Adamw,
            LearningRate = 2.5e-3,
            Schedule = Schedule.Cosine,
            WarmUpSteps = 200,
            WeightDecay = 0.05,
            ClipValue = 0.3,
            Initialiser = Initialiser.Torch,
            Batch = 48,
            Epochs = 26,
            Patience = 0,
        };

    /// <param name="initial">A model to fine-tune.</param>
    public static ModelFile Train(CrustTrainingSet set, Recipe recipe, TrainingRun run, ModelFile? initial = null)
    {
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using var network = Initialisation.Build(
            () => new StackTransformer(DelayRange.Wide, StackDepth.Deep),
            recipe.Initialiser,
            run.Seed
        );
        if (initial is not null)
            network.StartFrom(initial);
        TorchSharp.ModuleExtensionMethods.to(network, device);
        var part = TrainedPart.Fit("stacks", new StackTask(network, set, device), recipe, run);

        SeededRandom random = new SeededRandom(run.Seed).Split("familiarity");
        Familiarity familiarity = Familiarity.Fit(ClassTokens(network, set.Training, device, random));
        Dictionary<string, StoredTensor> tensors = Weights.Capture(network).Concat(familiarity.Tensors).ToDictionary();
        ModelFile file = new ModelFile(CrustModel.Task, tensors)
            .With(CrustArchitecture.Section, new CrustArchitecture(CrustNetwork.Stacks))
            .With(DelayRange.Section, network.Grid.Range)
            .With(StackDepth.Section, StackDepth.Deep)
            .With(TrainingPrior.Section, PriorOf(set.Training, random))
            .With(TrainedPart.Section, new[] { part });

        using var uncalibrated = CrustModel.Of(file.With(ErrorScales.Section, new ErrorScales(1, 1)), run.Device);
        return file.With(ErrorScales.Section, Calibrate(uncalibrated, set.Validation));
    }

    private static TrainingPrior PriorOf(CrustExample[] examples, SeededRandom random)
    {
        (double, double) Stretched(CrustTruth truth) =>
            (StationAugmentation.DrawStretch(random) * truth.ThicknessKm / truth.VpKmS, truth.Kappa);
        return TrainingPrior.Of([.. examples.Select(example => Stretched(example.Truth))]);
    }

    private static List<float[]> ClassTokens(
        StackTransformer network,
        CrustExample[] examples,
        Device device,
        SeededRandom random
    )
    {
        List<float[]> tokens = [];
        using var noGradients = no_grad();
        foreach (CrustExample[] batch in random.Shuffled(examples).Take(MaxTokens).Chunk(TokenBatch))
        {
            using var scope = NewDisposeScope();
            PhaseStacks[] stacks = Array.ConvertAll(batch, example => StationAugmentation.Draw(example, random).Stacks);
            StackFeatures features = network.forward(Array.ConvertAll(stacks, StackImage.Of).ToTensor(device));
            tokens.AddRange(features.Station.ToFloats().Chunk(StackTransformer.Width));
        }

        return tokens;
    }

    /// <summary>A network is surer of itself than it should be, the more so the longer it trained.</summary>
    private static ErrorScales Calibrate(CrustModel model, CrustExample[] validation)
    {
        List<double> hDeviations = [];
        List<double> kappaDeviations = [];
        foreach (CrustExample example in validation)
        {
            HkSettings settings = new() { VpKmS = example.Truth.VpKmS };
            CrustEstimate estimate = model.Estimate(example.Selected, settings, vpErrorKmS: 0);
            hDeviations.Add((estimate.Crust.ThicknessKm - example.Truth.ThicknessKm) / estimate.HErrorKm);
            kappaDeviations.Add((estimate.Crust.Kappa - example.Truth.Kappa) / estimate.KappaError);
        }

        return new(ScaleThatCovers(hDeviations), ScaleThatCovers(kappaDeviations));
    }

    /// <param name="deviations">Each station's miss over its stated error.</param>
    private static double ScaleThatCovers(List<double> deviations)
    {
        double twoSigma = deviations.Select(Math.Abs).Order().ElementAt((int)(Coverage * deviations.Count));
        return Math.Clamp(Math.Round(twoSigma / 2, 3), LeastScale, GreatestScale);
    }
}
