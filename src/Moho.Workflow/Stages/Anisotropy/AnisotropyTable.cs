using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Anisotropy;

/// <summary>A row for each station and method. The verdict and the flags are the station's, on each of its rows.</summary>
internal sealed class AnisotropyTable()
    : TableStep(
        "anisotropy.csv",
        "station",
        "method",
        "fast_axis_deg",
        "fast_axis_error_deg",
        "split_s",
        "split_error_s",
        "dip_deg",
        "dip_error_deg",
        "dip_direction_deg",
        "dip_direction_error_deg",
        "verdict",
        "flags",
        "latitude",
        "longitude",
        "rf_count",
        "directions",
        "gap_deg",
        "sensor_turn_deg",
        "explained_percent",
        "h_km",
        "kappa"
    )
{
    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs, AnisotropyStage.Fits];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        if (station.Read(AnisotropyStage.Fits, withSamples: false) is not { } found)
            return;
        foreach (AnisotropyEstimate estimate in found.Estimates)
        {
            AnisotropyDetails? fit = estimate.Method is AnisotropyEstimate.Best or WaveformFit.Method
                ? found.Details
                : null;
            Crust? crust = estimate.DipDeg is null ? null : fit?.Crust;
            csv.Row([
                $"{station.Station}",
                estimate.Method,
                .. Cells(estimate.FastAxisDeg, 1),
                .. Cells(estimate.SplitS, 3),
                .. Cells(estimate.DipDeg, 1),
                .. Cells(estimate.DipDirectionDeg, 1),
                Names.Word(found.Verdict),
                Names.Words(found.Warnings),
                Number(station.Position?.Latitude, 5),
                Number(station.Position?.Longitude, 5),
                Number(found.Coverage.RfCount, 0),
                Number(found.Coverage.Directions, 0),
                Number(found.Coverage.GapDeg, 0),
                Number(found.SensorTurnDeg, 1),
                Number(100 * fit?.ExplainedShare, 1),
                Number(crust?.ThicknessKm, 2),
                Number(crust?.Kappa, 3),
            ]);
        }
    }

    private static string[] Cells(Measured? measured, int decimals) =>
        [Number(measured?.Value, decimals), Number(measured?.Error, decimals)];
}
