using Moho.Learning;
using Moho.Reports.Report;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Reports.Review;

/// <summary>
/// Keeps the estimates, the tables and the report in step with the labels. A file in the survey says that they lag,
/// so that if the server is killed, the next <c>moho review</c> or <c>moho report</c> knows to catch up.
/// </summary>
internal sealed class Results(Survey survey, RunContext run, ComputeDevice device = ComputeDevice.Cpu)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private readonly string _marker = Path.Combine(survey.Folder, ".labels-pending");
    private readonly Lock _marking = new(),
        _working = new();
    private long _changes;

    public bool Lag => File.Exists(_marker);

    /// <summary>Stores labels. It does not wait for work that is under way.</summary>
    public void Outdate(Action store)
    {
        lock (_marking)
        {
            File.WriteAllText(
                _marker,
                "Labels have changed since the tables were written. moho report or moho review brings them up to date.\n"
            );
            _changes++;
            store();
        }
    }

    /// <summary>Runs a stage of the caller's, in turn with those that run here.</summary>
    public T Change<T>(Func<T> work)
    {
        lock (_working)
        {
            using IDisposable turn = survey.Lock(run);
            Outdate(() => { });
            return work();
        }
    }

    /// <summary>Catches up whenever the labelling pauses, until it is told to stop.</summary>
    public void Follow(CancellationToken stop)
    {
        for (long seen = 0, tried = -1; !stop.WaitHandle.WaitOne(Pause); seen = Volatile.Read(ref _changes))
        {
            if (seen != Volatile.Read(ref _changes) || seen == tried)
                continue;
            tried = seen;
            try
            {
                CatchUp(withReport: true, stop);
            }
            catch (OperationCanceledException)
            {
                return;
            }
            catch (Exception exception)
            {
                run.Log.Warn(
                    $"The labels are stored, but the results could not be brought up to date: {exception.Message}"
                );
            }
        }
    }

    /// <param name="withReport">Whether to draw the report again, if the survey has one.</param>
    public void CatchUp(bool withReport, CancellationToken cancellation)
    {
        lock (_working)
        {
            long changes;
            lock (_marking)
                changes = _changes;
            if (!Lag)
                return;
            RunContext context = run with { Cancellation = cancellation };
            using IDisposable turn = survey.Lock(context);
            MohoSettings settings = survey.ReadSettings().Validated();
            SurveyTables.WriteRfs(survey, run);

            // The denoiser is not trained again for every label: the one that the survey has is applied to the new selection.
            if (settings.Denoise.Rfs == DenoiseInput.Kept && File.Exists(survey.DenoiseTablePath))
            {
                DenoiseStage.Apply(survey, settings, context, device);
                DenoiseStage.Collect(survey, settings, context);
            }

            CrustStage.Run(survey, settings, context, device);
            if (withReport && Directory.Exists(survey.ReportFolder))
                ReportWriter.Write(survey, settings, context);
            lock (_marking)
            {
                if (changes == _changes)
                    File.Delete(_marker);
            }
        }
    }
}
