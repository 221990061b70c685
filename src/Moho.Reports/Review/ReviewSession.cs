using Moho.Formats.Text;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Reports.Review;

/// <summary>What the review page can do with a survey.</summary>
internal sealed class ReviewSession(Survey survey, Results results, RunContext run)
{
    /// <summary>The page asks again after each label.</summary>
    private const int QueueLength = 50;

    private readonly Lock _labelling = new();
    private readonly ScoreIndex _scores = new(survey, run);

    /// <summary>A page asks for this as it opens, which is when other commands' changes are taken in.</summary>
    public SurveyView Summary()
    {
        _scores.Forget();
        var stations = _scores.Stations.Where(station => station.Rfs.Length > 0).ToList();
        QualitySettings quality = survey.ReadSettings().Quality;
        return new(
            Path.GetFileName(survey.Folder),
            quality.Model,
            quality.Threshold,
            [.. stations.Select(station => $"{station.Station}")],
            stations.Sum(station => station.Rfs.Length),
            stations.Sum(station => station.Rfs.Count(rf => rf.Label is not null))
        );
    }

    /// <param name="station">Null for all of them.</param>
    public List<RfEntry> Queue(string? station, QueueOrder order)
    {
        static List<RfEntry> Read(StationStore store) =>
            store.ReadRfs(withSamples: false).ConvertAll(rf => RfViews.Entry(store.Station, rf));
        if (order == QueueOrder.Labelled)
        {
            return
            [
                .. (station is null ? survey.Stream(run, Read).SelectMany(own => own) : With(station, Read)).Where(
                    entry => entry.Label is not null
                ),
            ];
        }
        if (order == QueueOrder.BackAzimuth)
        {
            return
            [
                .. With(station ?? throw new UsageException("Choose a station to go through it by back-azimuth."), Read)
                    .OrderBy(entry => (entry.BackAzimuthDeg, entry.DistanceDeg)),
            ];
        }

        return
        [
            .. _scores
                .MostDoubtful(
                    station is null ? null : Named(station),
                    survey.ReadSettings().Quality.Threshold,
                    QueueLength
                )
                .Index()
                .GroupBy(rf => rf.Item.Station)
                .SelectMany(own =>
                {
                    using StationStore store = survey.Open(own.Key);
                    List<StoredRf> rfs = store.ReadRfs(withSamples: false);
                    return own.Where(rf => rf.Item.Place < rfs.Count)
                        .Select(rf => (Rank: rf.Index, Entry: RfViews.Entry(own.Key, rfs[rf.Item.Place])));
                })
                .OrderBy(rf => rf.Rank)
                .Select(rf => rf.Entry),
        ];
    }

    public RfView Rf(string station, string id) => With(station, store =>
        {
            List<StoredRf> all = store.ReadRfs();
            Crust? crust = store
                .ReadEstimates()
                .Find(estimate => estimate is { Method: CrustEstimate.Best, IsSound: true })
                ?.Crust;
            return RfViews.Of(store.Station, Find(all, id), all, crust);
        });

    /// <summary>Null where no RF is kept.</summary>
    public CrustView? Crust(string station) => With(station, store =>
        {
            if (store.ReadRfs().FindAll(rf => rf.Keep) is not [_, ..] kept)
                return null;
            HkSettings settings = survey.ReadSettings().HkFor(store.Station);
            HkSurface surface = HkStack.Surface([.. kept.Select(stored => stored.Rf)], settings);
            var (hKm, kappa) = surface.At(surface.PeakCell);
            using Figure figure = HkFigure.Small(
                surface,
                new(HkStack.Linear, new(hKm, settings.VpKmS, kappa), 0, 0, kept.Count, CrustWarning.None)
            );
            return new CrustView(hKm, kappa, kept.Count, Svg.Of(figure, "hk", withLinks: false).ToString());
        });

    /// <summary>Stores all of the labels or none, and returns only when they are on disk. The answer holds the labels that they replace, so sending it back undoes them.</summary>
    public StationLabels Label(StationLabels request) => With(request.Station, store =>
        {
            lock (_labelling)
            {
                List<StoredRf> all = store.ReadRfs(withSamples: false);
                StoredRf[] rfs = [.. request.Labels.Select(label => Find(all, label?.Id))];
                results.Outdate(() => store.AddLabels(rfs.Zip(request.Labels, (rf, label) => (rf.Event, label.Keep))));
                _scores.Update(store);
                return request with { Labels = [.. rfs.Select(rf => new Label(rf.Fingerprint, rf.Label))] };
            }
        });

    /// <summary>Tunes the model, makes it the survey's, and scores every RF again.</summary>
    public TuningView Tune() =>
        results.Change(() =>
        {
            MohoSettings settings = survey.ReadSettings();
            var (from, before, after) = FineTuning.Run(survey, settings, run);
            QualitySummary summary = QualityStage.Run(
                survey,
                settings with
                {
                    Quality = settings.Quality with { Model = FineTuning.Model },
                },
                run
            );
            _scores.Forget();
            double good = (double)(before.TruePositives + before.FalseNegatives) / before.Count;
            return new TuningView(
                from,
                before.Count,
                before.Accuracy,
                after.Accuracy,
                Math.Max(good, 1 - good),
                summary.Kept,
                summary.Count
            );
        });

    public string LabelsCsv()
    {
        using StringWriter text = new();
        using (CsvWriter csv = new(text, "station", "event_time", "keep"))
        {
            foreach (RfEntry entry in Queue(null, QueueOrder.Labelled))
                csv.Row(entry.Station, entry.Time, entry.Keep ? "true" : "false");
        }

        return text.ToString();
    }

    private static StoredRf Find(List<StoredRf> rfs, string? id) =>
        rfs.Find(rf => rf.Fingerprint == id)
        ?? throw new UsageException("The station has no such RF. If the survey was computed again, reload the page.");

    /// <summary>A name from a request only ever picks among the survey's stations, and never becomes a path.</summary>
    private StationId Named(string name) =>
        survey.Stations.Where(station => station.ToString() == name).ToList() is [var found, ..]
            ? found
            : throw new UsageException($"The survey has no station {name}.");

    private T With<T>(string station, Func<StationStore, T> work)
    {
        using StationStore store = survey.Open(Named(station));
        return work(store);
    }
}
