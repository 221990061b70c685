using Moho.Formats;
using Moho.Learning;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Migration;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// One command's turn at a survey. It is the only way to change a survey's settings or results, and it ends by leaving
/// no table or page that shows an outdated result.
/// </summary>
internal sealed class SurveyJob : IDisposable
{
    private readonly IDisposable? _turn;
    private readonly string? _pendingLabels;

    /// <summary>The asked stages that are for the other phase.</summary>
    private readonly Stage[] _leftOut;

    private SurveyJob(Survey survey, JobRequest request, RunContext context, IDisposable? turn)
    {
        Survey = survey;
        Context = context;
        _turn = turn;
        _pendingLabels = new PendingLabels(survey).Mark;
        Settings = request.ChangeSettings(survey.ReadSettings()).Validated();
        Request = request.Suiting(Settings);
        _leftOut = [.. request.Stages.Except(Request.Stages)];
        Results = new(survey, Settings);
        Input = new(survey, request.Inputs, Settings.Input, context);
    }

    public Survey Survey { get; }

    public JobRequest Request { get; }

    public RunContext Context { get; }

    public MohoSettings Settings { get; }

    public SurveyResults Results { get; private set; }

    public IReadOnlyList<PlannedStep> Plan => field ??= JobPlan.For(Request, Results);

    public JobInput Input { get; }

    public SurveyViews Views => new(this);

    /// <summary>Whether <see cref="Run"/> found nothing to do.</summary>
    public bool WasUpToDate { get; private set; }

    /// <summary>Whether every step and table that the job wants is as it would make it.</summary>
    public bool IsUpToDate => !Plan.Any(planned => planned.Step.HasWork(this, planned.Demand)) && !Views.HaveWork;

    /// <summary>Waits until no other command is working on the survey, and only then reads its settings.</summary>
    /// <exception cref="UsageException">The request is wrong. Nothing has been written.</exception>
    public static SurveyJob Begin(Survey survey, JobRequest request, RunContext context)
    {
        // Waiting for the turn makes the folder, which a wrong request should not leave behind.
        if (!File.Exists(survey.SettingsPath))
        {
            MohoSettings settings = request.ChangeSettings(new()).Validated();
            Check(survey, settings, request, request.Suiting(settings).Stages);
        }

        return Take(survey, request, context, FolderLock.Take(survey.Folder, context), job => job.Prepare());
    }

    /// <summary>For one of several processes that each run the same steps on some of the stations.</summary>
    /// <param name="share">Chooses its stations.</param>
    public static SurveyJob BeginShare(
        Survey survey,
        JobRequest request,
        RunContext context,
        Func<SurveyJob, IEnumerable<StationId>> share
    )
    {
        IDisposable turn = FolderLock.Take(survey.Folder, context, shared: true);
        void Narrow(SurveyJob job) => job.Results = new(survey, job.Settings) { Share = share(job).ToHashSet() };
        return Take(survey, request, context, turn, Narrow);
    }

    /// <summary>To look at what a request comes to while others work on the survey. It must not be run.</summary>
    public static SurveyJob Preview(Survey survey, JobRequest request, RunContext context) =>
        new(survey, request with { Inputs = null }, context, turn: null);

    /// <summary>Does what is missing of the request.</summary>
    /// <param name="finished">Is told of each asked stage as it ends.</param>
    public void Run(Action<Stage>? finished = null)
    {
        Commit();
        WasUpToDate = IsUpToDate;
        if (WasUpToDate && Request.Stages.Count > 1)
            Context.Log.Note("The survey is up to date. This is what its last run found.");

        Change(() =>
        {
            if (!WasUpToDate)
                Views.WithdrawThoseAboutToChange();
            foreach (Stage stage in Survey.Stages.All)
            {
                if (!WasUpToDate)
                    RunStage(stage);
                if (Request.Stages.Contains(stage))
                    finished?.Invoke(stage);
            }
        });

        bool hasCaughtUpWithLabels = LabelStage
            .Followers(Survey.Stages, Settings)
            .All(stage => !Results.IsInUse(stage) || IsPlanned(stage));
        if (hasCaughtUpWithLabels)
            new PendingLabels(Survey).Clear(_pendingLabels);
    }

