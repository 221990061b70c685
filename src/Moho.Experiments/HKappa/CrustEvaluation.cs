using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Experiments.HKappa;

/// <summary>A model, and the name of its rows in the tables.</summary>
internal sealed record NamedCrustModel(string Name, CrustModel Model);

/// <summary>Scores what <c>moho hk</c> gives with one model, beside other models and a constant guess.</summary>
/// <param name="model">Gives the rows hk-vit and best.</param>
internal sealed class CrustEvaluation(
    MohoSettings settings,
    CrustModel model,
    IReadOnlyList<NamedCrustModel> others,
    RunContext run
)
{
    private static readonly CrustEstimate Constant = new(
        "constant",
        new(40, 6.3, 1.75),
        HErrorKm: double.NaN,
        KappaError: double.NaN,
        RfCount: 0,
        CrustWarning.None
    );

    private NamedCrustModel[] Models => [new(CrustModel.Method, model), .. others];

    public EvaluationReport Networks() => CrustNetworkReport.Of(Models);

    /// <summary>Stations that go through the settings' processing and quality control.</summary>
    /// <param name="knowsVp">Gives each station its true Vp, and no error for it, in place of the settings'.</param>
    public EvaluationReport Simulated(int countOfEachKind, SignalLibrary library, bool knowsVp, ComputeDevice device)
    {
        SignalLibrary unseen = UnseenInTraining(library);
        using QualityModel? quality = LoadQualityModel(device);
        List<(StationKind Kind, int Index)> wanted = [];
        foreach (StationKind kind in Enum.GetValues<StationKind>())
            wanted.AddRange(Enumerable.Range(0, countOfEachKind).Select(index => (kind, index)));

        ScoredStation? DrawAndScore((StationKind Kind, int Index) which)
        {
            SimulatedStation station = TestStations.Draw(settings.Run.Seed, "test", which.Index, which.Kind, unseen);
            CrustExample? example = Process(station, quality);
            return example is null ? null : Score(Names.Word(which.Kind), which.Index, example, knowsVp);
        }

        ScoredStation?[] scored = run.Map("Scoring simulated stations", wanted, DrawAndScore);
        return SimulatedReport([.. scored.OfType<ScoredStation>()], unseen);
    }

    /// <summary>A survey's stations, each with its own settings, against their published crusts.</summary>
    public EvaluationReport Real(Survey survey, IReadOnlyDictionary<string, PublishedCrust> published)
    {
        string surveyName = Path.GetFileName(survey.Folder);
        ScoredStation? ScoreStored(StationResults store)
        {
            string station = $"{store.Station}";
            if (!published.TryGetValue(station, out PublishedCrust? crust))
                return null;
            ReceiverFunction[] rfs = store.ReadCrustInput(settings.Crust);
            if (rfs.Length == 0)
                return null;
            CrustEstimate[] estimates = Estimate(rfs, settings.HkFor(store.Station), settings.Crust, station);
            return new(surveyName, station, crust.HKm, crust.Kappa, estimates);
        }

        ScoredStation[] stations =
        [
            .. SurveyResults.Of(survey).EachStation("Scoring real stations", run, ScoreStored).OfType<ScoredStation>(),
        ];
        if (stations.Length == 0)
        {
            throw new MohoException(
                $"No station of {survey.Folder} has both RFs and a published crust. Stations are named NET.STA."
            );
        }

        var summary = CrustScores.Summary(
            "real",
            "Real stations, against published values",
            [new(surveyName, stations)]
        );
        return new(
            [summary, CrustScores.Details("real-stations", stations)],
            [CrustScores.Chart("real", "Real stations, against published H", stations)]
        );
    }

    /// <summary>The stations on which the rule for best is chosen, with the rules that it was chosen over.</summary>
    public ResultTable Validation(IReadOnlyList<CrustExample> examples)
    {
        const string Name = "validation";
        ScoredStation ScoreWithRivals((int Index, CrustExample Example) numbered)
        {
            ScoredStation station = Score(Name, numbered.Index, numbered.Example, knowsVp: false);
            return station with { Estimates = [.. station.Estimates, .. RivalsOfBest(station.Estimates)] };
        }

        List<(int Index, CrustExample Example)> numbered = [.. examples.Index()];
        ScoredStation[] stations = run.Map("Scoring validation stations", numbered, ScoreWithRivals);
        return CrustScores.Summary(Name, "Validation stations, with other rules for best", [new(Name, stations)]);
    }

    private static EvaluationReport SimulatedReport(ScoredStation[] stations, SignalLibrary library)
    {
        string[] mainKinds = [.. TestStations.Main.Select(kind => Names.Word(kind))];
        ScoredStation[] main = Array.FindAll(stations, station => mainKinds.Contains(station.Group));
        var kinds = stations.GroupBy(station => station.Group).Select(kind => new StationGroup(kind.Key, [.. kind]));

        string wavelets = library.Wavelets.Count > 0 ? "real" : "generated";
        string noise = library.Noise.Count > 0 ? "real" : "generated";
        string title =
            $"Simulated stations with {wavelets} wavelets and {noise} noise "
            + "(main is plain, sparse and sediment together)";
        ResultTable summary = CrustScores.Summary("simulated", title, [new("main", main), .. kinds]);
        return new(
            [summary, CrustScores.Details("simulated-stations", stations)],
            [CrustScores.Chart("simulated", "Plain, sparse and sediment stations", main)]
        );
    }

    /// <summary>Other ways to choose between the network and the stack.</summary>
    private static CrustEstimate[] RivalsOfBest(CrustEstimate[] estimates)
    {
        CrustEstimate? network = Array.Find(estimates, estimate => estimate.Method == CrustModel.Method);
        CrustEstimate? stack = Array.Find(estimates, estimate => estimate.Method == HkStack.Linear);
        if (network is null || stack is null)
            return [];

        bool agree = BestEstimate.Distance(network, stack) <= 1;
        Seismology.Stacking.Crust mean = new(
            (network.Crust.ThicknessKm + stack.Crust.ThicknessKm) / 2,
            network.Crust.Vp,
            (network.Crust.Kappa + stack.Crust.Kappa) / 2
        );
        CrustEstimate stackIfAgreed = agree ? stack : network;
        CrustEstimate meanIfAgreed = agree ? network with { Crust = mean } : network;
        CrustEstimate moreCertain = stack.HErrorKm < network.HErrorKm ? stack : network;
        return
        [
            stackIfAgreed with
            {
                Method = "stack where they agree",
            },
            meanIfAgreed with
            {
                Method = "mean where they agree",
            },
            moreCertain with
            {
                Method = "the smaller error",
            },
        ];
    }

    /// <summary>A wavelet is the earthquake's, so the same earthquake at another station is no new one.</summary>
    private SignalLibrary UnseenInTraining(SignalLibrary library)
    {
        var donors = Models.SelectMany(named => named.Model.File.Find<CrustData>(CrustData.Section)?.Donors ?? []);
        HashSet<string> seen = [.. donors.SelectMany(stationAndTime => stationAndTime.Split(' '))];
        SignalLibrary unseen = library.Where(
            (station, time) => !seen.Contains($"{station}") && !seen.Contains($"{time}")
        );
        if (unseen.Noise.Count + unseen.Wavelets.Count < library.Noise.Count + library.Wavelets.Count)
        {
            string wavelets = Names.Count(unseen.Wavelets.Count, "wavelet");
            string windows = Names.Count(unseen.Noise.Count, "noise window");
            run.Log.Warn(
                "Records of stations or earthquakes that a model was trained with are left out. "
                    + $"{wavelets} and {windows} remain."
            );
        }

        return unseen;
    }

    /// <summary>Null where the rules judge. They stand in for self-training, which needs a survey.</summary>
    private QualityModel? LoadQualityModel(ComputeDevice device) =>
        settings.Quality.Model is QualitySettings.RulesModel or QualitySettings.SelfModel
            ? null
            : ModelCatalogue.LoadQuality(settings.Quality.Model, null, device);

    /// <summary>From records to judged RFs. Null if no record is usable.</summary>
    private CrustExample? Process(SimulatedStation station, QualityModel? quality)
    {
        Processing processing = new(settings.Records, settings.Deconvolution);
        var usable = station.Records().Where(record => record.Noisy.Refusal(settings.Records) is null);
        ReceiverFunction[] rfs = [.. usable.Select(record => processing.Apply(record.Noisy, record.Ray))];
        if (quality is null || rfs.Length == 0)
            return TrainingStations.ByRules(station.Crust, rfs, settings.Rules);

        double[] scores = quality.Score(rfs);
        bool[] keep = Array.ConvertAll(scores, score => score >= settings.Quality.Threshold);
        return CrustExample.AfterQualityControl(station.Crust, rfs, keep, scores);
    }

    private ScoredStation Score(string group, int index, CrustExample example, bool knowsVp)
    {
        CrustTruth truth = example.Truth;
        HkSettings hk = knowsVp ? settings.Hk with { VpKmS = truth.VpKmS } : settings.Hk;
        CrustSettings crust = knowsVp ? settings.Crust with { VpErrorKmS = 0 } : settings.Crust;
        CrustEstimate[] estimates = Estimate(example.Selected, hk, crust, $"{group} {index}");
        return new(group, $"{StationPrior.NameOf(index)}", truth.ThicknessKm, truth.Kappa, estimates);
    }

    /// <param name="station">Seeds the bootstrap.</param>
    private CrustEstimate[] Estimate(ReceiverFunction[] rfs, HkSettings hk, CrustSettings crust, string station)
    {
        CrustEstimator estimator = new(crust, crust.UsesNetwork ? model : null);
        List<CrustEstimate> estimates =
        [
            .. estimator.Estimate(rfs, hk, new SeededRandom(settings.Run.Seed).Split(station)),
        ];
        foreach (var (name, other) in others)
            estimates.Add(other.Estimate(rfs, hk, crust.VpErrorKmS) with { Method = name });
        return [.. estimates, Constant];
    }
}
