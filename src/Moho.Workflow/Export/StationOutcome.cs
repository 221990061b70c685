using System.Text.Json;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

/// <summary>
/// A station's place, counts and recommended crust, for other programs. Its members' names in JSON are a file format,
/// and its numbers are rounded as in <c>crust.csv</c>. What is unknown or out of date is null.
/// </summary>
/// <param name="Sound">Whether no flag casts doubt on the estimate.</param>
internal sealed record StationOutcome(
    string Station,
    double? Latitude,
    double? Longitude,
    double? ElevationM,
    int Rfs,
    int Kept,
    int Skipped,
    double? HKm,
    double? HErrorKm,
    double? Kappa,
    double? KappaError,
    double? VpKmS,
    string? Flags,
    bool? Sound
)
{
    public static JsonSerializerOptions Json { get; } =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    public static List<StationOutcome> Of(SurveyResults survey, RunContext run) =>
        survey.EachStation("Reading stations", run, Of);

    private static StationOutcome Of(StationResults station)
    {
        List<StoredRf> rfs = station.ReadRfs(withSamples: false);
        StationSite? site = station.Site;
        CrustEstimate? best = station.ReadBestEstimate();
        return new(
            $"{station.Station}",
            Rounded(site?.Position.Latitude, 5),
            Rounded(site?.Position.Longitude, 5),
            Rounded(site?.ElevationM, 1),
            rfs.Count,
            rfs.Count(rf => rf.Keep),
            station.ReadSkipped().Count,
            Rounded(best?.Crust.ThicknessKm, 2),
            Rounded(best?.HErrorKm, 2),
            Rounded(best?.Crust.Kappa, 3),
            Rounded(best?.KappaError, 4),
            Rounded(best?.Crust.Vp, 3),
            best is null ? null : Names.Words(best.Warnings),
            best?.IsSound
        );
    }

    private static double? Rounded(double? value, int decimals) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, decimals) : null;
}
