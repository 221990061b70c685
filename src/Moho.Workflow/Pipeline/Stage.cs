using Moho.Seismology.Earth;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// A part of the main job as users know it, such as <c>qc</c>. This declaration is all that the rest of Moho knows of
/// a stage: its command, its settings, <c>--skip</c>, the Slurm jobs and <c>moho status</c> all follow from it.
/// </summary>
internal abstract class Stage
{
    /// <summary>As in <c>--skip</c>. Surveys store it, so it never changes.</summary>
    public abstract string Name { get; }

    /// <summary>In the order in which they run.</summary>
    public abstract IReadOnlyList<Step> Steps { get; }

    /// <summary>The CSV files that show its results.</summary>
    public virtual IReadOnlyList<TableStep> Tables => [];

    /// <summary>The sections of <c>moho.toml</c> that it brings.</summary>
    public virtual IReadOnlyList<SettingsSection> Sections => [];

    /// <summary>Null for a stage that reads files from outside, which only the commands for input can run.</summary>
    public virtual StageCommand? Command => null;

    /// <summary>The one phase that it has a meaning for. Null if it serves both.</summary>
    public virtual IncidentPhase? OnlyFor => null;

    /// <summary>Whether <c>moho run</c> leaves it out unless <c>--with</c> names it.</summary>
    public virtual bool IsOptional => false;

    public bool Suits(MohoSettings settings) => OnlyFor is null || OnlyFor == settings.Records.Phase;

    /// <summary>Refuses what is wrong with the request, before anything is written.</summary>
    public virtual void Check(Survey survey, MohoSettings settings, JobRequest request) { }

    /// <summary>Tells the user what the stage has found, whether it was computed now or earlier.</summary>
    public abstract void Summarise(SurveyJob job, IJobOutput output);
}

/// <summary>The command <c>moho NAME DIR</c> of a stage.</summary>
/// <param name="Example">A whole command line, for the help.</param>
internal sealed record StageCommand(string Description, string Example)
{
    public IReadOnlyList<SettingOption> Options { get; init; } = [];

    public IReadOnlyList<OutputOption> Outputs { get; init; } = [];
}

/// <summary>An option that is short for <c>--set</c>, such as <c>--vp</c>.</summary>
/// <param name="Setting">As <c>section.key</c>.</param>
internal sealed record SettingOption(string Name, string ValueName, string Setting, string Description);

/// <summary>An option that names a path, to which something more is written once the stage has run.</summary>
internal sealed record OutputOption(string Name, string ValueName, string Description, Action<SurveyJob, string> Write);

/// <summary>Where stages print their results.</summary>
internal interface IJobOutput
{
    void Line(string text = "");

    void Table(string[] header, IEnumerable<string[]> rows);
}
