using System.Numerics.Tensors;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology.Synthetics;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>The denoiser's peak signal-to-noise ratio in dB on validation stations, beside that of its input.</summary>
internal sealed record DenoiserScores(double NoisyPsnr, double DenoisedPsnr)
{
    public const string Section = "denoiser";
}

/// <summary>Trains HkViT as published. Its models share one denoiser and one set of images, each made when first needed.</summary>
/// <param name="adjust">The user's changes to each recipe.</param>
/// <param name="runFor">The circumstances of the training of this name.</param>
internal sealed class PublishedTraining(
    CrustTrainingSet set,
    NetworkSize size,
    Func<Recipe, Recipe> adjust,
    Func<string, TrainingRun> runFor
) : IDisposable
{
    /// <summary>An image is 36,500 examples to a convolution, so few stations are enough.</summary>
    private const int DenoiserStations = 400,
        DenoiserValidationStations = 48;

    private readonly Dictionary<bool, (float[][] Training, float[][] Validation)> _images = [];
    private (ImageDenoiser Network, TrainedPart Part, DenoiserScores Scores)? _denoiser;

    /// <param name="initial">A state dictionary of torchvision for the backbones.</param>
    public ModelFile Train(CrustNetwork network, bool denoises, ModelFile? initial = null)
    {
        CrustArchitecture architecture = new(network, size, denoises);
        Dictionary<string, StoredTensor> weights = [];
        List<TrainedPart> parts = [];
        void Keep(TrainedPart part, nn.Module trained)
        {
            parts.Add(part);
            foreach (var (name, tensor) in Weights.Capture(trained))
                weights[$"{part.Name}.{name}"] = tensor;
        }

        RegressorOutput Regress(string name, Func<CrustTruth, double> target, double publishedRate)
        {
            Recipe recipe = adjust(
                size == NetworkSize.Full
                    ? Published(publishedRate, 10)
                    : Compact(network is CrustNetwork.Vgg16 or CrustNetwork.Vgg19 ? 0.004 : 0.01, 16, 6)
            );
            recipe =
                network == CrustNetwork.Vit && recipe.Initialiser == Initialiser.HeNormal
                    ? recipe with
                    {
                        Initialiser = Initialiser.Torch,
                    }
                    : recipe;
            TrainingRun run = runFor($"{network}{(denoises ? "-denoised" : "")}-{name}".ToLowerInvariant());
            Device device = TorchRuntime.Start(run.Device, run.Threads);
            using ImageRegressor regressor = Initialisation.Build(
                () => new ImageRegressor(architecture),
                recipe.Initialiser,
                run.Seed
            );
            if (initial is not null)
                regressor.Adopt(initial);

            // The paper's two learning rates are for H in km and for κ as it is. The compact networks learn both in standard deviations.
            double[] values = Array.ConvertAll(set.Training, example => target(example.Truth));
            var (offset, unit) =
                size == NetworkSize.Full
                    ? (0, 1)
                    : (values.Average(), Math.Max(1e-3, TensorPrimitives.StdDev<double>(values)));
            regressor.StartAt((values.Average() - offset) / unit);
            (float[], float[])[] Pairs(float[][] images, CrustExample[] examples) =>
                [
                    .. images.Zip(examples, (image, example) =>
                        (image, new[] { (float)((target(example.Truth) - offset) / unit) })
                    ),
                ];
            var (training, validation) = Images(denoises, device);
            TorchSharp.ModuleExtensionMethods.to(regressor, device);
            RegressionTask task = new(
                regressor,
                Pairs(training, set.Training),
                Pairs(validation, set.Validation),
                1,
                error => -unit * Math.Sqrt(error),
                $"{name} {denoises} {set.FingerprintFor(regressor)}",
                device
            );
            var part = TrainedPart.Fit(name, task, recipe, run);
            Keep(part, regressor);
            return new(offset, unit, -part.History.Epochs[part.History.BestEpoch - 1].ValidationScore);
        }

        RegressorOutput[] outputs =
        [
            Regress(PublishedModel.H, truth => truth.ThicknessKm * PublishedModel.ReferenceVpKmS / truth.VpKmS, 1e-5),
            Regress(PublishedModel.Kappa, truth => truth.Kappa, 1e-3),
        ];
        if (denoises)
            Keep(Denoiser().Part, Denoiser().Network);
        ModelFile file = new ModelFile(CrustModel.Task, weights)
            .With(CrustArchitecture.Section, architecture)
            .With(RegressorOutput.Section, outputs)
            .With(TrainedPart.Section, parts);
        return denoises ? file.With(DenoiserScores.Section, Denoiser().Scores) : file;
    }

    public void Dispose() => _denoiser?.Network.Dispose();

    /// <summary>The paper does not give the length of its warm-up, nor any momentum.</summary>
    private static Recipe Published(double rate, int epochs) =>
        new()
        {
            Optimiser = Optimiser.Sgd,
            LearningRate = rate,
            Schedule = Schedule.Linear,
            WarmUpSteps = 500,
            Initialiser = Initialiser.HeNormal,
            Batch = 4,
            Epochs = epochs,
            Patience = 0,
        };

    /// <summary>Without ImageNet's weights to start from, the published rates would learn next to nothing in the time that a CPU has.</summary>
    private static Recipe Compact(double rate, int batch, int epochs) =>
        Published(rate, epochs) with
        {
            Momentum = 0.9,
            WarmUpSteps = 50,
            ClipValue = 0.5,
            Batch = batch,
        };

    private static float[] Image(CrustExample example) => BackAzimuthImage.Of(example.Selected, example.Truth.VpKmS);

    private (float[][] Training, float[][] Validation) Images(bool denoised, Device device)
    {
        float[][] Prepared(CrustExample[] examples) =>
            Array.ConvertAll(examples, example =>
                PublishedModel.Prepare(Image(example), denoised ? Denoiser().Network : null, size, device)
            );
        return _images.TryGetValue(denoised, out var images)
            ? images
            : _images[denoised] = (Prepared(set.Training), Prepared(set.Validation));
    }

    private (ImageDenoiser Network, TrainedPart Part, DenoiserScores Scores) Denoiser()
    {
        if (_denoiser is { } trained)
            return trained;
        static (float[] Noisy, float[] Clean)[] Pairs(IEnumerable<CrustExample> examples) =>
            [.. examples.Select(example => (Image(example), BackAzimuthImage.Clean(example.Truth, example.Rfs[0])))];
        var validation = Pairs(set.Validation.Take(DenoiserValidationStations));
        TrainingRun run = runFor(PublishedModel.Denoiser);
        Device device = TorchRuntime.Start(run.Device, run.Threads);
        ImageDenoiser network = TorchSharp.ModuleExtensionMethods.to(
            Initialisation.Build(() => new ImageDenoiser(size), Initialiser.Torch, run.Seed),
            device
        );
        RegressionTask task = new(
            network,
            Pairs(set.Training.Take(DenoiserStations)),
            validation,
            ImageDenoiser.Contrast,
            ImageDenoiser.Psnr,
            set.FingerprintFor(network),
            device
        );
        var part = TrainedPart.Fit(
            PublishedModel.Denoiser,
            task,
            adjust(size == NetworkSize.Full ? Published(1e-3, 20) : Compact(0.03, 4, 3)),
            run
        );
        double noisy = ImageDenoiser.Psnr(
            validation.Average(pair =>
                Math.Pow(TensorPrimitives.Distance<float>(pair.Noisy, pair.Clean), 2) / pair.Clean.Length
            )
        );
        return (
            _denoiser = (network, part, new(noisy, part.History.Epochs[part.History.BestEpoch - 1].ValidationScore))
        ).Value;
    }
}
