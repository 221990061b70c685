using System.Collections.Concurrent;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Learning.Denoising;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Models;

/// <summary>
/// Finds a model by what the user calls it: the name of one that Moho ships, the name of one in the survey's folder of
/// models, or a path.
/// </summary>
internal sealed class ModelCatalogue
{
    public const string Default = "default";

    private readonly ConcurrentDictionary<string, string> _shippedChecksums = [];

    public static ModelCatalogue Quality { get; } =
        new()
        {
            Task = QualityModel.Task,
            Noun = "model",
            Shipped = [Default, QualitySettings.DefaultModelOfS, "gong2022", "deeprfqc"],
            Modes = [QualitySettings.RulesModel, QualitySettings.SelfModel],
            ReadFile = ReadQualityModel,
        };

    public static ModelCatalogue Denoise { get; } =
        new()
        {
            Task = Denoiser.Task,
            Noun = "denoising model",
            Shipped = [Default],
            Modes = [DenoiseSettings.PublishedModel],
        };

    public static ModelCatalogue Crust { get; } =
        new()
        {
            Task = CrustModel.Task,
            Noun = "H-kappa model",
            Shipped = [Default, "qu-he"],
        };

    /// <summary>As in <c>moho train</c>.</summary>
    public required string Task { get; init; }

    /// <summary>Each is the file <c>models/TASK-NAME.safetensors</c> of the source, which is built into Moho.</summary>
    public required IReadOnlyList<string> Shipped { get; init; }

    /// <summary>Words that the stage takes in place of a model.</summary>
    public IReadOnlyList<string> Modes { get; init; } = [];

    /// <summary>What messages call such a model.</summary>
    public required string Noun { get; init; }

    /// <summary>For a task whose models come in other formats too.</summary>
    private Func<string, ModelFile>? ReadFile { get; init; }

    public static ModelCatalogue For(string task) => new[] { Quality, Denoise, Crust }.Single(own => own.Task == task);

    /// <summary>Whether the name is one of Moho's own, and so never that of a file.</summary>
    public bool IsBuiltIn(string name) => Shipped.Contains(name) || Modes.Contains(name);

    /// <summary>Where a survey keeps a model that Moho trained on it.</summary>
    public string PathIn(Survey survey, string name) =>
        Path.Combine(survey.ModelsFolder, $"{Task}-{name}{ModelFile.Extension}");

    /// <summary>Null for a shipped model, and where there is no such file.</summary>
    public string? FindFile(string name, Survey? survey)
    {
        if (Shipped.Contains(name))
            return null;
        if (survey is null)
            return File.Exists(name) ? name : null;
        string[] places =
        [
            PathIn(survey, name),
            Path.Combine(survey.Folder, name),
            Path.Combine(survey.ModelsFolder, name),
            Path.Combine(survey.ModelsFolder, name + ModelFile.Extension),
            name,
        ];
        return Array.Find(places, File.Exists);
    }

    /// <summary>libtorch is not loaded yet.</summary>
    /// <exception cref="MohoException">There is no such model, or its file is damaged.</exception>
    public ModelFile Read(string name, Survey? survey)
    {
        if (Shipped.Contains(name))
            return ModelFile.Shipped(Task, name);
        string path = FindFile(name, survey) ?? throw Unknown(name, survey);
        return ReadFile?.Invoke(path) ?? ModelFile.Read(path, Task);
    }

    public static QualityModel LoadQuality(string name, Survey? survey, ComputeDevice device) =>
        new(Quality.Read(name, survey), device);

    public static CrustModel LoadCrust(string name, Survey? survey, ComputeDevice device) =>
        CrustModel.Of(Crust.Read(name, survey), device);

    /// <summary>
    /// Its name in tables. A file's keeps its extension, so that it cannot pass for <c>rules</c> or <c>person</c>.
    /// </summary>
    public string NameInTables(string name, Survey? survey)
    {
        if (FindFile(name, survey) is not { } path)
            return name;
        return Path.HasExtension(path) ? Path.GetFileName(path) : $"{Path.GetFileName(path)} (file)";
    }

    /// <summary>Null unless Moho ships a model of this name.</summary>
    public string? ShippedChecksum(string name) =>
        Shipped.Contains(name) ? _shippedChecksums.GetOrAdd(name, own => Read(own, null).Checksum()) : null;

    /// <summary>Gong et al.'s Keras files are read too.</summary>
    private static ModelFile ReadQualityModel(string path)
    {
        using QualityModel model = QualityModel.Load(path);
        return model.File;
    }

    private UsageException Unknown(string name, Survey? survey)
    {
        string[] files = Directory.Exists(survey?.ModelsFolder)
            ? Directory.GetFiles(survey.ModelsFolder, $"{Task}-*{ModelFile.Extension}")
            : [];
        IEnumerable<string> stored = files.Select(file => Path.GetFileNameWithoutExtension(file)[(Task.Length + 1)..]);
        string names = string.Join(", ", Shipped.Union(stored.Order()));
        string modes = Modes.Count > 0 ? $" moho {Task} also takes {string.Join(" and ", Modes)}." : "";
        return new($"There is no {Noun} '{name}'. Give the path of a model file, or one of {names}.{modes}");
    }
}
