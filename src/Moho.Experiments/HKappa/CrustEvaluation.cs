using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Formats.Text;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Experiments.HKappa;

/// <summary>Scores what <c>moho hk</c> gives with one model, beside other models and a constant guess.</summary>
/// <param name="model">Gives the rows hk-vit and best.</param>
internal sealed class CrustEvaluation(
    MohoSettings settings,
    CrustModel model,
    IReadOnlyList<(string Name, CrustModel Model)> others,
    RunContext run
)
{
    private static readonly CrustEstimate Constant = new(
        "constant",
        new(40, 6.3, 1.75),
        double.NaN,
        double.NaN,
        0,
        CrustWarning.None
    );

    private IEnumerable<(string Name, CrustModel Model)> Models => others.Prepend((CrustModel.Method, model));

    /// <summary>Stations that go through the settings' processing and quality control.</summary>
    /// <param name="knowsVp">Gives each station its true Vp, and no error for it, in place of the settings'.</param>
    public EvaluationReport Simulated(int countOfEachKind, SignalLibrary harvest, bool knowsVp, ComputeDevice device)
    {
        // A wavelet is the earthquake's, so the same earthquake at another station is no new one.
        HashSet<string> seen =
        [
            .. Models
                .SelectMany(entry => entry.Model.File.Find<CrustData>(CrustData.Section)?.Donors ?? [])
                .SelectMany(donor => donor.Split(' ')),
        ];
        SignalLibrary unseen = harvest.Where(
            (station, time) => !seen.Contains($"{station}") && !seen.Contains($"{time}")
        );
        if (unseen.Noise.Count + unseen.Wavelets.Count < harvest.Noise.Count + harvest.Wavelets.Count)
        {
            run.Log.Warn(
                $"Records of stations or earthquakes that a model was trained with are left out. {Names.Count(unseen.Wavelets.Count, "wavelet")} and {Names.Count(unseen.Noise.Count, "noise window")} remain."
            );
        }

        using QualityModel? quality = settings.Quality.Model is QualitySettings.RulesModel or QualitySettings.SelfModel
            ? null
            : NamedModels.Load(settings.Quality.Model, null, device).Model;
        Processing processing = new(settings.Records, settings.Deconvolution);
        var wanted = Enum.GetValues<StationKind>()
            .SelectMany(_ => Enumerable.Range(0, countOfEachKind), (kind, index) => (Kind: kind, Index: index))
            .ToList();
        ScoredStation[] stations =
        [
            .. run.Map("Scoring simulated stations", wanted, item =>
                {
                    SimulatedStation station = TestStations.Draw(
                        settings.Run.Seed,
                        "test",
                        item.Index,
                        item.Kind,
                        unseen
                    );
                    ReceiverFunction[] rfs =
                    [
                        .. station
                            .Records()
                            .Where(record => record.Noisy.Refusal(settings.Records) is null)
                            .Select(record => processing.Apply(record.Noisy, record.Ray)),
                    ];
                    CrustExample? example = quality?.Score(rfs) is [_, ..] scores
                        ? CrustExample.Judged(
                            station.Crust,
                            rfs,
                            Array.ConvertAll(scores, score => score >= settings.Quality.Threshold),
                            scores
                        )
                        : TrainingStations.ByRules(station.Crust, rfs, settings.Rules);
                    return example is null ? null : Score(Names.Word(item.Kind), item.Index, example, knowsVp);
                })
                .OfType<ScoredStation>(),
        ];

        ScoredStation[] main = Array.FindAll(stations, station =>
            TestStations.Main.Any(kind => Names.Word(kind) == station.Group)
        );
        string sources = unseen.Wavelets.Count > 0 ? "real" : "generated",
            noise = unseen.Noise.Count > 0 ? "real" : "generated";
        var groups = stations
            .GroupBy(station => station.Group, (group, members) => (group, (IReadOnlyList<ScoredStation>)[.. members]))
            .Prepend(("main", main));
        return new(
            [
                CrustScores.Summary(
                    "simulated",
                    $"Simulated stations with {sources} wavelets and {noise} noise (main is plain, sparse and sediment together)",
                    groups
                ),
                CrustScores.Details("simulated-stations", stations),
            ],
            [CrustScores.Chart("simulated", "Plain, sparse and sediment stations", main)]
        );
    }

    /// <summary>A survey's stations, each with its own settings, against a table of station, published_h_km and perhaps published_kappa.</summary>
    public EvaluationReport Real(Survey survey, IReadOnlyDictionary<string, (double HKm, double? Kappa)> published)
    {
        ScoredStation[] stations =
        [
            .. survey
                .EachStation("Scoring real stations", run, store =>
                    published.TryGetValue($"{store.Station}", out var crust)
                    && CrustStage.Input(store, settings.Crust) is [_, ..] rfs
                        ? new ScoredStation(
                            Path.GetFileName(survey.Folder),
                            $"{store.Station}",
                            crust.HKm,
                            crust.Kappa,
                            Estimate(rfs, settings.HkFor(store.Station), settings.Crust, $"{store.Station}")
                        )
                        : null
                )
                .OfType<ScoredStation>(),
        ];
        return stations.Length == 0
            ? throw new MohoException(
                $"No station of {survey.Folder} has both RFs and a published crust. Stations are named NET.STA."
            )
            : new(
                [
                    CrustScores.Summary(
                        "real",
                        "Real stations, against published values",
                        [(stations[0].Group, stations)]
                    ),
                    CrustScores.Details("real-stations", stations),
                ],
                [CrustScores.Chart("real", "Real stations, against published H", stations)]
            );
    }

    /// <summary>The stations on which the rule for best is chosen, with the rules that it was chosen over.</summary>
    public ResultTable Validation(IReadOnlyList<CrustExample> examples)
    {
        ScoredStation[] stations = run.Map("Scoring validation stations", [.. examples.Index()], item =>
            Score("validation", item.Index, item.Item, knowsVp: false)
        );
        return CrustScores.Summary(
            "validation",
            "Validation stations, with other rules for best",
            [
                (
                    "validation",
                    Array.ConvertAll(stations, s => s with { Estimates = [.. s.Estimates, .. Rivals(s.Estimates)] })
                ),
            ]
        );
    }

    /// <summary>Each network's size, and the denoiser's score.</summary>
    public EvaluationReport Networks()
    {
        static TrainedPart[] Parts(CrustModel model) => model.File.Find<TrainedPart[]>(TrainedPart.Section) ?? [];
        ResultTable table = new(
            "networks",
            "Networks",
            ["method", "network", "size", "parameters", "training_stations", "noisy_psnr_db", "denoised_psnr_db"],
            [
                .. from entry in Models
                let psnr = entry.Model.File.Find<DenoiserScores>(DenoiserScores.Section)
                select (object?[])
                    [
                        entry.Name,
                        Names.Word(entry.Model.Architecture.Network),
                        Names.Word(entry.Model.Architecture.Size),
                        Parts(entry.Model).Sum(part => part.Parameters),
                        entry.Model.File.Find<CrustData>(CrustData.Section)?.Stations,
                        psnr?.NoisyPsnr,
                        psnr?.DenoisedPsnr,
                    ],
            ]
        );
        return EvaluationReport.Join([
            new([table], []),
            LearningCurves.Report([
                .. Models.SelectMany(
                    entry => Parts(entry.Model),
                    (entry, part) => ($"{entry.Name} {part.Name}", part.History)
                ),
            ]),
        ]);
    }

    public static Dictionary<string, (double HKm, double? Kappa)> ReadPublished(string path)
    {
        string[] thickness = ["published_h_km", "h_km"];
        Table table = (
            File.Exists(path)
                ? Table.Find(TextFile.Read(path), header => header.Has("station") && header.Has(thickness))
                : throw new UsageException($"{path}: there is no such file.")
        )
            ?? throw new UsageException(
                $"{path} is no table of published crusts. It needs the columns station and published_h_km, and may have published_kappa."
            );
        var (rows, problems) = table.Read(row =>
            (
                Station: row["station"].Code,
                HKm: row[thickness].Number(),
                Kappa: row["published_kappa", "kappa"].Number()
            )
        );
        return problems.Count > 0
            ? throw new UsageException($"{path}: {problems[0]}")
            : rows.Where(row => row.HKm > 0)
                .DistinctBy(row => row.Station, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(
                    row => row.Station,
                    row => (row.HKm!.Value, row.Kappa > 0 ? row.Kappa : null),
                    StringComparer.OrdinalIgnoreCase
                );
    }

    private static IEnumerable<CrustEstimate> Rivals(CrustEstimate[] estimates)
    {
        if (
            Array.Find(estimates, e => e.Method == CrustModel.Method) is not { } network
            || Array.Find(estimates, e => e.Method == HkStack.Linear) is not { } stack
        )
        {
            yield break;
        }
        bool agree = BestEstimate.Distance(network, stack) <= 1;
        Seismology.Stacking.Crust mean = new(
            (network.Crust.ThicknessKm + stack.Crust.ThicknessKm) / 2,
            network.Crust.Vp,
            (network.Crust.Kappa + stack.Crust.Kappa) / 2
        );
        yield return (agree ? stack : network) with
        {
            Method = "stack where they agree",
        };
        yield return (agree ? network with { Crust = mean } : network) with
        {
            Method = "mean where they agree",
        };
        yield return (stack.HErrorKm < network.HErrorKm ? stack : network) with
        {
            Method = "the smaller error",
        };
    }

    private ScoredStation Score(string group, int index, CrustExample example, bool knowsVp) =>
        new(
            group,
            $"{StationPrior.NameOf(index)}",
            example.Truth.ThicknessKm,
            example.Truth.Kappa,
            Estimate(
                example.Selected,
                knowsVp ? settings.Hk with { VpKmS = example.Truth.VpKmS } : settings.Hk,
                knowsVp ? settings.Crust with { VpErrorKmS = 0 } : settings.Crust,
                $"{group} {index}"
            )
        );

    private CrustEstimate[] Estimate(ReceiverFunction[] rfs, HkSettings hk, CrustSettings crust, string station) =>
        [
            .. new CrustEstimator(crust, crust.UsesNetwork ? model : null).Estimate(
                rfs,
                hk,
                new SeededRandom(settings.Run.Seed).Split(station)
            ),
            .. others.Select(other => other.Model.Estimate(rfs, hk, crust.VpErrorKmS) with { Method = other.Name }),
            Constant,
        ];
}
