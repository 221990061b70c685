using Moho.Formats.Text;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Reports.Review;

/// <summary>What the review page can do with a survey.</summary>
internal sealed class ReviewSession
{
    /// <summary>The page asks again after each label.</summary>
    private const int QueueLength = 50;

    private readonly Survey _survey;
    private readonly LabelFollower _follower;
    private readonly RunContext _run;
    private readonly LiveResults _results;
    private readonly ScoreIndex _scores;
    private readonly Lock _labelling = new();

    public ReviewSession(Survey survey, LabelFollower follower, RunContext run)
    {
        _survey = survey;
        _follower = follower;
        _run = run;
        _results = new(survey);
        _scores = new(_results, run);
    }

    private MohoSettings Settings => _results.Current.Procedures.Settings;

    /// <summary>A page asks for this as it opens, which is when other commands' scores are taken in.</summary>
    public SurveyView Summary()
    {
        _scores.Forget();
        var stations = _scores.Stations.Where(station => station.Rfs.Length > 0).ToList();
        return new(
            Path.GetFileName(_survey.Folder),
            Settings.Quality.Model,
            Settings.Quality.Threshold,
            [.. stations.Select(station => $"{station.Station}")],
            RfCount: stations.Sum(station => station.Rfs.Length),
            LabelCount: stations.Sum(station => station.Rfs.Count(rf => rf.Label is not null))
        );
    }

    /// <param name="station">Null for all of them.</param>
    public List<RfEntry> Queue(string? station, QueueOrder order) =>
        order switch
        {
            QueueOrder.Labelled => [.. Entries(station).Where(entry => entry.Label is not null)],
            QueueOrder.BackAzimuth => ByBackAzimuth(station),
            _ => MostDoubtful(station),
        };

    public RfView Rf(string station, string id)
    {
        using StationResults results = Open(station);
        List<StoredRf> all = results.ReadRfs();
        Crust? crust = results.ReadBestEstimate() is { IsSound: true } best ? best.Crust : null;
        return RfViews.Of(results.Station, Find(all, id), all, crust);
    }

    /// <summary>Null where no RF is kept, and for S, which has no H-κ stack.</summary>
    public CrustView? Crust(string station)
    {
        using StationResults results = Open(station);
        List<StoredRf> kept = results.ReadRfs().FindAll(rf => rf.Keep);
        if (kept.Count == 0 || kept[0].Rf.Phase != IncidentPhase.P)
            return null;
        HkSettings settings = Settings.HkFor(results.Station);
        HkSurface surface = HkStack.Surface([.. kept.Select(stored => stored.Rf)], settings);
        var (hKm, kappa) = surface.At(surface.PeakCell);
        CrustEstimate peak = new(HkStack.Linear, new(hKm, settings.VpKmS, kappa), 0, 0, kept.Count, CrustWarning.None);
        using Figure figure = HkFigure.Small(surface, peak);
        return new(hKm, kappa, kept.Count, Svg.Of(figure, "hk", withLinks: false).ToString());
    }

    /// <summary>
    /// Stores all of the labels or none, and returns only when they are on disk. The answer holds the labels that they
    /// replace, so sending it back undoes them.
    /// </summary>
    public StationLabels Label(StationLabels request)
    {
        using StationResults results = Open(request.Station);
        lock (_labelling)
        {
            List<StoredRf> all = results.ReadRfs(withSamples: false);
            StoredRf[] rfs = [.. request.Labels.Select(label => Find(all, label?.Id))];
            results.AddLabels(
                rfs.Zip(request.Labels, (rf, label) => new StoredLabel(rf.Event, label.Keep, LabelOrigin.ReviewPage))
            );
            _follower.NoteChange();
            _scores.Update(results);
            return request with { Labels = [.. rfs.Select(rf => new Label(rf.Fingerprint, rf.Label))] };
        }
    }

    /// <summary>Tunes the model, makes it the survey's, and scores every RF again.</summary>
    public TuningView Tune()
    {
        FineTuned tuned;
        using (SurveyJob turn = SurveyJob.Begin(_survey, new(Stages: []), _run))
            tuned = FineTuning.Run(turn.Results, _run);

        JobRequest select = new([_survey.Stages.StageOf(QualityStage.Verdicts)])
        {
            ChangeSettings = stored => stored with { Quality = stored.Quality with { Model = FineTuning.Model } },
        };
        using (SurveyJob job = SurveyJob.Begin(_survey, select, _run))
        {
            job.Run();
            _follower.NoteChange();
        }

        _scores.Forget();
        var (from, before, after) = tuned;
        double goodShare = (double)(before.TruePositives + before.FalseNegatives) / before.Count;
        double ofConstant = Math.Max(goodShare, 1 - goodShare);
        bool[] kept = [.. Entries(station: null).Select(entry => entry.Keep)];
        return new(
            from,
            before.Count,
            before.Accuracy,
            after.Accuracy,
            ofConstant,
            kept.Count(keep => keep),
            kept.Length
        );
    }

    public string LabelsCsv()
    {
        using StringWriter text = new();
        using (CsvWriter csv = new(text, "station", "event_time", "keep"))
        {
            foreach (RfEntry entry in Queue(station: null, QueueOrder.Labelled))
                csv.Row(entry.Station, entry.Time, entry.Keep ? "true" : "false");
        }

        return text.ToString();
    }

    private static StoredRf Find(List<StoredRf> rfs, string? id) =>
        rfs.Find(rf => rf.Fingerprint == id)
        ?? throw new UsageException("The station has no such RF. If the survey was computed again, reload the page.");

    private static List<RfEntry> EntriesOf(StationResults station) =>
        station.ReadRfs(withSamples: false).ConvertAll(rf => RfViews.Entry(station.Station, rf));

    private IEnumerable<RfEntry> Entries(string? station)
    {
        if (station is null)
            return _results.Current.Stream(_run, EntriesOf).SelectMany(entries => entries);
        using StationResults results = Open(station);
        return EntriesOf(results);
    }

    private List<RfEntry> ByBackAzimuth(string? station)
    {
        if (station is null)
            throw new UsageException("Choose a station to go through it by back-azimuth.");
        return [.. Entries(station).OrderBy(entry => (entry.BackAzimuthDeg, entry.DistanceDeg))];
    }

    private List<RfEntry> MostDoubtful(string? station)
    {
        StationId? only = station is null ? null : Named(station);
        Dictionary<StationId, List<RfEntry>> entriesByStation = [];
        List<RfEntry> queue = [];
        foreach (var (id, place) in _scores.MostDoubtful(only, Settings.Quality.Threshold, QueueLength))
        {
            if (!entriesByStation.TryGetValue(id, out List<RfEntry>? entries))
            {
                using StationResults results = _results.Current.Open(id);
                entriesByStation[id] = entries = EntriesOf(results);
            }

            // Another command may have removed RFs since the scores were read.
            if (place < entries.Count)
                queue.Add(entries[place]);
        }

        return queue;
    }

    /// <summary>A name from a request only ever picks among the survey's stations, and never becomes a path.</summary>
    private StationId Named(string name)
    {
        foreach (StationId station in _survey.Stations)
        {
            if (station.ToString() == name)
                return station;
        }

        throw new UsageException($"The survey has no station {name}.");
    }

    private StationResults Open(string station) => _results.Current.Open(Named(station));
}
