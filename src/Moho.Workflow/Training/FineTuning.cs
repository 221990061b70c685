using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Training;

/// <summary>What fine-tuning changed.</summary>
/// <param name="From">The model that was tuned.</param>
/// <param name="Before">That model's decisions against the labels.</param>
/// <param name="After">Each label against a model that was tuned without it.</param>
internal sealed record FineTuned(string From, Confusion Before, Confusion After);

/// <summary>
/// Adapts the last layer of a survey's network to the labels that people have given there. It takes far fewer labels
/// than training does.
/// </summary>
internal static class FineTuning
{
    /// <summary>The value of <c>quality.model</c> that selects the result.</summary>
    public const string Model = "tuned";

    public const int MinLabels = 10;

    private const string BaseSection = "tuned_from";
    private const int Folds = 5;

    /// <summary>About so many RFs, labelled or not, show how the network's features vary in this survey.</summary>
    private const int TypicalRfs = 1000;

    /// <summary>Writes the model, and leaves it to the caller to select it.</summary>
    public static FineTuned Run(SurveyResults results, RunContext run)
    {
        MohoSettings settings = results.Procedures.Settings;
        StationId[] stations = LabelledStations(results, run);
        string baseName = BaseModel(results.Survey, settings.Quality.Model);
        using QualityModel initial = new(ModelCatalogue.Quality.Read(baseName, results.Survey));
        using LastLayer layer = new(initial);
        SeededRandom random = new(settings.Run.Seed);
        var (labels, typical) = Embed(results, stations, initial, layer, random);

        FeatureBasis basis = new(typical);
        double threshold = settings.Quality.Threshold;
        double cut = UncertaintySampling.Logit(threshold);
        Confusion before = Confusion.Of(labels.Select(label => (label.Good, label.Rf.Logit >= cut)));
        Confusion after = CrossValidate(labels, basis, threshold, random);

        TrainedOn[] trainedOn =
        [
            .. initial.File.Find<TrainedOn[]>(TrainedOn.Section) ?? [],
            new(SplitKey.Station, [.. stations.Select(station => $"{station}")]),
        ];
        layer
            .Corrected(Fit(labels, basis, threshold))
            .With(BaseSection, baseName)
            .With(TrainedOn.Section, trainedOn)
            .With("scores", new QualityScores(Names.Word(LabelSource.People), labels.Count, 0, after))
            .Write(ModelCatalogue.Quality.PathIn(results.Survey, Model));
        return new(baseName, before, after);
    }

    private static StationId[] LabelledStations(SurveyResults results, RunContext run)
    {
        static (StationId Station, int Count) CountLabels(StationResults station) =>
            (station.Station, station.ReadRfs(withSamples: false).Count(rf => rf.Label is not null));

        var labelled = results.Stream(run, CountLabels).Where(station => station.Count > 0).ToList();
        int count = labelled.Sum(station => station.Count);
        if (count < MinLabels)
        {
            throw new MohoException(
                $"Fine-tuning takes at least {MinLabels} labels, and there {(count == 1 ? "is" : "are")} {count}."
            );
        }

        return [.. labelled.Select(station => station.Station)];
    }

    /// <summary>What the last layer sees of the labelled RFs, and of a sample of all.</summary>
    private static (List<LabelledEmbedding> Labels, List<RfEmbedding> Typical) Embed(
        SurveyResults results,
        StationId[] stations,
        QualityModel model,
        LastLayer layer,
        SeededRandom random
    )
    {
        Catalogue events = new([]);
        List<LabelledEmbedding> labels = [];
        List<RfEmbedding> typical = [];
        foreach (StationId id in stations)
        {
            // A network's input may hold the station's other RFs, so all of them are prepared.
            using StationResults station = results.Open(id);
            List<StoredRf> rfs = station.ReadRfs();
            float[][] rows = model.Preparation.Rows([.. rfs.Select(stored => stored.Rf)]);
            typical.AddRange(layer.Read(random.Shuffled(rows).Take(1 + TypicalRfs / stations.Length)));

            int[] labelled = [.. Enumerable.Range(0, rfs.Count).Where(i => rfs[i].Label is not null)];
            foreach (var (i, embedding) in labelled.Zip(layer.Read(labelled.Select(i => rows[i]))))
                labels.Add(new(embedding, rfs[i].Label!.Value, events.Add(rfs[i].Event).Origin));
        }

        return (
            labels.FindAll(label => double.IsFinite(label.Rf.Logit)),
            typical.FindAll(rf => double.IsFinite(rf.Logit))
        );
    }

    private static Correction Fit(IEnumerable<LabelledEmbedding> labels, FeatureBasis basis, double threshold) =>
        Correction.Fit([.. labels.Select(label => (label.Rf, label.Good))], basis, threshold);

    /// <summary>
    /// The RFs of one earthquake are held out together, unless the labels are of too few earthquakes for that.
    /// </summary>
    private static Confusion CrossValidate(
        List<LabelledEmbedding> labels,
        FeatureBasis basis,
        double threshold,
        SeededRandom random
    )
    {
        bool byEvent = labels.DistinctBy(label => label.Origin).Count() >= Folds;
        LabelledEmbedding[][] groups = byEvent
            ? [.. labels.GroupBy(label => label.Origin).Select(group => group.ToArray())]
            : [.. labels.Chunk(1)];
        ILookup<int, LabelledEmbedding> folds = random
            .Shuffled(groups)
            .SelectMany((group, index) => group.Select(label => (Fold: index % Folds, Label: label)))
            .ToLookup(entry => entry.Fold, entry => entry.Label);

        double cut = UncertaintySampling.Logit(threshold);
        List<(bool Good, bool Kept)> decisions = [];
        foreach (IGrouping<int, LabelledEmbedding> heldOut in folds)
        {
            Correction correction = Fit(
                folds.Where(fold => fold.Key != heldOut.Key).SelectMany(fold => fold),
                basis,
                threshold
            );
            decisions.AddRange(heldOut.Select(label => (label.Good, correction.Apply(label.Rf) >= cut)));
        }

        return Confusion.Of(decisions);
    }

    /// <summary>
    /// A second round starts again from the first one's base, since the tuned weights have seen labels that will now be
    /// held out.
    /// </summary>
    private static string BaseModel(Survey survey, string current)
    {
        ModelCatalogue models = ModelCatalogue.Quality;
        string tunedPath = models.PathIn(survey, Model);
        if (models.Modes.Contains(current) || (current == Model && !File.Exists(tunedPath)))
            return ModelCatalogue.Default;
        bool isTuned = models.FindFile(current, survey) is { } path && Path.GetFullPath(path) == tunedPath;
        return isTuned ? models.Read(current, survey).Find<string>(BaseSection) ?? current : current;
    }

    /// <param name="Origin">Of its earthquake, the same at every station.</param>
    private sealed record LabelledEmbedding(RfEmbedding Rf, bool Good, Instant Origin);
}
