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
internal sealed record TrainingStation(string Name, int[] BinSizes, Func<IReadOnlyList<BinGather>> Read)
{
    /// <summary>Only a bin with two RFs can have one held out.</summary>
    public int UsableBins => BinSizes.Count(size => size > 1);

    public int RfsInUsableBins => BinSizes.Where(size => size > 1).Sum();
}

/// <summary>
/// What an autoencoder learns, without labels, from a set of stations. Training on a sample bounds time and memory, and
/// it runs on one thread so that the result is the same anywhere.
/// </summary>
internal sealed class SurveyTraining
{
    // Adapting the shipped network takes so many usable bins in all, at stations that each have so many.
    private const int MinAdaptingBins = 100;
    private const int MinBinsAtAdaptingStation = 8;
    private const int MinAdaptingExamples = 8;

    // It uses at most so many stations, RFs at each, and examples in all.
    private const int MaxAdaptingStations = 16;
    private const int MaxAdaptingRfs = 1500;
    private const int MaxAdaptingExamples = 800;

    private readonly MohoSettings _settings;
    private readonly SeededRandom _random;
    private readonly TrainingStation[] _stations;

    public SurveyTraining(IEnumerable<TrainingStation> stations, MohoSettings settings)
    {
        _settings = settings;
        _random = new SeededRandom(settings.Run.Seed).Split("denoise");
        _stations = IsPublished ? [.. stations.Where(station => station.UsableBins > 0)] : AdaptingSample(stations);

        int bins = _stations.Sum(station => station.UsableBins);
        int least = IsPublished ? PublishedTraining.MinBins : MinAdaptingBins;
        string where = IsPublished ? "" : $" at stations with at least {MinBinsAtAdaptingStation},";
        Shortage = bins < least ? $"it takes {least} bins of two or more RFs,{where} and there are {bins}" : null;
    }

    /// <summary>Why there is too little to train on, or null.</summary>
    public string? Shortage { get; }

    /// <summary>The published network's checkpoints start with this path. Null for none.</summary>
    public string? CheckpointPath { get; set; }

    private bool IsPublished => _settings.Denoise.Model == DenoiseSettings.PublishedModel;

    /// <summary>What came of adapting, for the user.</summary>
    public static string Describe(Adaptation adaptation) =>
        adaptation.Kept
            ? "Learning from these RFs lowered the error in predicting held-out ones "
                + $"by {-100 * adaptation.ErrorChange:0.0} %, so the adapted weights are used."
            : "Learning from these RFs did not clearly help to predict held-out ones, so the shipped weights are used.";

    /// <summary>
    /// With too little data, the shipped model as it is, or null if the published network was asked for.
    /// </summary>
    public ModelFile? Train(RunContext run, ComputeDevice device)
    {
        if (Shortage is not null)
            return IsPublished ? null : Denoiser.Shipped();
        return IsPublished ? TrainPublished(run, device) : Adapt(run, device);
    }

    /// <summary>The order depends on the names alone, so that one more station seldom changes the weights.</summary>
    private TrainingStation[] AdaptingSample(IEnumerable<TrainingStation> stations)
    {
        if (!_settings.Denoise.Adapt)
            return [];
        return
        [
            .. stations
                .Where(station => station.UsableBins >= MinBinsAtAdaptingStation)
                .OrderBy(station => _random.Split(station.Name).Uniform())
                .Take(MaxAdaptingStations),
        ];
    }

    private ModelFile? TrainPublished(RunContext run, ComputeDevice device)
    {
        DenoiseSettings denoise = _settings.Denoise;
        double share = (double)denoise.MaxTrainingRfs / _stations.Sum(station => station.RfsInUsableBins);
        List<Datapoint> Sample(TrainingStation station)
        {
            SeededRandom random = _random.Split(station.Name);
            IReadOnlyList<BinGather> bins = station.Read();
            return bins.Count == 0
                ? []
                : [.. PublishedTraining.Datapoints(bins, random).Where(_ => random.Chance(share))];
        }

        List<Datapoint> datapoints = [.. run.Map("Preparing bins", _stations, Sample).SelectMany(points => points)];
        RfComponent[] components = PublishedTraining.Trainable(datapoints);
        if (!components.Contains(RfComponent.Radial))
            return null;
        WarnIfSmall(datapoints, run);

        DenoiserArchitecture architecture = new(
            DenoisingNetwork.Published,
            denoise.CoherentCode,
            denoise.NuisanceCode,
            denoise.Dropout
        );
        Recipe recipe = PublishedTraining.RecipeOf(denoise.LearningRate, denoise.Epochs);
        ModelFile Train(TrainingRun training) =>
            PublishedTraining.Train(
                datapoints,
                architecture,
                recipe,
                training with
                {
                    CheckpointPath = CheckpointPath,
                }
            );
        return WithProgress("Training the autoencoder", components.Length * recipe.Epochs, run, device, Train);
    }

    private static void WarnIfSmall(List<Datapoint> datapoints, RunContext run)
    {
        int rfs = datapoints
            .Where(point => point.Component == RfComponent.Radial)
            .Sum(point => point.Training.Length + point.Validation.Length);
        if (rfs < PublishedTraining.MinReliableRfs)
        {
            run.Log.Warn(
                $"The published autoencoder has only {rfs:N0} RFs to learn from. With under "
                    + $"{PublishedTraining.MinReliableRfs:N0} it gives little more than each station's mean. "
                    + "Use denoise.model=default, which needs no training."
            );
        }
    }

    private ModelFile Adapt(RunContext run, ComputeDevice device)
    {
        // Each station's RFs are dealt into inputs and targets so many times, for the radial and the transverse.
        const int Deals = 3;
        const int Components = 2;
        int examplesPerDeal = MaxAdaptingExamples / (Deals * Components * _stations.Length);

        ModelFile shipped = Denoiser.Shipped();
        TrainedHarmonicNetwork initial = new(shipped);
        var examples = run.Map("Preparing bins", _stations, station =>
        {
            SeededRandom random = _random.Split(station.Name);
            return HarmonicTraining.SurveyExamples(
                initial,
                AdaptingBins(station, random),
                Deals,
                examplesPerDeal,
                random
            );
        });
        List<HarmonicExample> training = [.. examples.SelectMany(part => part.Training)];
        List<HarmonicExample> validation = [.. examples.SelectMany(part => part.Validation)];
        if (training.Count < MinAdaptingExamples || validation.Count < MinAdaptingExamples)
            return shipped;
        ModelFile Train(TrainingRun progress) => HarmonicTraining.Adapt(shipped, training, validation, progress);
        return WithProgress("Adapting the autoencoder", HarmonicTraining.Adapting.Epochs, run, device, Train);
    }

    private static IReadOnlyList<BinGather> AdaptingBins(TrainingStation station, SeededRandom random)
    {
        double share = (double)MaxAdaptingRfs / station.BinSizes.Sum();
        return share >= 1 ? station.Read() : BinGather.Split(station.Read(), share, random).Second;
    }

    private ModelFile WithProgress(
        string activity,
        int epochs,
        RunContext run,
        ComputeDevice device,
        Func<TrainingRun, ModelFile> train
    )
    {
        ModelFile? model = null;
        void Train(Action epochDone)
        {
            TrainingRun training = new(_settings.Run.Seed, Threads: 1)
            {
                Device = device,
                Progress = (_, _) => epochDone(),
                Cancellation = run.Cancellation,
            };
            model = train(training);
        }

        run.Log.Track(activity, epochs, Train);
        return model!;
    }
}
