using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Training;

namespace Moho.Experiments.Quality;

/// <summary>Everything that <c>train</c>, <c>evaluate</c> and <c>sweep</c> are told about quality control.</summary>
/// <param name="Settings">
/// For the seed, the threshold, the rules, and the processing of records that are spoiled or simulated.
/// </param>
internal sealed record QualityJob(DataSettings Data, QualityRecipe Recipe, MohoSettings Settings)
{
    private const string DataSection = "data";

    public ComputeDevice Device { get; init; } = ComputeDevice.Cpu;

    /// <summary>The model to fine-tune.</summary>
    public QualityModel? Initial { get; init; }

    /// <summary>Whether the trained weights are rounded to 16 bits.</summary>
    public bool HalfPrecision { get; init; }

    /// <summary>Starts from that model's weights, and so takes its layers and input.</summary>
    public QualityJob From(QualityModel initial) =>
        this with
        {
            Initial = initial,
            Recipe = QualityRecipe.ForTuning(initial.Architecture, initial.Preparation),
        };

    /// <param name="assignment"><c>section.key=value</c>.</param>
    public QualityJob Set(string assignment)
    {
        if (assignment.Split('=', 2) is [var path, var value])
            return Set(path, value);

        // The settings have the message for what is no assignment.
        return this with
        {
            Settings = Settings.Set(assignment),
        };
    }

    /// <param name="path"><c>section.key</c>, of the data, the recipe or <c>moho.toml</c>.</param>
    public QualityJob Set(string path, object value)
    {
        if (path.Split('.') is [var sectionName, var keyName])
        {
            if (sectionName.Trim().Equals(DataSection, StringComparison.OrdinalIgnoreCase))
                return this with { Data = Changed(Data, sectionName, keyName, value) };
            SettingKey? section = SettingKey.Of(typeof(QualityRecipe)).FirstOrDefault(key => key.Matches(sectionName));
            if (section is not null)
            {
                object changed = Changed(section.Get(Recipe)!, sectionName, keyName, value);
                return this with { Recipe = section.With(Recipe, changed) };
            }
        }

        // A key of the recipe under a wrong or missing section would otherwise be matched against moho.toml alone.
        string? meant = RecipePathOf(keyName: path.Split('.')[^1]);
        try
        {
            return this with { Settings = Settings.Set(path, value) };
        }
        catch (UsageException) when (meant is not null)
        {
            throw new UsageException($"There is no setting {path}. Did you mean {meant}?");
        }
    }

    /// <summary>Fails on a wrong network or a missing device now, rather than after the data have been made.</summary>
    public QualityJob Validated()
    {
        if (Recipe.Architecture.Misfit(Recipe.Preparation) is { } misfit)
            throw new UsageException($"The network cannot be built: {misfit}.");
        if (Initial is not null && !HasLayersOf(Initial))
        {
            throw new UsageException(
                "Fine-tuning keeps the first model's architecture and preparation. "
                    + "Leave those settings alone, or leave out --init."
            );
        }

        TorchRuntime.Require(Device);
        return this with { Settings = Settings.Validated() };
    }

    public SetLoader Loader(string purpose, RunContext run) => new(Data, Settings, purpose, run);

    public SetSplit Split(LabelledSet set) => new(set, Data, Settings.Run.Seed);

    public QualityModel Train(
        SetSplit split,
        RunContext run,
        string? checkpointPath = null,
        Action<Epoch, int>? progress = null
    )
    {
        TrainingRun training = new(Settings.Run.Seed, run.Threads)
        {
            Device = Device,
            CheckpointPath = checkpointPath,
            Progress = progress,
            Cancellation = run.Cancellation,
        };
        QualityModel model = QualityTraining.Train(
            split.Examples(Recipe.Preparation, run),
            split.Parts,
            split.Set.Labels,
            Recipe,
            training,
            Initial?.File
        );

        if (HalfPrecision)
            model = model.InHalfPrecision();

        // What the first model learnt from is in these weights too.
        TrainedOn[] trainedOn = [.. Initial?.File.Find<TrainedOn[]>(TrainedOn.Section) ?? [], split.TrainedOn];
        return new(model.File.With(TrainedOn.Section, trainedOn), Device);
    }

    /// <summary>Keeps a checkpoint beside the model until it is done, and resumes from one that it finds.</summary>
    public QualityModel TrainInto(string path, SetSplit split, RunContext run, Action<Epoch, int> progress)
    {
        string checkpoint = path + ".checkpoint";
        if (File.Exists(checkpoint))
            run.Log.Note($"Resuming from {checkpoint}.");
        QualityModel model = Train(split, run, checkpoint, progress);
        model.Save(path);
        File.Delete(checkpoint);
        return model;
    }

    private bool HasLayersOf(QualityModel model) =>
        model.Architecture == Recipe.Architecture && model.Preparation == Recipe.Preparation;

    private static T Changed<T>(T section, string sectionName, string keyName, object value)
        where T : notnull
    {
        string path = $"{sectionName}.{keyName}";
        SettingKey[] keys = [.. SettingKey.Of(section.GetType())];
        if (Array.Find(keys, key => key.Matches(keyName)) is { } found)
            return found.With(section, found.Parse(value, path));

        string[] names = [.. keys.Select(key => key.Name)];
        string hint = Names.Closest(keyName, names) is { } closest
            ? $"Did you mean {sectionName}.{closest}?"
            : $"{sectionName} has {string.Join(", ", names)}.";
        throw new UsageException($"There is no setting {path}. {hint}");
    }

    /// <summary><c>section.key</c>, or null if no section of the recipe has that key.</summary>
    private static string? RecipePathOf(string keyName)
    {
        foreach (SettingKey section in SettingKey.Of(typeof(QualityRecipe)))
        {
            if (SettingKey.Of(section.ValueType).FirstOrDefault(key => key.Matches(keyName)) is { } found)
                return $"{section.Name}.{found.Name}";
        }

        return null;
    }
}
