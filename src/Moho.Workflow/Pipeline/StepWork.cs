using Moho.Learning;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>What a step is handed to make its results from.</summary>
internal class StepWork(SurveyJob job, Step step)
{
    public SurveyJob Job => job;

    public Survey Survey => job.Survey;

    public RunContext Run => job.Context;

    public ComputeDevice Device => job.Request.Device;

    /// <summary>The settings that the step declares. All others are at their defaults.</summary>
    public MohoSettings Settings { get; } = job.Settings.Only(step.Reads(job.Settings));

    /// <summary>The results that the step declares.</summary>
    public StationReader Results { get; } = job.Results.ReaderFor(step);
}

/// <summary>What a <see cref="StationStep{T}"/> is handed: also the stations whose results are to be made.</summary>
internal sealed class StationWork<T>(
    SurveyJob job,
    Step step,
    IReadOnlyList<StationId> stations,
    Action<StationResults, Func<StationResults, T>> makeAndStore
) : StepWork(job, step)
{
    public int StationCount => stations.Count;

    /// <summary>Makes the stations' results in parallel, and stores each as soon as it is made.</summary>
    /// <param name="activity">For the progress bar.</param>
    public void EachStation(string activity, Func<StationResults, T> make) =>
        Results.EachStation(activity, Run, station => makeAndStore(station, make), stations);
}