    /// <summary>
    /// Does the work, and then brings the tables and pages in line with what it stored, even if it fails.
    /// </summary>
    public void Change(Action work)
    {
        try
        {
            work();
        }
        catch
        {
            PublishAfterFailure();
            throw;
        }

        Publish();
    }

    /// <summary>Stores the settings, and that the survey uses the asked stages.</summary>
    public void Commit()
    {
        Survey.SaveSettings(Settings);
        Results.MarkInUse(Request.Stages);
    }

    public void RunStep(PlannedStep planned)
    {
        planned.Step.Run(this, planned.Demand);
        Results.Refresh();
    }

    public void Dispose()
    {
        Input.Dispose();
        _turn?.Dispose();
    }

    private static SurveyJob Take(
        Survey survey,
        JobRequest request,
        RunContext context,
        IDisposable turn,
        Action<SurveyJob> prepare
    )
    {
        SurveyJob? job = null;
        try
        {
            job = new(survey, request, context, turn);
            prepare(job);
            return job;
        }
        catch
        {
            (job ?? turn).Dispose();
            throw;
        }
    }

    private static void Check(Survey survey, MohoSettings settings, JobRequest request, IEnumerable<Stage> stages)
    {
        if (!request.Asks<ComputeStage>())
            survey.RequireStations();
        foreach (Stage stage in stages)
            stage.Check(survey, settings, request);
        TorchRuntime.Require(request.Device);
    }

    private void Prepare()
    {
        Survey.RemoveDrafts();
        RequireOnePhase();
        Check(Survey, Settings, Request, Request.Stages);
        if (Settings.Records.Phase == IncidentPhase.S && _leftOut.Length > 0)
        {
            Context.Log.Note(
                $"Left out, as they have no meaning for S: {string.Join(", ", _leftOut.Select(stage => stage.Name))}."
            );
        }
        FirstFormat.Finish(this);
        foreach (Stage stage in Survey.Stages.All.Where(MustCatchUp))
            stage.Check(Survey, Settings, Request);

        // A wrong file of events or stations shows only when it is read, and that must be before settings are stored.
        if (Request.Asks<ComputeStage>())
            _ = Input.Index;
    }

    private void RequireOnePhase()
    {
        IEnumerable<Procedure> ofRfs = Results
            .SoundStations(Context)
            .SelectMany(station => Results.HeaderOf(station)!.RfProcedures);
        IncidentPhase asked = Settings.Records.Phase;
        if (ofRfs.FirstOrDefault(procedure => procedure.Settings.Records.Phase != asked) is { } other)
        {
            throw new UsageException(
                $"{Survey.Folder} holds {other.Settings.Records.Phase} receiver functions, and a survey holds one phase. "
                    + $"Give those of {asked} another folder with -o."
            );
        }
    }

    private bool IsPlanned(Stage stage) =>
        Plan.Any(planned => planned.Stage == stage && planned.Demand != Demand.SetAside);

    private bool MustCatchUp(Stage stage) =>
        Plan.Any(planned =>
            planned.Stage == stage && planned.Demand == Demand.CatchUp && planned.Step.HasWork(this, planned.Demand)
        );

    private void RunStage(Stage stage)
    {
        if (!Request.CatchUp.Contains(stage) && MustCatchUp(stage))
            Context.Log.Note($"The results of {stage.Name} are out of date, so they are made again first.");
        foreach (PlannedStep planned in Plan.Where(planned => planned.Stage == stage))
            RunStep(planned);
        Views.WriteTablesCompleteAfter(stage);
    }

    private void Publish()
    {
        Results.Refresh();
        Views.Publish();
    }

    /// <summary>What stopped the job, such as a full disk, may stop this too. The user needs the first cause.</summary>
    private void PublishAfterFailure()
    {
        try
        {
            Publish();
        }
        catch (Exception exception) when (exception is MohoException || BadFileException.Explains(exception))
        {
            Context.Log.Note($"The tables could not be written: {exception.Message}");
        }
    }
}
