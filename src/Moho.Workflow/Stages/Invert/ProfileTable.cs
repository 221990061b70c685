using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Inversion;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Invert;

/// <summary>A row for each station that has a profile.</summary>
internal sealed class ProfileTable()
    : TableStep(
        "profiles.csv",
        "station",
        "latitude",
        "longitude",
        "moho_km",
        "moho_error_km",
        "crust_vs_km_s",
        "crust_vs_error_km_s",
        "kappa",
        "kappa_error",
        "layers",
        "rf_count",
        "rf_misfit",
        "dispersion_count",
        "dispersion_misfit",
        "water_km",
        "ice_km",
        "steps",
        "r_hat",
        "flags"
    )
{
    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs, InvertStage.Profiles];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        if (station.Read(InvertStage.Profiles, withSamples: false)?.Profile is not { } profile)
            return;
        csv.Row([
            $"{station.Station}",
            Number(station.Position?.Latitude, 5),
            Number(station.Position?.Longitude, 5),
            .. Cells(profile.MohoKm, 2),
            .. Cells(profile.CrustVs, 3),
            .. Cells(profile.Kappa, 3),
            $"{profile.LayerCount}",
            $"{profile.RfCount}",
            Number(profile.Rfs?.Misfit, 2),
            $"{profile.Curves.Sum(curve => curve.Observed.PeriodsS.Length)}",
            Number(profile.Curves.Max(curve => (double?)curve.Misfit), 2),
            Number(profile.Site.WaterDepthKm, 3),
            Number(profile.Site.IceKm, 3),
            $"{profile.Sampling.Steps}",
            Number(profile.Sampling.RHat, 3),
            Names.Words(profile.Warnings),
        ]);
    }

    private static string[] Cells(PosteriorValue value, int decimals) =>
        [Number(value.Median, decimals), Number(value.Error, decimals)];
}
