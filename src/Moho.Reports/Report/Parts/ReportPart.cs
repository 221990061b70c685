using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report.Parts;

/// <summary>
/// What the report says of one stage. Each class that derives from this is found by itself, so a new stage needs only
/// its own file here. A part takes its numbers from the results' provenance, and never from the settings in force.
/// </summary>
internal abstract class ReportPart
{
    private static readonly ReportPart[] All =
    [
        .. from type in typeof(ReportPart).Assembly.GetTypes()
        where type.IsSubclassOf(typeof(ReportPart))
        select (ReportPart)Activator.CreateInstance(type)!,
    ];

    /// <summary>The class of its stage.</summary>
    public abstract Type Stage { get; }

    /// <summary>Whether it is what the reader came for, and so goes first on a page.</summary>
    public virtual bool Leads => false;

    /// <summary>In the order of the stages.</summary>
    public static IEnumerable<ReportPart> Of(Survey survey) =>
        survey.Stages.All.SelectMany(stage => All.Where(part => part.Stage == stage.GetType()));

    /// <summary>Its sentences in the methods paragraph: none where the stage left no result.</summary>
    public abstract IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited);

    /// <summary>The sentences on results that belong to no one station, which follow those.</summary>
    public virtual IEnumerable<string> MethodsAcrossArray(StepWork work, Bibliography cited) => [];

    public virtual IEnumerable<PageSection> OnStationPage(StationPage page) => [];

    public virtual IEnumerable<PageSection> OnOverview(StepWork work, PageFigures figures) => [];
}
