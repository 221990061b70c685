using System.Numerics.Tensors;
using Moho.Experiments.Evaluation;
using Moho.Formats.EarthModels;
using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Training;

namespace Moho.Experiments.Denoising;

/// <summary><c>moho evaluate denoise</c>: virtual RFs and four baselines against the noise-free RFs, after each station's mean is taken from all.</summary>
internal sealed class DenoiseEvaluation(
    DenoiseExperiment experiment,
    MohoSettings settings,
    ComputeDevice device,
    RunContext run
)
{
    public const string Linear = "linear-stack",
        PhaseWeighted = "phase-weighted-stack",
        Harmonic = "harmonic-fit",
        StationMean = "station-mean";

    /// <summary>Polarity is compared where the true variation is at least this share of its peak at the station.</summary>
    private const double StrongShare = 0.3;

    /// <param name="models">As <c>denoise.model</c> takes them.</param>
    public EvaluationReport Run(IReadOnlyList<string> crusts, IReadOnlyList<string> models)
    {
        var layers = crusts
            .Select(crust =>
                (Name: Path.GetFileNameWithoutExtension(crust), Models: experiment.Models(crust, settings.Run.Seed))
            )
            .ToList();
        var files = models.Select(model => (Name: model, File: DenoiseModels.Given(model, null))).ToList();
        List<Result> results = [.. layers.SelectMany(crust => Score(crust.Name, crust.Models, files))];
        return new(
            [
                new(
                    "scores",
                    $"Against the noise-free RFs from {BinTraces.FromS} to 30 s, as shares of the linear stack's figure (simulation)",
                    [
                        "crust",
                        "component",
                        "method",
                        "mse",
                        "worst_station_mse",
                        "mse_with_mean",
                        "energy",
                        "variation",
                        "right_polarity",
                    ],
                    [.. results.GroupBy(result => (result.Crust, result.Component)).SelectMany(Summary)]
                ),
                new(
                    "bins",
                    null,
                    [
                        "crust",
                        "component",
                        "method",
                        "station",
                        "back_azimuth_deg",
                        "distance_deg",
                        "mse_ppm",
                        "mse_over_linear_stack",
                    ],
                    [.. results.GroupBy(result => (result.Crust, result.Component, result.Station)).SelectMany(BinRows)]
                ),
            ],
            [.. results.GroupBy(result => (result.Crust, result.Component)).SelectMany(Charts)]
        );
    }

    private static double MeanSquare(float[] trace) => TensorPrimitives.SumOfSquares<float>(trace) / trace.Length;

    private static IEnumerable<object?[]> Summary(IEnumerable<Result> results)
    {
        Dictionary<string, Result> linear = results
            .Where(result => result.Method == Linear)
            .ToDictionary(result => result.Station);
        return results
            .GroupBy(result => result.Method)
            .Select(own =>
            {
                double Share(Func<Result, BinTraces> measure) =>
                    own.Sum(result => measure(result).MeanSquare)
                    / own.Sum(result => measure(linear[result.Station]).MeanSquare);
                bool[] polarities = [.. own.SelectMany(Polarities)];
                return (object?[])
                    [
                        own.First().Crust,
                        Names.Word(own.First().Component),
                        own.Key,
                        Share(result => result.Error),
                        own.Max(result => result.Error.MeanSquare / linear[result.Station].Error.MeanSquare),
                        Share(result => result.Estimate.Less(result.Truth)),
                        Share(result => result.Estimate),
                        Share(result => result.Estimate.Variation()),
                        polarities.Length == 0 || own.Key == StationMean
                            ? null
                            : polarities.Count(right => right) / (double)polarities.Length,
                    ];
            });
    }

    private static IEnumerable<bool> Polarities(Result result)
    {
        BinTraces truth = result.Truth.Variation(),
            estimate = result.Estimate.Variation();
        double strong = Math.Max(
            1e-3,
            StrongShare * truth.Traces.Values.Max(trace => Math.Abs(TensorPrimitives.MaxMagnitude<float>(trace)))
        );
        return truth
            .Traces.SelectMany(entry => entry.Value.Zip(estimate.Traces[entry.Key]))
            .Where(pair => Math.Abs(pair.First) >= strong)
            .Select(pair => pair.First * pair.Second > 0);
    }

    private static IEnumerable<object?[]> BinRows(IEnumerable<Result> station) =>
        from result in station
        let linear = station.First(other => other.Method == Linear).Error
        from bin in result.Error.Traces
        select (object?[])
            [
                result.Crust,
                Names.Word(result.Component),
                result.Method,
                result.Station,
                bin.Key.BackAzimuthDeg,
                bin.Key.DistanceDeg,
                1e6 * MeanSquare(bin.Value),
                MeanSquare(bin.Value) / MeanSquare(linear.Traces[bin.Key]),
            ];

    /// <summary>For the first station's nearest ring of bins, as in the paper's figures 4 to 7.</summary>
    private static IEnumerable<Chart> Charts(IEnumerable<Result> all)
    {
        Result[] results = [.. all.Where(result => result.Station == all.First().Station)];
        Bin[] ring = [.. results[0].Truth.Traces.Keys.GroupBy(bin => bin.DistanceDeg).MinBy(bins => bins.Key)!];
        string name = $"{results[0].Crust}-{Names.Word(results[0].Component)}",
            title = $"{results[0].Crust}, {Names.Word(results[0].Component)}, {ring[0].DistanceDeg:0}°";
        Series Over(string label, BinTraces traces, Func<float[], double> value) =>
            new(label, [.. ring.Select(bin => bin.BackAzimuthDeg)], [.. ring.Select(bin => value(traces.Traces[bin]))]);
        yield return new LineChart(
            $"{name}-error",
            $"Error ({title})",
            "Back-azimuth (°)",
            "log10 of mean squared error",
            [
                .. results.Select(result =>
                    Over(result.Method, result.Error, trace => Math.Log10(Math.Max(MeanSquare(trace), 1e-12)))
                ),
            ]
        );

        BinTraces truth = results[0].Truth.Variation();
        int strongest = Enumerable
            .Range(0, BinTraces.Samples)
            .MaxBy(t => ring.Sum(bin => Math.Pow(truth.Traces[bin][t], 2)));
        yield return new LineChart(
            $"{name}-amplitude",
            $"At {BinTraces.FromS + strongest * BinTraces.IntervalS:0.0} s, where it varies most ({title})",
            "Back-azimuth (°)",
            "Amplitude less the station's mean",
            [
                Over("noise-free", truth, trace => trace[strongest]),
                .. results
                    .Where(result => result.Method != StationMean)
                    .Select(result => Over(result.Method, result.Estimate.Variation(), trace => trace[strongest])),
            ]
        );
    }

    private List<Result> Score(string crust, LayeredModel[] layers, IEnumerable<(string Name, ModelFile? File)> models)
    {
        EarthModel earth = EarthModelFile.Load(settings.Events.EarthModel);
        ExperimentStation[] stations = run.Map($"Simulating {crust}", [.. layers.Index()], model =>
            experiment.Simulate(model.Item, model.Index, settings, earth)
        );
        if (stations.Any(station => station.Bins.Count == 0))
            throw new MohoException($"No direct P reaches a station over {crust} from these distances.");
        IEnumerable<Result> Results(
            string method,
            Func<ExperimentStation, IEnumerable<BinnedRf>> estimate,
            Func<BinTraces, BinTraces>? then = null
        ) =>
            run.Map(stations, station =>
                {
                    List<BinnedRf> bins = [.. estimate(station)];
                    return (
                        from component in Enum.GetValues<RfComponent>()
                        let traces = BinTraces.Of(bins, component)
                        where traces.Traces.Count > 0
                        select new Result(
                            crust,
                            component,
                            method,
                            station.Name,
                            then?.Invoke(traces) ?? traces,
                            BinTraces.Of(station.Truth, component)
                        )
                    ).ToList();
                })
                .SelectMany(results => results);

        List<Result> results = [];
        foreach (var (name, given) in models)
        {
            SurveyTraining training = new(
                stations.Select(station => new TrainingStation(
                    station.Name,
                    [.. station.Bins.Select(bin => bin.Rfs.Count)],
                    "",
                    () => station.Bins
                )),
                settings with
                {
                    Denoise = settings.Denoise with { Model = name },
                }
            );
            using Denoiser denoiser = Denoiser.Of(
                given
                    ?? training.Train(run, device)
                    ?? throw new MohoException($"Too few RFs to train the published network on: {training.Shortage}."),
                device
            );
            if (denoiser.File.Find<Adaptation>(Adaptation.Section) is { } adaptation)
                run.Log.Note($"{crust}: {DenoiseModels.Describe(adaptation)}");
            results.AddRange(
                Results(given is null ? name : Path.GetFileName(name), station => denoiser.Virtual(station.Bins))
            );
        }

        static IEnumerable<BinnedRf> Stacks(ExperimentStation station) => station.Bins.Select(bin => bin.LinearStack());
        return
        [
            .. results,
            .. Results(Linear, Stacks),
            .. Results(PhaseWeighted, station =>
                station.Bins.Select(bin => bin.PhaseWeightedStack(settings.Bins.PhasePower))
            ),
            .. Results(Harmonic, Stacks, HarmonicFit.Of),
            .. Results(StationMean, Stacks, stacks => stacks.Mean()),
        ];
    }

    private sealed record Result(
        string Crust,
        RfComponent Component,
        string Method,
        string Station,
        BinTraces Estimate,
        BinTraces Truth
    )
    {
        public BinTraces Error { get; } = Estimate.Less(Truth).Variation();
    }
}
