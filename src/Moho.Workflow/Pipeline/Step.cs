using Moho.Workflow.Settings;

namespace Moho.Workflow.Pipeline;

/// <summary>How much a job wants of a step.</summary>
internal enum Demand
{
    /// <summary>The user asked for it: every result is to be what this Moho makes with these settings.</summary>
    Asked,

    /// <summary>A later step needs it: only what is outdated is made again.</summary>
    CatchUp,

    /// <summary>A later step follows it, but the user skipped it: what is outdated is set aside.</summary>
    SetAside,
}

/// <summary>
/// A piece of a stage that stores one kind of result. It declares what the result depends on, and is handed nothing
/// else: settings that it does not declare are at their defaults, and results that it does not follow cannot be read.
/// So the declaration is enough to tell whether a stored result still holds (<see cref="SurveyResults"/>).
/// </summary>
/// <param name="name">Surveys store results under it, so it never changes.</param>
internal abstract class Step(string name)
{
    public string Name => name;

    /// <summary>Raise it when a change to the code changes the results, so that the stage makes them again.</summary>
    public virtual int Version => 1;

    /// <summary>Whether one task works on all stations, as opposed to each station being worked on alone.</summary>
    public abstract bool IsAcrossArray { get; }

    /// <summary>Whether Slurm should give it the GPUs.</summary>
    public virtual bool UsesNetworks => false;

    /// <summary>Whether it only shows other results, as a table or a page. An outdated view is removed.</summary>
    public virtual bool IsView => false;

    /// <summary>
    /// The settings that it depends on, each a whole section or <c>section.key</c>. Where one names a file, it depends
    /// on that file's content.
    /// </summary>
    public virtual IEnumerable<string> Reads(MohoSettings settings) => [];

    /// <summary>The steps whose results it reads. One that the survey never ran gives nothing.</summary>
    public virtual IEnumerable<Step> Follows(MohoSettings settings) => [];

    /// <summary>False where these settings leave it nothing to do.</summary>
    public virtual bool IsNeeded(MohoSettings settings) => true;

    public abstract bool HasWork(SurveyJob job, Demand demand);

    public abstract void Run(SurveyJob job, Demand demand);
}
