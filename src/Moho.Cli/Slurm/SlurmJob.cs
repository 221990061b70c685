using System.CommandLine;
using Moho.Cli.Commands;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Slurm;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Storage;

namespace Moho.Cli.Slurm;

/// <summary>The main job on Slurm: its submission, and each of its tasks.</summary>
internal sealed class SlurmJob(Survey survey, JobRequest request, RunContext run, TextWriter output)
{
    /// <summary>About a minute's work.</summary>
    private const int TracesPerTask = 6000;

    /// <summary>A station's inversion takes about as long as this many traces do.</summary>
    private const int TracesPerInversion = 600;

    private const int MinTasks = 4;

    public int Submit(SlurmOptions options, ParseResult parsed)
    {
        SlurmPlan Plan(bool isBusy)
        {
            // Running tasks read the index and the settings, so those change only when there are none.
            if (isBusy)
                run.Log.Note("Jobs are still in the queue, so the input stays as it was when they were submitted.");
            using SurveyJob job = isBusy
                ? SurveyJob.Preview(survey, request, run)
                : SurveyJob.Begin(survey, request, run);
            List<StationCost> stations = Stations(job);
            if (stations.Count == 0)
                throw new MohoException("The input holds no waveforms.");
            if (!isBusy && !options.IsDryRun(parsed))
            {
                job.Commit();
                job.Views.WithdrawThoseAboutToChange();
            }

            int usualTasks = (int)Math.Max(MinTasks, stations.Sum(station => station.Cost) / TracesPerTask);
            int tasks = options.Tasks(parsed, stations.Count, usualTasks);
            string id = IdOf(job);
            SlurmStep StepOf(StepGroup group) =>
                new(group.Name, group.IsAcrossArray ? 1 : tasks, Arguments(group.Name, id), group.UsesNetworks);
            return new(id, [.. SlurmJobs.Of(job).Select(StepOf)]);
        }

        return options.Submit(parsed, survey.Folder, Plan, PrintIfUpToDate);
    }

    /// <param name="name">Of the Slurm job, as <see cref="SlurmJobs"/> gives it.</param>
    /// <param name="id">Of the plan that was submitted.</param>
    public void RunTask(string name, TaskShare share, string id)
    {
        bool isAcrossArray;
        using (SurveyJob preview = SurveyJob.Preview(survey, request, run))
            isAcrossArray = GroupIn(preview, name, id).IsAcrossArray;

        IEnumerable<StationId> Share(SurveyJob job) =>
            share.Of(Stations(job), station => station.Cost).Select(station => station.Id);
        using SurveyJob job = isAcrossArray
            ? SurveyJob.Begin(survey, request, run)
            : SurveyJob.BeginShare(survey, request, run, Share);

        // Checked again, since another command may have had its turn in between.
        StepGroup group = GroupIn(job, name, id);
        if (group.IsMerge)
            LocalJob.Run(job, output);
        else
            group.Steps.ForEach(job.RunStep);
    }

    private static StepGroup GroupIn(SurveyJob job, string name, string id) =>
        (IdOf(job) == id ? SlurmJobs.Of(job).Find(group => group.Name == name) : null)
        ?? throw new MohoException(
            "The settings, the labels, the input's index or Moho itself changed after this job was submitted. "
                + "Submit it again."
        );

    /// <summary>Changes when the work does.</summary>
    private static string IdOf(SurveyJob job) =>
        Fingerprint.Of(
            Fingerprint.OfProgram,
            job.Request.Drawer!.Build,
            $"{job.Request.Device} {string.Join(' ', job.Request.Stages.Select(stage => stage.Name))}",
            job.Request.Asks<ComputeStage>() ? job.Input.Index.Fingerprint : "",
            job.Request.Labels.Digest,
            job.Results.Procedures.Digest
        );

    /// <summary>
    /// Those of the input, and those that the survey had before. The list is the same once RFs are stored.
    /// </summary>
    private static List<StationCost> Stations(SurveyJob job)
    {
        Archive? archive = job.Request.Asks<ComputeStage>() ? job.Input.Archive : null;
        IEnumerable<StationId> stations = job.Survey.Stations.Union(archive?.Stations ?? []).Order();
        long least = job.Request.Asks<InvertStage>() ? TracesPerInversion : 1;
        return [.. stations.Select(station => new StationCost(station, least + (archive?.TraceCount(station) ?? 0)))];
    }

    private bool PrintIfUpToDate()
    {
        using SurveyJob job = SurveyJob.Begin(survey, request with { Inputs = null }, run);
        if (!job.IsUpToDate)
            return false;
        LocalJob.Run(job, output);
        return true;
    }

    private string[] Arguments(string name, string id) =>
        [
            SlurmTaskCommand.Name,
            survey.Folder,
            name,
            id,
            .. new[] { "--device", Names.Word(request.Device) },
            .. request.Skipped.SelectMany(stage => new[] { "--skip", stage.Name }),
            .. request.Stages.Where(stage => stage.IsOptional).SelectMany(stage => new[] { "--with", stage.Name }),
            .. request.Labels.Paths.SelectMany(path => new[] { "--labels", Path.GetFullPath(path) }),
        ];

    private sealed record StationCost(StationId Id, long Cost);
}
