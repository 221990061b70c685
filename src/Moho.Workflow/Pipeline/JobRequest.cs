using Moho.Learning;
using Moho.Seismology;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Report;

namespace Moho.Workflow.Pipeline;

/// <summary>What a command wants done to a survey.</summary>
/// <param name="Stages">Those that are asked for. The earlier ones that they need are brought up to date too.</param>
internal sealed record JobRequest(IReadOnlyList<Stage> Stages)
{
    /// <summary>Those that must not run, even where an asked stage follows them.</summary>
    public IReadOnlyList<Stage> Skipped { get; init; } = [];

    /// <summary>Those that are brought up to date if the survey uses them.</summary>
    public IReadOnlyList<Stage> CatchUp { get; init; } = [];

    /// <summary>
    /// Makes the job's settings from the survey's. It is a function so that it can wait for the job's turn: the
    /// command before may yet change them.
    /// </summary>
    public Func<MohoSettings, MohoSettings> ChangeSettings { get; init; } = stored => stored;

    /// <summary>The records to read; null for a job that reads none, or that goes on from the survey's index.</summary>
    public Inputs? Inputs { get; init; }

    public LabelImport Labels { get; init; } = new([]);

    public ComputeDevice Device { get; init; }

    /// <summary>Null for a job that draws no page.</summary>
    public IReportDrawer? Drawer { get; init; }

    /// <summary>Without the stages that have no meaning for the survey's phase.</summary>
    /// <exception cref="UsageException">Such a stage was asked for by itself.</exception>
    public JobRequest Suiting(MohoSettings settings)
    {
        if (Stages is [var only] && !only.Suits(settings))
        {
            throw new UsageException(
                $"moho {only.Name} is for {only.OnlyFor} receiver functions, and this survey holds those of {settings.Records.Phase}."
            );
        }

        return this with
        {
            Stages = [.. Stages.Where(stage => stage.Suits(settings))],
        };
    }

    public bool Asks<T>()
        where T : Stage => Stages.OfType<T>().Any();
}
