using Moho.Cli.Terminal;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Slurm;
using Moho.Workflow.Storage;

namespace Moho.Cli;

/// <summary>Runs a job on this machine, printing what each stage finds and then what is left out of date.</summary>
internal static class LocalJob
{
    public static void Run(Survey survey, JobRequest request, RunContext run, TextWriter output)
    {
        using SurveyJob job = SurveyJob.Begin(survey, request, run);
        Run(job, output);
    }

    public static void Run(SurveyJob job, TextWriter output)
    {
        job.Run(stage => stage.Summarise(job, new TerminalOutput(output)));
        WarnOfOutdated(job.Results, job.Context.Log);
    }

    public static void WarnOfOutdated(SurveyResults results, IRunLog log, Stage? except = null)
    {
        foreach (string notice in Staleness.Notices(results, AsTyped(results.Survey), except))
            log.Warn(notice);
    }

    /// <summary>The survey's folder as a shell in the working folder would take it.</summary>
    public static string AsTyped(Survey survey)
    {
        string relative = Path.GetRelativePath(Environment.CurrentDirectory, survey.Folder);
        return SlurmScript.Quote(relative.StartsWith("..", StringComparison.Ordinal) ? survey.Folder : relative);
    }
}
