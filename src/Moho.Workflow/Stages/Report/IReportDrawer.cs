using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Report;

/// <summary>
/// Draws the report's pages. It is handed to a job from above, so that the library can keep a survey's pages honest
/// without needing what draws them.
/// </summary>
internal interface IReportDrawer
{
    /// <summary>Changes when the drawing code does.</summary>
    string Build { get; }

    /// <exception cref="Seismology.UsageException">The settings ask for what cannot be drawn.</exception>
    void Check(ReportSettings settings);

    void DrawStation(StationResults station, StepWork work);

    void DrawOverview(StepWork work);
}
