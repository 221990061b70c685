using Moho.Workflow.Models;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Settings;

/// <summary>
/// Marks a setting that may name a file. A survey stores the file's full path, so that any working folder finds it,
/// and results depend on its content.
/// </summary>
/// <param name="builtIn">The values that name no file.</param>
[AttributeUsage(AttributeTargets.Property)]
internal class FileSettingAttribute(params string[] builtIn) : Attribute
{
    public virtual bool IsBuiltIn(string value) => builtIn.Contains(value, StringComparer.OrdinalIgnoreCase);

    /// <summary>The file that the value names; null if it names none, or one that is not there.</summary>
    public virtual string? Find(string value, Survey survey) => !IsBuiltIn(value) && File.Exists(value) ? value : null;

    /// <summary>Changes when a release changes what a built-in value stands for.</summary>
    public virtual string? BuiltInDigest(string value) => null;

    /// <summary>A value from the survey's own settings, in which a path may be relative to the survey.</summary>
    public virtual string FromSurvey(string value, Survey survey) => FullPath(value, survey.Folder) ?? value;

    /// <summary>Null unless the value names a file from this folder.</summary>
    public string? FullPath(string value, string folder) =>
        !IsBuiltIn(value) && File.Exists(Path.Combine(folder, value)) ? Path.GetFullPath(value, folder) : null;
}

/// <summary>Marks a setting that names a model, as <see cref="ModelCatalogue"/> finds it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ModelSettingAttribute(string task) : FileSettingAttribute
{
    private ModelCatalogue Catalogue => ModelCatalogue.For(task);

    public override bool IsBuiltIn(string value) => Catalogue.IsBuiltIn(value);

    public override string? Find(string value, Survey survey) =>
        IsBuiltIn(value) ? null : Catalogue.FindFile(value, survey);

    public override string? BuiltInDigest(string value) => Catalogue.ShippedChecksum(value);

    /// <summary>The catalogue looks in the survey itself, so the survey can be moved with its models.</summary>
    public override string FromSurvey(string value, Survey survey) => value;
}
