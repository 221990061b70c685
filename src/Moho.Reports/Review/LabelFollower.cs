using Moho.Learning;
using Moho.Reports.Report;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>Makes again, whenever the labelling pauses, the results that the labels have outdated.</summary>
internal sealed class LabelFollower(Survey survey, RunContext run, ComputeDevice device = ComputeDevice.Cpu)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private readonly PendingLabels _pending = new(survey);
    private readonly Lock _noting = new();
    private long _changes;

    public bool IsBehind => _pending.Exist;

    /// <summary>To be called once labels are stored, or the model that selects has changed.</summary>
    public void NoteChange()
    {
        lock (_noting)
        {
            _pending.Note();
            _changes++;
        }
    }

    /// <summary>Runs until it is told to stop.</summary>
    public void Follow(CancellationToken stop)
    {
        long beforePause = 0;
        long attempted = -1;
        while (!stop.WaitHandle.WaitOne(Pause))
        {
            long changes = Volatile.Read(ref _changes);
            bool hasPaused = changes == beforePause;
            beforePause = changes;
            if (!hasPaused || changes == attempted)
                continue;
            attempted = changes;
            TryToCatchUp(stop);
        }
    }

    public void CatchUp(CancellationToken cancellation)
    {
        if (!IsBehind)
            return;

        // A reviewer wants to see what the labels do to the crust, also in a survey that has no estimates yet.
        StageList stages = survey.Stages;
        IEnumerable<Stage> followers = LabelStage.Followers(stages, survey.ReadSettings());
        JobRequest request = new([stages.StageOf(HkStage.OwnEstimates)])
        {
            CatchUp = [.. followers.Where(stage => stage != stages.Report || Directory.Exists(survey.ReportFolder))],
            Device = device,
            Drawer = new ReportDrawer(),
        };
        string? mark = _pending.Mark;
        using (SurveyJob job = SurveyJob.Begin(survey, request, run with { Cancellation = cancellation }))
            job.Run();
        lock (_noting)
            _pending.Clear(mark);
    }

    private void TryToCatchUp(CancellationToken stop)
    {
        try
        {
            CatchUp(stop);
        }
        catch (OperationCanceledException)
        {
            // The server is stopping, and catches up once more when it has.
        }
        catch (Exception exception)
        {
            run.Log.Warn(
                $"The labels are stored, but the results could not be brought up to date: {exception.Message}"
            );
        }
    }
}
