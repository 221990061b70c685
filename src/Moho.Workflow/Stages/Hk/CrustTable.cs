using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Hk;

/// <summary>A row for each station and method.</summary>
internal sealed class CrustTable()
    : TableStep(
        "crust.csv",
        "station",
        "latitude",
        "longitude",
        "method",
        "h_km",
        "h_error_km",
        "kappa",
        "kappa_error",
        "vp_km_s",
        "rf_count",
        "flags",
        "elevation_m",
        "sensor_depth_m"
    )
{
    public override bool IsAlwaysWritten => true;

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs, .. HkStage.Estimates];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        StationSite? site = station.Site;
        foreach (CrustEstimate estimate in station.ReadEstimates())
        {
            csv.Row(
                $"{station.Station}",
                Number(site?.Position.Latitude, 5),
                Number(site?.Position.Longitude, 5),
                estimate.Method,
                Number(estimate.Crust.ThicknessKm, 2),
                Number(estimate.HErrorKm, 2),
                Number(estimate.Crust.Kappa, 3),
                Number(estimate.KappaError, 4),
                Number(estimate.Crust.Vp, 3),
                Number(estimate.RfCount, 0),
                Names.Words(estimate.Warnings),
                Number(site?.ElevationM, 1),
                Number(site?.SensorDepthM, 1)
            );
        }
    }
}
