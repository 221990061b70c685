using System.Numerics.Tensors;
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
/// Trains HkViT as published. Its models share one denoiser and one set of images, each made when first needed.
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
    // An image is 36,500 examples to a convolution, so few stations are enough.
    private const int DenoiserStations = 400;
    private const int DenoiserValidationStations = 48;

    private PreparedImages? _plainImages;
    private PreparedImages? _denoisedImages;
    private TrainedDenoiser? _denoiser;

    private TrainedDenoiser Denoiser => _denoiser ??= TrainDenoiser();

    /// <param name="initial">A state dictionary of torchvision for the backbones.</param>
    public ModelFile Train(CrustNetwork network, bool denoises, ModelFile? initial = null)
    {
        CrustArchitecture architecture = new(network, size, denoises);
        TrainedRegressor h = TrainRegressor(architecture, RegressionTarget.H, initial);
        TrainedRegressor kappa = TrainRegressor(architecture, RegressionTarget.Kappa, initial);

        List<TrainedPart> parts = [h.Part, kappa.Part];
        Dictionary<string, StoredTensor> weights = h.Weights.Concat(kappa.Weights).ToDictionary();
        if (denoises)
        {
            parts.Add(Denoiser.Part);
            weights = weights.Concat(WeightsOf(PublishedModel.Denoiser, Denoiser.Network)).ToDictionary();
        }

        ModelFile file = new ModelFile(CrustModel.Task, weights)
            .With(CrustArchitecture.Section, architecture)
            .With(RegressorOutput.Section, new[] { h.Output, kappa.Output })
            .With(TrainedPart.Section, parts);
        return denoises ? file.With(DenoiserScores.Section, Denoiser.Scores) : file;
    }

    public void Dispose() => _denoiser?.Network.Dispose();

    private static float[] Image(CrustExample example) => BackAzimuthImage.Of(example.Selected, example.Truth.VpKmS);

    private static Dictionary<string, StoredTensor> WeightsOf(string part, nn.Module network) =>
        Weights.Capture(network).ToDictionary(weight => $"{part}.{weight.Key}", weight => weight.Value);

    private static RegressionPair NoisyAndClean(CrustExample example) =>
        new(Image(example), CleanImage.Of(example.Truth, example.Rfs[0]));

    private static double MeanSquaredNoise(RegressionPair images) =>
        Math.Pow(TensorPrimitives.Distance<float>(images.Input, images.Target), 2) / images.Target.Length;

    private TrainedRegressor TrainRegressor(CrustArchitecture architecture, RegressionTarget target, ModelFile? initial)
    {
        Recipe recipe = adjust(PublishedRecipes.ForRegressor(architecture, target));
        if (architecture.Network == CrustNetwork.Vit && recipe.Initialiser == Initialiser.HeNormal)
            recipe = recipe with { Initialiser = Initialiser.Torch };

        string denoised = architecture.Denoises ? "-denoised" : "";
        TrainingRun run = runFor($"{architecture.Network}{denoised}-{target.Name}".ToLowerInvariant());
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        using var regressor = Initialisation.Build(
            () => new ImageRegressor(architecture),
            recipe.Initialiser,
            run.Seed
        );
        if (initial is not null)
            regressor.Adopt(initial);

        // The paper's learning rates are for the values as they are. The compact networks learn standard deviations.
        double[] values = Array.ConvertAll(set.Training, example => target.Of(example.Truth));
        double offset = size == NetworkSize.Full ? 0 : values.Average();
        double unit = size == NetworkSize.Full ? 1 : Math.Max(1e-3, TensorPrimitives.StdDev<double>(values));
        regressor.StartAt((values.Average() - offset) / unit);

        RegressionPair Pair(float[] image, CrustExample example) =>
            new(image, [(float)((target.Of(example.Truth) - offset) / unit)]);

        PreparedImages images = Images(architecture.Denoises, device);
        TorchSharp.ModuleExtensionMethods.to(regressor, device);
        RegressionData data = new(
            [.. images.Training.Zip(set.Training, Pair)],
            [.. images.Validation.Zip(set.Validation, Pair)],
            $"{target.Name} {architecture.Denoises} {set.FingerprintFor(regressor)}"
        );
        RegressionTask task = new(regressor, data, device) { Score = error => -unit * Math.Sqrt(error) };
        var part = TrainedPart.Fit(target.Name, task, recipe, run);
        return new(part, WeightsOf(target.Name, regressor), new(offset, unit, Error: -part.Score));
    }

    private PreparedImages Images(bool denoised, Device device)
    {
        if (denoised)
            return _denoisedImages ??= Prepare(Denoiser.Network, device);
        return _plainImages ??= Prepare(denoiser: null, device);
    }

    private PreparedImages Prepare(ImageDenoiser? denoiser, Device device)
    {
        float[] Prepared(CrustExample example) => PublishedModel.Prepare(Image(example), denoiser, size, device);
        return new(Array.ConvertAll(set.Training, Prepared), Array.ConvertAll(set.Validation, Prepared));
    }

    private TrainedDenoiser TrainDenoiser()
    {
        TrainingRun run = runFor(PublishedModel.Denoiser);
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        ImageDenoiser network = Initialisation.Build(() => new ImageDenoiser(size), Initialiser.Torch, run.Seed);
        TorchSharp.ModuleExtensionMethods.to(network, device);

        RegressionData data = new(
            [.. set.Training.Take(DenoiserStations).Select(NoisyAndClean)],
            [.. set.Validation.Take(DenoiserValidationStations).Select(NoisyAndClean)],
            set.FingerprintFor(network)
        );
        RegressionTask task = new(network, data, device)
        {
            ErrorScale = ImageDenoiser.Contrast,
            Score = ImageDenoiser.Psnr,
        };
        var part = TrainedPart.Fit(PublishedModel.Denoiser, task, adjust(PublishedRecipes.ForDenoiser(size)), run);
        double noisyPsnr = ImageDenoiser.Psnr(data.Validation.Average(MeanSquaredNoise));
        return new(network, part, new(noisyPsnr, part.Score));
    }

    /// <summary>Each station's image as the regressors see it.</summary>
    private sealed record PreparedImages(float[][] Training, float[][] Validation);

    /// <summary>What a model file keeps of a regressor.</summary>
    private sealed record TrainedRegressor(
        TrainedPart Part,
        Dictionary<string, StoredTensor> Weights,
        RegressorOutput Output
    );

    /// <summary>The denoiser, and what a model file keeps of its training.</summary>
    private sealed record TrainedDenoiser(ImageDenoiser Network, TrainedPart Part, DenoiserScores Scores);
}
