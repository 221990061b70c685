using Moho.Experiments.Evaluation;
using Moho.Formats.EarthModels;
using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Denoising.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;
using Moho.Workflow.Training;

namespace Moho.Experiments.Denoising;

/// <summary>
/// <c>moho evaluate denoise</c>: virtual RFs and four baselines against the noise-free RFs, after each station's mean
/// is taken from all.
/// </summary>
internal sealed class DenoiseEvaluation(
    DenoiseExperiment experiment,
    MohoSettings settings,
    ComputeDevice device,
    RunContext run
)
{
    /// <summary>Marks the published network's results with the variation as the decoder gives it.</summary>
    public const string UnscaledSuffix = "-unscaled";

    /// <summary>Marks the stacks of the published network's input.</summary>
    public const string InputSuffix = "-input-stack";

    /// <summary>What a method makes of one component of a station's bins.</summary>
    private delegate BinTraces Estimate(RfComponent component);

    /// <summary>
    /// Where the sections are drawn, and where the published network keeps its checkpoints and its weights. Null for
    /// nowhere.
    /// </summary>
    public string? Folder { get; init; }

    /// <param name="models">As <c>denoise.model</c> takes them.</param>
    public EvaluationReport Run(IReadOnlyList<string> crusts, IReadOnlyList<string> models)
    {
        // Every name is looked up first, so that a wrong one is refused before any work is done.
        List<LayeredModel[]> layers = [.. crusts.Select(crust => experiment.Models(crust, settings.Run.Seed))];
        List<ModelFile?> files = [.. models.Select(ReadUnlessTrained)];

        List<MethodResult> results = [];
        List<(string Model, TrainingHistory History)> histories = [];
        foreach (var (path, underStations) in crusts.Zip(layers))
        {
            string crust = Path.GetFileNameWithoutExtension(path);
            ExperimentStation[] stations = Simulate(crust, underStations);
            foreach (var (name, given) in models.Zip(files))
            {
                ModelFile model = given ?? Train(name, crust, stations);
                string method = given is null ? name : Path.GetFileName(name);
                results.AddRange(ScoreModel(crust, method, stations, model));
                if (given is null)
                    histories.AddRange(Histories(crust, model));
            }

            results.AddRange(ScoreBaselines(crust, stations));
        }

        if (Folder is not null)
            DenoiseSections.Write(results, Folder);
        EvaluationReport scores = new(
            [DenoiseTables.Scores(results), DenoiseTables.Bins(results)],
            [.. DenoiseCharts.Of(results)]
        );
        return EvaluationReport.Join([scores, LearningCurves.Report(histories)]);
    }

    /// <summary>Null for the names that stand for training on the simulated stations.</summary>
    private static ModelFile? ReadUnlessTrained(string name) =>
        ModelCatalogue.Denoise.IsBuiltIn(name) ? null : ModelCatalogue.Denoise.Read(name, survey: null);

    /// <summary>Of each component of a published network. The default has none.</summary>
    private static IEnumerable<(string, TrainingHistory)> Histories(string crust, ModelFile model)
    {
        var histories = model.Find<Dictionary<RfComponent, TrainingHistory>>(PublishedTraining.HistoriesSection) ?? [];
        return histories.Select(history => ($"{crust} {Names.Word(history.Key)}", history.Value));
    }

    private static Estimate AsTheyAre(List<BinnedRf> bins) => component => BinTraces.Of(bins, component);

    private static Estimate FromStacks(ExperimentStation station, Func<BinTraces, BinTraces> method)
    {
        List<BinnedRf> stacks = station.Bins.ConvertAll(bin => bin.LinearStack());
        return component => method(BinTraces.Of(stacks, component));
    }

    private ExperimentStation[] Simulate(string crust, LayeredModel[] layers)
    {
        EarthModel earth = EarthModelFile.Load(settings.Events.EarthModel);
        ExperimentStation[] stations = run.Map($"Simulating {crust}", [.. layers.Index()], model =>
            experiment.Simulate(model.Item, model.Index, settings, earth)
        );
        if (stations.Any(station => station.Bins.Count == 0))
            throw new MohoException($"No direct P reaches a station over {crust} from these distances.");
        return stations;
    }

    private List<MethodResult> ScoreModel(string crust, string method, ExperimentStation[] stations, ModelFile model)
    {
        List<MethodResult> ScoreWith(Denoiser denoiser, string name) =>
            Score(crust, name, stations, station => AsTheyAre(denoiser.Virtual(station.Bins)));

        if (model.Find<Adaptation>(Adaptation.Section) is { } adaptation)
            run.Log.Note($"{crust}: {SurveyTraining.Describe(adaptation)}");
        using var denoiser = Denoiser.Of(model, device);
        List<MethodResult> results = ScoreWith(denoiser, method);
        if (denoiser is PublishedDenoiser published)
        {
            using PublishedDenoiser unscaled = published.Unscaled();
            results.AddRange(ScoreWith(unscaled, method + UnscaledSuffix));
            results.AddRange(
                Score(crust, method + InputSuffix, stations, station => AsTheyAre(published.InputStacks(station.Bins)))
            );
        }

        return results;
    }

    private ModelFile Train(string name, string crust, ExperimentStation[] stations)
    {
        static TrainingStation ForTraining(ExperimentStation station) =>
            new(station.Name, [.. station.Bins.Select(bin => bin.Rfs.Count)], () => station.Bins);

        bool isSaved = Folder is not null && name == DenoiseSettings.PublishedModel;
        string? path = isSaved ? Path.Combine(Folder!, $"{crust}-{name}{ModelFile.Extension}") : null;
        MohoSettings withModel = settings with { Denoise = settings.Denoise with { Model = name } };
        SurveyTraining training = new(stations.Select(ForTraining), withModel)
        {
            CheckpointPath = path is null ? null : path + ".checkpoint",
        };
        ModelFile model = training.Train(run, device)
            ?? throw new MohoException($"Too few RFs to train the published network on: {training.Shortage}.");
        if (path is not null)
            model.Write(path);
        return model;
    }

    private List<MethodResult> ScoreBaselines(string crust, ExperimentStation[] stations)
    {
        Estimate PhaseWeighted(ExperimentStation station) =>
            AsTheyAre(station.Bins.ConvertAll(bin => bin.PhaseWeightedStack(settings.Bins.PhasePower)));
        List<MethodResult> OfStacks(string name, Func<BinTraces, BinTraces> method) =>
            Score(crust, name, stations, station => FromStacks(station, method));
        return
        [
            .. OfStacks(DenoiseBaselines.Linear, stacks => stacks),
            .. Score(crust, DenoiseBaselines.PhaseWeighted, stations, PhaseWeighted),
            .. OfStacks(DenoiseBaselines.Harmonic, DenoiseBaselines.FitHarmonics),
            .. OfStacks(DenoiseBaselines.StationMean, stacks => stacks.Mean()),
        ];
    }

    private List<MethodResult> Score(
        string crust,
        string method,
        ExperimentStation[] stations,
        Func<ExperimentStation, Estimate> apply
    )
    {
        List<MethodResult> AtStation(ExperimentStation station)
        {
            Estimate estimate = apply(station);
            List<MethodResult> results = [];
            foreach (RfComponent component in Enum.GetValues<RfComponent>())
            {
                BinTraces traces = estimate(component);
                if (traces.Traces.Count > 0)
                {
                    results.Add(
                        new(crust, component, method, station.Name, traces, BinTraces.Of(station.Truth, component))
                    );
                }
            }

            return results;
        }

        return [.. run.Map(stations, AtStation).SelectMany(results => results)];
    }
}
