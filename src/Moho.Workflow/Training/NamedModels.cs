using Moho.Learning;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Training;

/// <summary>Finds a quality-control model by what the user calls it: the shipped one, a file, or one in the survey's folder of models.</summary>
internal static class NamedModels
{
    /// <summary>Where a survey keeps a model that Moho trained on it.</summary>
    public static string PathIn(Survey survey, string name) =>
        Path.Combine(survey.ModelsFolder, $"qc-{name}{ModelFile.Extension}");

    /// <summary>A folder, such as a sweep's, stands for the model files in it.</summary>
    public static string[] Expand(string name) =>
        Directory.Exists(name)
        && Directory
            .GetFiles(name)
            .Where(file => Path.GetExtension(file) is ModelFile.Extension or ".h5")
            .Order(StringComparer.Ordinal)
            .ToArray()
            is [_, ..] files
            ? files
            : [name];

    /// <returns>The model, and its name in tables. A file's keeps its extension, so that it cannot pass for <c>rules</c> or <c>person</c>.</returns>
    public static (string Name, QualityModel Model) Load(string name, Survey? survey, ComputeDevice device)
    {
        if (name == QualitySettings.DefaultModel)
            return (name, QualityModel.Shipped(device));
        if (
            (
                survey is not null && File.Exists(PathIn(survey, name))
                    ? PathIn(survey, name)
                    : Survey.FindModel(name, survey)
            ) is
            { } path
        )
        {
            return (
                Path.HasExtension(path) ? Path.GetFileName(path) : Path.GetFileName(path) + " (file)",
                QualityModel.Load(path, device)
            );
        }

        string[] stored = Directory.Exists(survey?.ModelsFolder)
            ?
            [
                .. Directory
                    .GetFiles(survey.ModelsFolder, "qc-*" + ModelFile.Extension)
                    .Select(file => Path.GetFileNameWithoutExtension(file)[3..])
                    .Order(),
            ]
            : [];
        throw new UsageException(
            $"There is no model '{name}'. Give the path of a model file, or one of {string.Join(", ", stored.Prepend(QualitySettings.DefaultModel))}."
                + $" moho qc also takes {QualitySettings.RulesModel} and {QualitySettings.SelfModel}."
        );
    }
}
