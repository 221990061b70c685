using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;

namespace Moho.Experiments.HKappa;

/// <summary>Everything that <c>train hk</c> and <c>evaluate hk</c> are told about training.</summary>
/// <param name="Records">Real records, which lend their wavelets and noise to the simulated stations.</param>
/// <param name="Stations">How many to simulate. Null is the network's default.</param>
internal sealed record CrustJob(
    MohoSettings Settings,
    IReadOnlyList<string> Records,
    int? Stations,
    NetworkSize Size,
    string? CacheFolder,
    ComputeDevice Device
)
{
    public const int StacksStations = 36000;
    public const int PublishedStations = 12000;

    private const string RecipeSection = "training";

    /// <summary>Leaves out the pretraining of the paper's compact networks.</summary>
    public bool FromScratch { get; init; }

    /// <summary>The user's changes to a network's own recipe.</summary>
    private Func<Recipe, Recipe> Adjust { get; init; } = recipe => recipe;

    public static SignalLibrary SignalLibraryOf(IReadOnlyList<string> records, RunContext run) =>
        records.Count == 0 ? SignalLibrary.Empty : RealRecords.Read(records, new(), run).SignalLibrary;

    /// <param name="assignment">Of a key of the recipe, under <c>training</c>, or of <c>moho.toml</c>.</param>
    public CrustJob Set(string assignment)
    {
        string[] sides = assignment.Split('=', 2);
        string path = sides[0];
        string[] sectionAndName = path.Trim().Split('.');
        bool isOfRecipe = sides.Length == 2 && sectionAndName.Length == 2 && sectionAndName[0] == RecipeSection;
        if (!isOfRecipe)
            return this with { Settings = Settings.Set(assignment) };

        SettingKey[] keys = [.. SettingKey.Of(typeof(Recipe))];
        SettingKey? key = Array.Find(keys, key => key.Matches(sectionAndName[1]));
        if (key is null)
        {
            string names = string.Join(", ", keys.Select(key => key.Name));
            throw new UsageException($"There is no setting {path}. {RecipeSection} has {names}.");
        }

        object value = key.Parse(sides[1], path);
        return this with { Adjust = recipe => key.With(Adjust(recipe), value) };
    }

    /// <summary>Trains one model for each architecture, on the same stations.</summary>
    /// <param name="initial">
    /// For Moho's network a model to fine-tune, and for the paper's the weights of a backbone.
    /// </param>
    /// <param name="checkpointPrefix">Null keeps no checkpoints. They are deleted when all models are made.</param>
    /// <param name="deliver">Gets each model with the validation stations.</param>
    public void Train(
        IReadOnlyList<CrustArchitecture> architectures,
        string? initial,
        string? checkpointPrefix,
        RunContext run,
        Action<ModelFile, CrustExample[]> deliver
    )
    {
        TorchRuntime.Require(Device);
        ModelFile? start = initial is null ? null : ReadFirstWeights(initial, architectures[0]);
        SignalLibrary library = SignalLibraryOf(Records, run);
        var (stations, defaultStations) =
            architectures[0].Network == CrustNetwork.Stacks
                ? (TrainingStations.InTheField, StacksStations)
                : (TrainingStations.OnLand, PublishedStations);
        CrustData data = new(Settings.Run.Seed, Stations ?? defaultStations, CrustData.DonorsOf(library));
        run.Log.Note($"Simulating {Names.Count(data.Stations, "station")} to train on.");
        CrustTrainingSet set = data.Simulate(stations, library, CacheFolder, run);

        // What the first model learnt from is in these weights too.
        string[] earlierDonors = start?.Find<CrustData>(CrustData.Section)?.Donors ?? [];
        CrustData recorded = data with { Donors = [.. data.Donors.Union(earlierDonors)] };

        List<string> checkpoints = [];
        TrainingRun RunFor(string part)
        {
            string? checkpoint = checkpointPrefix is null ? null : $"{checkpointPrefix}.{part}.checkpoint";
            if (checkpoint is not null)
                checkpoints.Add(checkpoint);
            return StartRun(part, checkpoint, run);
        }

        using PublishedTraining published = new(set, Size, Adjust, RunFor) { FromScratch = FromScratch };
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

    private static ModelFile ReadFirstWeights(string initial, CrustArchitecture architecture) =>
        architecture.Network == CrustNetwork.Stacks ? ReadTunable(initial) : ReadBackbone(initial, architecture);

    private static ModelFile ReadTunable(string name)
    {
        using CrustModel model = ModelCatalogue.LoadCrust(name, null, ComputeDevice.Cpu);
        if (model is StackModel)
            return model.File;
        string network = Names.Word(model.Architecture.Network);
        throw new UsageException($"--init {name} is a {network} model, and only a stacks model can be fine-tuned.");
    }

    /// <summary>
    /// Tries the weights on the network at once, so that a wrong file fails before any station is simulated.
    /// </summary>
    private static ModelFile ReadBackbone(string path, CrustArchitecture architecture)
    {
        byte[] bytes = ModelFile.ReadBytes(path);
        bool isOnnx = path.EndsWith(CntkResNet.Extension, StringComparison.OrdinalIgnoreCase);
        var tensors = isOnnx ? CntkResNet.Read(bytes, path) : SafeTensors.Parse(bytes, path).Tensors;
        ModelFile file = new("", tensors) { Source = path };
        TorchRuntime.Start(ComputeDevice.Cpu, threads: 1);
        ImageShape shape = ImageShape.For(architecture);
        using var trial = Initialisation.Build(
            () => new ImageRegressor(architecture, shape),
            Initialiser.Torch,
            seed: 0
        );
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

    private TrainingRun StartRun(string part, string? checkpoint, RunContext run)
    {
        if (File.Exists(checkpoint))
            run.Log.Note($"Resuming from {checkpoint}.");

        void Report(Epoch epoch, int mostEpochs) =>
            run.Log.Note(
                $"{part}: epoch {epoch.Number} of {mostEpochs}, loss {epoch.TrainingLoss:0.0000} in training "
                    + $"and {epoch.ValidationLoss:0.0000} in validation, score {epoch.ValidationScore:0.000}"
            );

        return new(Settings.Run.Seed, run.Threads)
        {
            Device = Device,
            CheckpointPath = checkpoint,
            Progress = Report,
            Cancellation = run.Cancellation,
        };
    }
}
