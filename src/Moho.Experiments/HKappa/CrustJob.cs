using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;

namespace Moho.Experiments.HKappa;

/// <summary>Everything that <c>train hk</c> and <c>evaluate hk</c> are told about training.</summary>
/// <param name="Records">Real records, which lend their wavelets and noise to the simulated stations.</param>
internal sealed record CrustJob(
    MohoSettings Settings,
    IReadOnlyList<string> Records,
    int? Stations,
    NetworkSize Size,
    string? CacheFolder,
    ComputeDevice Device
)
{
    public const int StacksStations = 24000,
        PublishedStations = 4000;

    private const string RecipeSection = "training";

    private Func<Recipe, Recipe> Adjust { get; init; } = recipe => recipe;

    /// <param name="assignment">Of a key of the recipe, under <c>training</c>, or of <c>moho.toml</c>.</param>
    public CrustJob Set(string assignment)
    {
        if (
            assignment.Split('=', 2) is not [var path, var text]
            || path.Trim().Split('.') is not [RecipeSection, var name]
        )
        {
            return this with { Settings = Settings.Set(assignment) };
        }
        SettingKey[] keys = [.. SettingKey.Of(typeof(Recipe))];
        SettingKey key = Array.Find(keys, key => key.Matches(name))
            ?? throw new UsageException(
                $"There is no setting {path}. {RecipeSection} has {string.Join(", ", keys.Select(key => key.Name))}."
            );
        object value = key.Parse(text, path);
        return this with { Adjust = recipe => key.With(Adjust(recipe), value) };
    }

    public static SignalLibrary SignalLibraryOf(IReadOnlyList<string> records, RunContext run) =>
        records.Count == 0 ? SignalLibrary.Empty : RealRecords.Read(records, new(), run).SignalLibrary;

    /// <summary>Trains one model for each architecture, on the same stations.</summary>
    /// <param name="initial">For Moho's network a model to fine-tune, and for the paper's a safetensors file of torchvision weights.</param>
    /// <param name="checkpointPrefix">Null keeps no checkpoints.</param>
    /// <param name="deliver">Gets each model with the validation stations. Its checkpoints are deleted afterwards.</param>
    public void Train(
        IReadOnlyList<CrustArchitecture> architectures,
        string? initial,
        string? checkpointPrefix,
        RunContext run,
        Action<ModelFile, CrustExample[]> deliver
    )
    {
        TorchRuntime.Require(Device);
        bool isOwn = architectures[0].Network == CrustNetwork.Stacks;
        ModelFile? start =
            initial is null ? null
            : isOwn ? Tunable(initial)
            : Torchvision(initial, architectures[0]);
        SignalLibrary harvest = SignalLibraryOf(Records, run);
        CrustData data = new(
            Settings.Run.Seed,
            Stations ?? (isOwn ? StacksStations : PublishedStations),
            CrustData.DonorsOf(harvest)
        );
        run.Log.Note($"Simulating {Names.Count(data.Stations, "station")} to train on.");
        CrustTrainingSet set = data.Simulate(harvest, CacheFolder, run);

        List<string> checkpoints = [];
        TrainingRun RunFor(string part)
        {
            string? checkpoint = checkpointPrefix is null ? null : $"{checkpointPrefix}.{part}.checkpoint";
            if (File.Exists(checkpoint))
                run.Log.Note($"Resuming from {checkpoint}.");
            checkpoints.AddRange(checkpoint is null ? [] : [checkpoint]);
            void Report(Epoch epoch, int most) =>
                run.Log.Note(
                    $"{part}: epoch {epoch.Number} of {most}, loss {epoch.TrainingLoss:0.0000} in training and {epoch.ValidationLoss:0.0000} in validation, score {epoch.ValidationScore:0.000}"
                );
            return new(Settings.Run.Seed, run.Threads)
            {
                Device = Device,
                CheckpointPath = checkpoint,
                Progress = Report,
                Cancellation = run.Cancellation,
            };
        }

        // What the first model learnt from is in these weights too.
        CrustData recorded = data with
        {
            Donors = [.. data.Donors.Union(start?.Find<CrustData>(CrustData.Section)?.Donors ?? [])],
        };
        using PublishedTraining published = new(set, Size, Adjust, RunFor);
        foreach (var (network, _, denoises) in architectures)
        {
            ModelFile file =
                network == CrustNetwork.Stacks
                    ? StackTraining.Train(set, Adjust(StackTraining.Recipe), RunFor(Names.Word(network)), start)
                    : published.Train(network, denoises, start);
            deliver(file.With(CrustData.Section, recorded), set.Validation);
        }

        checkpoints.ForEach(File.Delete);
    }

    private static ModelFile Tunable(string name)
    {
        using CrustModel model = CrustEstimator.Load(name, null, ComputeDevice.Cpu);
        return model is StackModel
            ? model.File
            : throw new UsageException(
                $"--init {name} is a {Names.Word(model.Architecture.Network)} model, and only a stacks model can be fine-tuned."
            );
    }

    /// <summary>Tries the weights on the network at once, so that a wrong file fails before any station is simulated.</summary>
    private static ModelFile Torchvision(string path, CrustArchitecture architecture)
    {
        ModelFile file = new ModelFile("", SafeTensors.Parse(ModelFile.ReadBytes(path), path).Tensors) with
        {
            Source = path,
        };
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using ImageRegressor trial = Initialisation.Build(() => new ImageRegressor(architecture), Initialiser.Torch, 0);
        try
        {
            trial.Adopt(file);
            return file;
        }
        catch (MohoException exception)
        {
            throw new UsageException(
                $"{exception.Message} --init takes torchvision's weights for the same --network, with --size full.",
                exception
            );
        }
    }
}
