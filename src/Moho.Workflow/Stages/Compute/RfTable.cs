using Moho.Formats.Text;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Compute;

/// <summary>A row for each RF, with what was decided about it.</summary>
internal sealed class RfTable()
    : TableStep(
        "receiver-functions.csv",
        "station",
        "event_time",
        "distance_deg",
        "back_azimuth_deg",
        "slowness_s_per_km",
        "magnitude",
        "snr",
        "fit_percent",
        "quality",
        "keep",
        "decided_by",
        "failed_rules",
        "event_latitude",
        "event_longitude",
        "event_depth_km",
        "sensor",
        "source",
        "phase"
    )
{
    public override bool IsAlwaysWritten => true;

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        string name = station.Station.ToString();
        foreach (StoredRf stored in station.ReadRfs(withSamples: false))
        {
            Earthquake quake = stored.Event;
            ReceiverFunction rf = stored.Rf;
            csv.Row(
                name,
                quake.Origin.ToString(),
                Number(rf.Ray.DistanceDeg, 3),
                Number(rf.Ray.BackAzimuthDeg, 2),
                Number(rf.Ray.Slowness.SecondsPerKm, 6),
                Number(quake.Magnitude, 2),
                Number(rf.Snr, 2),
                Number(rf.FitPercent, 2),
                Number(stored.Verdict?.Quality, 4),
                stored.Keep ? "true" : "false",
                stored.DecidedBy,
                stored.Verdict?.FailedRules,
                Number(quake.Epicentre.Latitude, 4),
                Number(quake.Epicentre.Longitude, 4),
                Number(quake.DepthKm, 2),
                stored.Sensor,
                stored.Source,
                rf.Phase.ToString()
            );
        }
    }
}
