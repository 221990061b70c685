using Moho.Learning.Models;
using Moho.Learning.Training;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>The denoiser's peak signal-to-noise ratio in dB on validation stations, beside that of its input.</summary>
internal sealed record DenoiserScores(double NoisyPsnr, double DenoisedPsnr)
{
    public const string Section = "denoiser";
}

/// <summary>
/// Trains HkViT: perhaps the denoiser, perhaps a backbone in place of ImageNet's, and then a regressor each for H and
/// κ. Its models share one denoiser and their images, each made when first needed.
/// </summary>
/// <param name="adjust">The user's changes to each recipe.</param>
/// <param name="runFor">The circumstances of the training of this name.</param>
internal sealed class PublishedTraining(
    CrustTrainingSet set,
    NetworkSize size,
    Func<Recipe, Recipe> adjust,
    Func<string, TrainingRun> runFor
) : IDisposable
{
    private readonly Dictionary<(ImageShape Shape, bool IsDenoised), ImageSet> _images = [];
    private TrainedDenoiser? _denoiser;

    /// <summary>Starts compact regressors from random weights, with no <see cref="PretrainingTask"/>.</summary>
    public bool FromScratch { get; init; }

    private TrainedDenoiser Denoiser => _denoiser ??= TrainDenoiser();

    /// <param name="initial">A state dictionary of torchvision for the backbones.</param>
    public ModelFile Train(CrustNetwork network, bool denoises, ModelFile? initial = null)
    {
        CrustArchitecture architecture = new(network, size, denoises);
        ImageSet images = ImagesFor(architecture);

        // The paper's learning rates are for the values as they are. The compact networks learn standard deviations.
        bool isCompact = size == NetworkSize.Compact;
        RegressionTarget hTarget = isCompact ? RegressionTarget.H.Standardised(images.Training) : RegressionTarget.H;
        RegressionTarget kappaTarget = isCompact
            ? RegressionTarget.Kappa.Standardised(images.Training)
            : RegressionTarget.Kappa;

        bool pretrains = isCompact && initial is null && !FromScratch;
        using Pretrained? pretrained = pretrains ? Pretrain(architecture, images, (hTarget, kappaTarget)) : null;

        TrainedRegressor Regress(RegressionTarget target, int pretrainedOutput)
        {
            void Start(ImageRegressor regressor)
            {
                if (initial is not null)
                    regressor.Adopt(initial);
                if (pretrained is null)
                    regressor.StartAt(images.Training.Average(target.OutputFor));
                else
                    regressor.StartFrom(pretrained.Network, pretrainedOutput);
            }

            Recipe recipe = adjust(PublishedRecipes.ForRegressor(architecture, target, pretrains));
            return TrainRegressor(architecture, images, target, recipe, Start);
        }

        TrainedRegressor h = Regress(hTarget, PretrainingTask.HOutput);
        TrainedRegressor kappa = Regress(kappaTarget, PretrainingTask.KappaOutput);

        List<TrainedPart> parts = [h.Part, kappa.Part];
        Dictionary<string, StoredTensor> weights = h.Weights.Concat(kappa.Weights).ToDictionary();
        if (denoises)
        {
            parts.Add(Denoiser.Part);
            weights = weights.Concat(WeightsOf(PublishedModel.Denoiser, Denoiser.Network)).ToDictionary();
        }

        // The model holds none of the pretraining's own parameters.
        if (pretrained is not null)
            parts.Add(pretrained.Part with { Parameters = 0 });

        ModelFile file = new ModelFile(CrustModel.Task, weights)
            .With(CrustArchitecture.Section, architecture)
            .With(ImageShape.Section, images.Shape)
            .With(RegressorOutput.Section, new[] { h.Output, kappa.Output })
            .With(TrainedPart.Section, parts);
        return denoises ? file.With(DenoiserScores.Section, Denoiser.Scores) : file;
    }

    public void Dispose() => _denoiser?.Network.Dispose();

    private static Dictionary<string, StoredTensor> WeightsOf(string part, nn.Module network) =>
        Weights.Capture(network).ToDictionary(weight => $"{part}.{weight.Key}", weight => weight.Value);

    private TrainingRun RunFor(CrustArchitecture architecture, string part)
    {
        string denoised = architecture.Denoises ? "-denoised" : "";
        return runFor($"{architecture.Network}{denoised}-{part}".ToLowerInvariant());
    }

    private Pretrained Pretrain(
        CrustArchitecture architecture,
        ImageSet images,
        (RegressionTarget H, RegressionTarget Kappa) targets
    )
    {
        Recipe recipe = adjust(PublishedRecipes.ForPretraining(architecture.Network));
        TrainingRun run = RunFor(architecture, PretrainingTask.Name);
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        ImageRegressor network = Initialisation.Build(
            () => new ImageRegressor(architecture, images.Shape, PretrainingTask.Outputs),
            recipe.Initialiser,
            run.Seed
        );
        TorchSharp.ModuleExtensionMethods.to(network, device);
        PretrainingTask task = new(network, images, targets, device);
        return new(network, TrainedPart.Fit(PretrainingTask.Name, task, recipe, run));
    }

    /// <param name="start">Gives the regressor its first weights.</param>
    private TrainedRegressor TrainRegressor(
        CrustArchitecture architecture,
        ImageSet images,
        RegressionTarget target,
        Recipe recipe,
        Action<ImageRegressor> start
    )
    {
        TrainingRun run = RunFor(architecture, target.Name);
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using ImageRegressor regressor = Initialisation.Build(
            () => new ImageRegressor(architecture, images.Shape),
            recipe.Initialiser,
            run.Seed
        );
        TorchSharp.ModuleExtensionMethods.to(regressor, device);
        start(regressor);

        RegressorTask task = new(regressor, images, target, device);
        var part = TrainedPart.Fit(target.Name, task, recipe, run);
        RegressorOutput output = new(target.Offset, target.Unit, task.RmsErrorInValidation());
        return new(part, WeightsOf(target.Name, regressor), output);
    }

    private ImageSet ImagesFor(CrustArchitecture architecture)
    {
        ImageShape shape = ImageShape.For(architecture);
        if (_images.TryGetValue((shape, architecture.Denoises), out ImageSet? made))
            return made;

        ImageDenoiser? denoiser = architecture.Denoises ? Denoiser.Network : null;
        Device device = denoiser is null ? TorchRuntime.Start(ComputeDevice.Cpu, threads: 1) : Denoiser.Device;
        ImageExample Prepare(CrustExample station)
        {
            float[] image = BackAzimuthImage.Of(station.Selected, station.Truth.VpKmS);
            return ImageExample.Of(PublishedModel.Prepare(image, denoiser, shape, device), station.Truth);
        }

        string identity = denoiser is null ? set.Identity : set.FingerprintFor(denoiser);
        ImageSet images = new(shape, [.. set.Training.Select(Prepare)], [.. set.Validation.Select(Prepare)], identity);
        _images[(shape, architecture.Denoises)] = images;
        return images;
    }

    private TrainedDenoiser TrainDenoiser()
    {
        Recipe recipe = adjust(PublishedRecipes.ForDenoiser(size));
        TrainingRun run = runFor(PublishedModel.Denoiser);
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        ImageDenoiser network = Initialisation.Build(() => new ImageDenoiser(size), Initialiser.Torch, run.Seed);
        TorchSharp.ModuleExtensionMethods.to(network, device);

        DenoiserTask task = new(network, set, device);
        var part = TrainedPart.Fit(PublishedModel.Denoiser, task, recipe, run);
        return new(network, device, part, new(task.NoisyPsnr, part.Score));
    }

    /// <summary>The network that both regressors start from.</summary>
    private sealed record Pretrained(ImageRegressor Network, TrainedPart Part) : IDisposable
    {
        public void Dispose() => Network.Dispose();
    }

    /// <summary>What a model file keeps of a regressor.</summary>
    private sealed record TrainedRegressor(
        TrainedPart Part,
        Dictionary<string, StoredTensor> Weights,
        RegressorOutput Output
    );

    /// <summary>The denoiser, and what a model file keeps of its training.</summary>
    private sealed record TrainedDenoiser(
        ImageDenoiser Network,
        Device Device,
        TrainedPart Part,
        DenoiserScores Scores
    );
}
