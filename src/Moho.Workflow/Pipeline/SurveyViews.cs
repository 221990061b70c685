using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// Keeps a survey's tables and pages from showing an outdated result, whatever a job does and however it ends.
/// </summary>
internal sealed class SurveyViews(SurveyJob job)
{
    public bool HaveWork => Tables.Any(table => table.HasWork(job, Demand.Asked));

    private StageList Stages => job.Survey.Stages;

    private IEnumerable<TableStep> Tables =>
        Stages.Tables.Where(table => table.IsAlwaysWritten || job.Results.IsInUse(Stages.StageOf(table)));

    /// <summary>The views other than tables, such as the report's pages, which only their own stage can make.</summary>
    private IEnumerable<Step> Pages =>
        Stages.All.Where(job.Results.IsInUse).SelectMany(stage => stage.Steps).Where(step => step.IsView);

    /// <summary>Done before the work, so that a job that is killed leaves a table missing rather than wrong.</summary>
    public void WithdrawThoseAboutToChange()
    {
        HashSet<Step> changing =
        [
            .. from planned in job.Plan
            where !planned.Step.IsView && planned.Step.HasWork(job, planned.Demand)
            select planned.Step,
        ];
        foreach (ArrayStep view in Tables.Concat(Pages.OfType<ArrayStep>()))
        {
            if (job.Results.Current(view) is null || StageList.Before(view, job.Settings).Overlaps(changing))
                Withdraw(view);
        }
    }

    /// <summary>
    /// Writes each table that no later stage of the job will change, so that it can be read while they run.
    /// </summary>
    public void WriteTablesCompleteAfter(Stage finished)
    {
        HashSet<Stage> later = [.. Stages.All.SkipWhile(stage => stage != finished).Skip(1)];
        Step[] toCome = [.. job.Plan.Where(planned => later.Contains(planned.Stage)).Select(planned => planned.Step)];
        foreach (TableStep table in Tables.Where(table => !StageList.Before(table, job.Settings).Overlaps(toCome)))
            table.Run(job, Demand.Asked);
    }

    /// <summary>Removes the outdated pages, and writes the tables that are missing or outdated.</summary>
    public void Publish()
    {
        foreach (Step page in Pages)
        {
            if (page is StationStep ofStation)
                WithdrawOutdated(ofStation);
            else if (page is ArrayStep ofArray && job.Results.Current(ofArray) is null)
                Withdraw(ofArray);
        }

        foreach (TableStep table in Tables)
            table.Run(job, Demand.Asked);
    }

    private void Withdraw(ArrayStep view)
    {
        view.Withdraw(job.Survey);
        job.Results.Remove(view);
    }

    private void WithdrawOutdated(StationStep view)
    {
        foreach (StationId station in job.Results.Stations)
        {
            StationHeader? header = job.Results.HeaderOf(station);
            if (header is null || job.Results.Current(view, header) is null)
                view.Withdraw(job.Survey, station);
        }
    }
}
