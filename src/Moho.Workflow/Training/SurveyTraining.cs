using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Denoising.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Training;

/// <summary>A station as training sees it. Its RFs are read only if it is used.</summary>
/// <param name="BinSizes">How many RFs each bin has.</param>
/// <param name="Fingerprint">Of its RFs.</param>
internal sealed record TrainingStation(
    string Name,
    int[] BinSizes,
    string Fingerprint,
    Func<IReadOnlyList<BinGather>> Read
)
{
    /// <summary>Only a bin with two RFs can have one held out.</summary>
    public int UsableBins => BinSizes.Count(size => size > 1);
}

/// <summary>What is learnt, without labels, from a set of stations. Time and memory are bounded by training on a sample, on one thread so that the result is the same anywhere.</summary>
internal sealed class SurveyTraining
{
    private const int MinAdaptingBins = 100,
        MaxAdaptingStations = 16,
        MaxAdaptingRfs = 1500,
        MaxAdaptingExamples = 800;

    private readonly MohoSettings _settings;
    private readonly SeededRandom _random;
    private readonly TrainingStation[] _stations;
    private readonly bool _published;

    public SurveyTraining(IEnumerable<TrainingStation> stations, MohoSettings settings)
    {
        (_settings, _random, _published) = (
            settings,
            new SeededRandom(settings.Run.Seed).Split("denoise"),
            settings.Denoise.Model == DenoiseSettings.PublishedModel
        );

        // The order depends on the names alone, so that one more station seldom changes the sample and has everything done again.
        _stations =
            _published ? [.. stations.Where(station => station.UsableBins > 0)]
            : !settings.Denoise.Adapt ? []
            :
            [
                .. stations
                    .Where(station => station.UsableBins >= 8)
                    .OrderBy(station => _random.Split(station.Name).Uniform())
                    .Take(MaxAdaptingStations),
            ];
        int bins = _stations.Sum(station => station.UsableBins);
        Shortage = _published
            ? bins < PublishedTraining.MinBins
                ? $"it takes {PublishedTraining.MinBins} bins of two or more RFs, and there are {bins}"
                : null
            : bins < MinAdaptingBins
                ? $"it takes {MinAdaptingBins} bins of two or more RFs, at stations with at least 8, and there are {bins}"
                : null;
        if (Shortage is not null)
            _stations = [];
    }

    /// <summary>Why there is too little to train on, or null.</summary>
    public string? Shortage { get; }

    /// <summary>Of all that the model depends on.</summary>
    public string Fingerprint =>
        Storage.Fingerprint.Of(
            _stations
                .Select(station => $"{station.Name} {station.Fingerprint}")
                .Append(
                    _published
                        ? $"{ModelFile.ToJson(Architecture)} {ModelFile.ToJson(Recipe)} {_settings.Denoise.MaxTrainingRfs}"
                        : Denoiser.Shipped().Checksum()
                )
                .Append(SettingsFile.Values(_settings.Run))
        );

    private DenoiserArchitecture Architecture =>
        new(
            DenoisingNetwork.Published,
            _settings.Denoise.CoherentCode,
            _settings.Denoise.NuisanceCode,
            _settings.Denoise.Dropout
        );

    private Recipe Recipe =>
        new()
        {
            LearningRate = _settings.Denoise.LearningRate,
            Epochs = _settings.Denoise.Epochs,
            Batch = 4,
            Patience = 5,
            Initialiser = Initialiser.HeUniform,
        };

    /// <summary>With too little data, the shipped model as it is, or null if the published network was asked for.</summary>
    public ModelFile? Train(RunContext run, ComputeDevice device)
    {
        if (Shortage is not null)
            return _published ? null : Denoiser.Shipped();
        return _published ? TrainPublished(run, device) : Adapt(run, device);
    }

    private ModelFile? TrainPublished(RunContext run, ComputeDevice device)
    {
        double share =
            (double)_settings.Denoise.MaxTrainingRfs
            / _stations.Sum(station => station.BinSizes.Where(size => size > 1).Sum());
        List<Datapoint> datapoints =
        [
            .. run.Map("Preparing bins", _stations, station =>
                {
                    SeededRandom random = _random.Split(station.Name);
                    return station.Read() is [_, ..] bins
                        ? PublishedTraining.Datapoints(bins, random).Where(_ => random.Chance(share)).ToList()
                        : [];
                })
                .SelectMany(points => points),
        ];
        int components = PublishedTraining.Trainable(datapoints).Length;
        return PublishedTraining.Trainable(datapoints) is [RfComponent.Radial, ..]
            ? Tracked("Training the autoencoder", components * Recipe.Epochs, run, device, training =>
                PublishedTraining.Train(datapoints, Architecture, Recipe, training)
            )
            : null;
    }

    private ModelFile Adapt(RunContext run, ComputeDevice device)
    {
        ModelFile shipped = Denoiser.Shipped();
        using HarmonicDenoiser initial = new(shipped, device);
        var examples = run.Map("Preparing bins", _stations, station =>
        {
            SeededRandom random = _random.Split(station.Name);
            IReadOnlyList<BinGather> bins = station.Read();
            double share = (double)MaxAdaptingRfs / station.BinSizes.Sum();
            bins = share >= 1 ? bins : BinGather.Split(bins, share, random).Second;
            const int Deals = 3,
                Components = 2;
            return HarmonicTraining.SurveyExamples(
                initial,
                bins,
                Deals,
                MaxAdaptingExamples / (Deals * Components * _stations.Length),
                random
            );
        });
        List<HarmonicExample> training = [.. examples.SelectMany(part => part.Training)],
            validation = [.. examples.SelectMany(part => part.Validation)];
        return training.Count < 8 || validation.Count < 8
            ? shipped
            : Tracked("Adapting the autoencoder", HarmonicTraining.Adapting.Epochs, run, device, progress =>
                HarmonicTraining.Adapt(shipped, training, validation, progress)
            );
    }

    private ModelFile Tracked(
        string activity,
        int epochs,
        RunContext run,
        ComputeDevice device,
        Func<TrainingRun, ModelFile> train
    )
    {
        ModelFile? model = null;
        run.Log.Track(activity, epochs, step => model = train(
                new(_settings.Run.Seed, Threads: 1)
                {
                    Device = device,
                    Progress = (_, _) => step(),
                    Cancellation = run.Cancellation,
                }
            ));
        return model!;
    }
}
