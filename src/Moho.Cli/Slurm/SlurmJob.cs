using System.CommandLine;
using Moho.Reports.Report;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Slurm;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Slurm;

/// <summary>Arrays over groups of stations, between which single jobs do what needs all the stations.</summary>
internal enum JobStep
{
    /// <summary>An array: RFs, and their scores unless the survey trains its own network.</summary>
    Compute,

    /// <summary>Labels, and the networks that learn from all stations.</summary>
    Train,

    /// <summary>An array: virtual RFs, H and κ.</summary>
    Estimate,

    /// <summary>The denoiser's check of each station against its neighbours.</summary>
    Compare,

    /// <summary>An array: the stations' pages.</summary>
    Draw,

    /// <summary>The tables and the overview. It runs every stage as a local run would, and each finds its work done.</summary>
    Merge,
}

/// <summary>The main job cut into steps for Slurm.</summary>
internal sealed class SlurmJob(MainJob job)
{
    /// <summary>About a minute's work.</summary>
    private const int TracesPerTask = 6000;

    private const int MinTasks = 4;

    private Survey Survey => job.Survey;

    public int Submit(Inputs inputs, SlurmOptions options, ParseResult parsed, RunContext run, TextWriter output)
    {
        LabelImport labels = job.Check(inputs);
        SlurmPlan Plan(bool busy)
        {
            // Running tasks read the index, so it is brought up to date only when there are none.
            using IDisposable? turn = busy ? null : Survey.Lock(run);
            using InputIndex? index =
                !Runs(Stage.Compute) ? null
                : busy ? InputIndex.Of(Survey)
                : InputIndex.Build(inputs, job.Settings.Input.Dialect, Survey, run);
            if (busy)
                run.Log.Note("Jobs are still in the queue, so the input stays as it was when they were submitted.");
            else if (!options.IsDryRun(parsed))
                Survey.SaveSettings(job.Settings);
            var stations = Stations(index is null ? null : new(index));
            if (stations.Count == 0)
                throw new MohoException("The input holds no waveforms.");
            int tasks = options.Tasks(
                parsed,
                stations.Count,
                (int)Math.Max(MinTasks, stations.Sum(station => station.Cost) / TracesPerTask)
            );
            string id = IdOf(index, labels);
            return new(
                id,
                [
                    .. Enum.GetValues<JobStep>()
                        .Where(IsNeeded)
                        .Select(step => new SlurmStep(
                            Names.Word(step),
                            step is JobStep.Compute or JobStep.Estimate or JobStep.Draw ? tasks : 1,
                            Arguments(step, id),
                            step is not (JobStep.Compare or JobStep.Draw)
                        )),
                ]
            );
        }

        return options.Submit(parsed, Survey.Folder, Plan, plan => job.Repeat(plan.Id, run, output));
    }

    public void RunTask(JobStep step, TaskShare share, string id, RunContext run, TextWriter output)
    {
        bool whole = step is JobStep.Train or JobStep.Compare or JobStep.Merge;
        using IDisposable turn = FolderLock.Take(Survey.Folder, run, shared: !whole);
        using InputIndex? index = Runs(Stage.Compute) ? InputIndex.Of(Survey) : null;
        LabelImport labels = new(job.Labels);
        if (IdOf(index, labels) != id)
        {
            throw new MohoException(
                "The settings, the labels, the input's index or Moho itself changed after this job was submitted. Submit it again."
            );
        }
        Archive? archive = index is null ? null : new(index);
        Survey part = whole
            ? Survey
            : new(Survey.Folder)
            {
                Only = share.Of(Stations(archive), station => station.Cost).Select(station => station.Id).ToHashSet(),
            };
        var (_, settings, device) = job;
        bool selfTrained = settings.Quality.Model == QualitySettings.SelfModel;

        if (step == JobStep.Compute && archive is not null)
            ComputeStage.Run(archive, part, settings, run);
        if (step == JobStep.Train)
            labels.Apply(Survey, run);
        if (Runs(Stage.Qc) && step == (selfTrained ? JobStep.Train : JobStep.Compute))
            QualityStage.Run(part, settings, run, device);
        if (Runs(Stage.Denoise) && step == JobStep.Train)
            DenoiseStage.Train(Survey, settings, run, device);
        if (Runs(Stage.Denoise) && step == JobStep.Estimate)
            DenoiseStage.Apply(Survey, settings, run, device, part.Stations);
        if (Runs(Stage.Hk) && step == JobStep.Estimate)
            CrustStage.Apply(Survey, settings, run, device, part.Stations);
        if (step == JobStep.Compare)
            DenoiseStage.Collect(Survey, settings, run);
        if (step == JobStep.Draw)
            ReportWriter.WriteStations(Survey, settings, run, part.Stations);
        if (step == JobStep.Merge)
            job.Remembered(id, run, output, (run, output) => Merge(archive, run, output));
    }

    private void Merge(Archive? archive, RunContext run, TextWriter output)
    {
        if (archive is not null)
            SurveyTables.WriteAll(Survey, archive.Skipped, run);
        job.AfterCompute(run, output);
    }

    private bool Runs(Stage stage) => job.Stages.Contains(stage);

    private bool IsNeeded(JobStep step) =>
        step switch
        {
            JobStep.Compute => Runs(Stage.Compute) || Runs(Stage.Qc),
            JobStep.Train => Runs(Stage.Denoise)
                || job.Labels.Count > 0
                || (Runs(Stage.Qc) && job.Settings.Quality.Model == QualitySettings.SelfModel),
            JobStep.Estimate => Runs(Stage.Denoise) || Runs(Stage.Hk),
            JobStep.Compare => Runs(Stage.Denoise) && Runs(Stage.Report),
            JobStep.Draw => Runs(Stage.Report),
            _ => true,
        };

    private string IdOf(InputIndex? index, LabelImport labels) => Fingerprint.Of("slurm", job.Request(index, labels));

    /// <summary>Those of the input, and those that the survey had before. The list is the same before and after RFs are stored.</summary>
    private List<(StationId Id, long Cost)> Stations(Archive? archive) =>
        [
            .. Survey
                .Stations.Union(archive?.Stations ?? [])
                .Order()
                .Select(station => (station, 1L + (archive?.TraceCount(station) ?? 0))),
        ];

    private string[] Arguments(JobStep step, string id) =>
        [
            Commands.SlurmTaskCommand.Name,
            Survey.Folder,
            Names.Word(step),
            id,
            "--device",
            Names.Word(job.Device),
            .. Enum.GetValues<Stage>().Except(job.Stages).SelectMany(stage => new[] { "--skip", Names.Word(stage) }),
            .. job.Labels.SelectMany(path => new[] { "--labels", Path.GetFullPath(path) }),
        ];
}
