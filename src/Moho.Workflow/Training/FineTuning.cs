using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Training;

/// <param name="From">The model that was tuned.</param>
/// <param name="Before">That model's decisions against the labels.</param>
/// <param name="After">Each label against a model that was tuned without it.</param>
internal sealed record FineTuned(string From, Confusion Before, Confusion After);

/// <summary>Adapts the last layer of a survey's network to the labels that people have given there. It takes far fewer labels than training does.</summary>
internal static class FineTuning
{
    /// <summary>The value of <c>quality.model</c> that selects the result.</summary>
    public const string Model = "tuned";

    public const int MinLabels = 10;

    private const string BaseSection = "tuned_from";
    private const int Folds = 5,
        TypicalRfs = 1000;

    /// <summary>Writes the model, and leaves it to the caller to select it.</summary>
    public static FineTuned Run(Survey survey, MohoSettings settings, RunContext run)
    {
        var stations = survey
            .Stream(run, store =>
                (store.Station, Labels: store.ReadRfs(withSamples: false).Count(rf => rf.Label is not null))
            )
            .Where(station => station.Labels > 0)
            .ToList();
        if (stations.Sum(station => station.Labels) is < MinLabels and var count)
        {
            throw new MohoException(
                $"Fine-tuning takes at least {MinLabels} labels, and there {(count == 1 ? "is" : "are")} {count}."
            );
        }

        string baseName = BaseModel(survey, settings.Quality.Model);
        using QualityModel initial = NamedModels.Load(baseName, survey, ComputeDevice.Cpu).Model;
        using LastLayer layer = new(initial);
        Catalogue events = new([]);
        List<(RfEmbedding Rf, bool Good, Instant Origin)> labels = [];
        List<RfEmbedding> typical = [];
        SeededRandom random = new(settings.Run.Seed);
        foreach (var (station, _) in stations)
        {
            // A network's input may hold the station's other RFs, so all of them are prepared.
            using StationStore store = survey.Open(station);
            List<StoredRf> rfs = store.ReadRfs();
            float[][] rows = initial.Preparation.Rows([.. rfs.Select(stored => stored.Rf)]);
            typical.AddRange(
                layer
                    .Read(random.Shuffled(rows).Take(1 + TypicalRfs / stations.Count))
                    .Where(rf => double.IsFinite(rf.Logit))
            );
            var labelled = rfs.Zip(rows).Where(pair => pair.First.Label is not null).ToList();
            labels.AddRange(
                layer
                    .Read(labelled.Select(pair => pair.Second))
                    .Zip(labelled, (rf, pair) => (rf, pair.First.Label!.Value, events.Add(pair.First.Event).Origin))
                    .Where(label => double.IsFinite(label.rf.Logit))
            );
        }

        FeatureBasis basis = new(typical);
        double threshold = settings.Quality.Threshold,
            cut = UncertaintySampling.Logit(threshold);
        Confusion before = Confusion.Of(labels.Select(label => (label.Good, label.Rf.Logit >= cut))),
            after = CrossValidate(labels, basis, threshold, random);
        TrainedOn[] trainedOn =
        [
            .. initial.File.Find<TrainedOn[]>(TrainedOn.Section) ?? [],
            new(SplitKey.Station, [.. stations.Select(station => $"{station.Station}")]),
        ];
        layer
            .Corrected(Correction.Fit([.. labels.Select(label => (label.Rf, label.Good))], basis, threshold))
            .With(BaseSection, baseName)
            .With(TrainedOn.Section, trainedOn)
            .With("scores", new QualityScores(Names.Word(LabelSource.People), labels.Count, 0, after))
            .Write(NamedModels.PathIn(survey, Model));
        return new(baseName, before, after);
    }

    /// <summary>The RFs of one earthquake are held out together, unless the labels are of too few earthquakes for that.</summary>
    private static Confusion CrossValidate(
        List<(RfEmbedding Rf, bool Good, Instant Origin)> labels,
        FeatureBasis basis,
        double threshold,
        SeededRandom random
    )
    {
        bool byEvent = labels.DistinctBy(label => label.Origin).Count() >= Folds;
        var folds = random
            .Shuffled([
                .. labels
                    .Index()
                    .GroupBy(
                        entry => byEvent ? entry.Item.Origin.UnixNanoseconds : entry.Index,
                        entry => (entry.Item.Rf, entry.Item.Good)
                    ),
            ])
            .SelectMany((group, index) => group.Select(label => (Fold: index % Folds, Label: label)))
            .ToLookup(entry => entry.Fold, entry => entry.Label);
        return Confusion.Of(
            folds.SelectMany(held =>
            {
                Correction correction = Correction.Fit(
                    [.. folds.Where(fold => fold.Key != held.Key).SelectMany(fold => fold)],
                    basis,
                    threshold
                );
                return held.Select(label =>
                    (label.Good, correction.Apply(label.Rf) >= UncertaintySampling.Logit(threshold))
                );
            })
        );
    }

    /// <summary>A second round starts again from the first one's base, since the tuned weights have seen labels that will now be held out.</summary>
    private static string BaseModel(Survey survey, string current)
    {
        if (
            current is QualitySettings.RulesModel or QualitySettings.SelfModel
            || (current == Model && !File.Exists(NamedModels.PathIn(survey, Model)))
        )
        {
            return QualitySettings.DefaultModel;
        }
        using QualityModel model = NamedModels.Load(current, survey, ComputeDevice.Cpu).Model;
        return
            model.File.Find<string>(BaseSection) is { } original
            && (current == Model || Path.GetFullPath(model.File.Source) == NamedModels.PathIn(survey, Model))
            ? original
            : current;
    }
}
