using Moho.Experiments.Evaluation;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;

namespace Moho.Experiments.HKappa;

/// <summary>Scores the methods on simulated stations.</summary>
internal sealed class CrustEvaluation(CrustPanel panel, RunContext run)
{
    private MohoSettings Settings => panel.Settings;

    public EvaluationReport Networks() => CrustNetworkReport.Of(panel.Models);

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
            SimulatedStation station = TestStations.Draw(Settings.Run.Seed, "test", which.Index, which.Kind, unseen);
            CrustExample? example = Process(station, quality);
            return example is null ? null : Score(Names.Word(which.Kind), which.Index, example, knowsVp);
        }

        ScoredStation?[] scored = run.Map("Scoring simulated stations", wanted, DrawAndScore);
        EvaluationReport alone = SimulatedReport([.. scored.OfType<ScoredStation>()], unseen);
        int lines = countOfEachKind / (TestLine.Length / 2);
        return lines == 0 ? alone : EvaluationReport.Join([alone, Lines(lines, unseen, quality)]);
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

    private EvaluationReport Lines(int count, SignalLibrary library, QualityModel? quality)
    {
        List<ScoredStation> stations = [];
        List<object?[]> steps = [];
        for (int number = 1; number <= count; number++)
        {
            TestLine line = TestLine.Draw(Settings.Run.Seed, number, library);
            var scored = ScoreLine(line, $"line {number}", quality);
            stations.AddRange(scored.Select(each => each.Station));
            int found = TestLine.FindStep([
                .. scored.Select(each => (each.Index, each.Station.Estimates[0].Crust.ThicknessKm)),
            ]);
            steps.Add([number, line.FirstBeyondStep + 1, found + 1]);
        }

        const string Title = "Simulated lines over a step of 12 km, with 5 km between stations and 6 noisy earthquakes";
        return new(
            [
                CrustScores.Summary("lines", Title, [new("lines", stations)]),
                new("line-steps", "The first station beyond the step", ["line", "true", "best"], steps),
                CrustScores.Details("line-stations", stations),
            ],
            []
        );
    }

    private List<(int Index, ScoredStation Station)> ScoreLine(TestLine line, string name, QualityModel? quality)
    {
        (int, LoneEstimates)? Estimate(int index)
        {
            SimulatedStation station = line.Stations[index];
            if (Process(station, quality) is not { } example)
                return null;
            StationInput input = new($"{name} {index}", example.Selected, Settings.Hk)
            {
                Position = station.Simulator.Position,
                Earthquakes = station.Earthquakes,
            };
            return (index, panel.Estimate(input));
        }

        (int, ScoredStation) Scored(int index, CrustEstimate[] estimates)
        {
            CrustTruth truth = line.Stations[index].Crust;
            return (index, new(name, $"{StationPrior.NameOf(index)}", truth.ThicknessKm, truth.Kappa, estimates));
        }

        var lone = run.Map([.. Enumerable.Range(0, line.Stations.Count)], Estimate)
            .OfType<(int Index, LoneEstimates Estimates)>()
            .ToList();
        return [.. lone.Select(each => each.Index).Zip(panel.Join(lone.ConvertAll(each => each.Estimates)), Scored)];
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
        var donors = panel.Models.SelectMany(named =>
            named.Model.File.Find<CrustData>(CrustData.Section)?.Donors ?? []
        );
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
        Settings.Quality.Model is QualitySettings.RulesModel or QualitySettings.SelfModel
            ? null
            : ModelCatalogue.LoadQuality(Settings.Quality.Model, null, device);

    /// <summary>From records to judged RFs, as in a survey. Null if no record is usable.</summary>
    private CrustExample? Process(SimulatedStation station, QualityModel? quality)
    {
        List<ReceiverFunction> rfs = [];
        List<ReceiverFunction> sharpest = [];
        foreach (var record in station.Records().Where(record => record.Noisy.Refusal(Settings.Records) is null))
        {
            Seismogram prepared = record.Noisy.Prepare(record.Ray, Settings.Records);
            ReceiverFunction rf = ReceiverFunction.Compute(
                prepared,
                record.Ray,
                Settings.Records,
                Settings.Deconvolution
            );
            rfs.Add(rf);
            sharpest.Add(
                rf with
                {
                    Radial = Sharpening.Radial(prepared, Settings.Records, Settings.Deconvolution) ?? rf.Radial,
                }
            );
        }

        return Judge(station.Crust, [.. rfs], quality) is { } judged ? judged with { Rfs = [.. sharpest] } : null;
    }

    private CrustExample? Judge(CrustTruth crust, ReceiverFunction[] rfs, QualityModel? quality)
    {
        if (quality is null || rfs.Length == 0)
            return TrainingStations.ByRules(crust, rfs, Settings.Rules);

        double[] scores = quality.Score(rfs);
        bool[] keep = Array.ConvertAll(scores, score => score >= Settings.Quality.Threshold);
        return CrustExample.AfterQualityControl(crust, rfs, keep, scores);
    }

    /// <summary>Only a station on the sea floor is given its elevation.</summary>
    private ScoredStation Score(string group, int index, CrustExample example, bool knowsVp)
    {
        CrustTruth truth = example.Truth;
        HkSettings hk = knowsVp ? Settings.Hk with { VpKmS = truth.VpKmS } : Settings.Hk;
        CrustSettings crust = knowsVp ? Settings.Crust with { VpErrorKmS = 0 } : Settings.Crust;
        StationInput input = new($"{group} {index}", example.Selected, hk)
        {
            Elevation = crust.UseElevation ? ElevationPrior.For(-1000 * truth.Model.WaterDepthKm, latitude: 0) : null,
        };
        CrustEstimate[] estimates = (panel with { Settings = Settings with { Crust = crust } }).Estimate(input).All;
        return new(group, $"{StationPrior.NameOf(index)}", truth.ThicknessKm, truth.Kappa, estimates);
    }
}
