using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Anisotropy;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Hk;

/// <summary>A station's recommended estimate.</summary>
/// <param name="Best">Null for a station without RFs.</param>
internal sealed record StationCrust(StationId Station, CrustEstimate? Best);

/// <summary>H and κ under each station, by every method.</summary>
internal sealed class HkStage : Stage
{
    public static EstimateStep OwnEstimates { get; } = new();

    public static JoinStep JointEstimates { get; } = new();

    /// <summary>What a step follows to read a station's estimates. Where a dip is found, it corrects them.</summary>
    public static IReadOnlyList<Step> Estimates => [OwnEstimates, JointEstimates, AnisotropyStage.Fits];

    public static TableStep CrustTable { get; } = new CrustTable();

    public static SettingOption VpOption { get; } =
        new("--vp", "KM_S", "hk.vp_km_s", "Mean P speed of the crust in km/s.");

    public override string Name => "hk";

    public override IncidentPhase? OnlyFor => IncidentPhase.P;

    public override IReadOnlyList<Step> Steps => [OwnEstimates, JointEstimates];

    public override IReadOnlyList<TableStep> Tables => [CrustTable];

    public override IReadOnlyList<SettingsSection> Sections =>
        [
            new("hk", "H-kappa stacking.", new HkSettings()),
            new("crust", "How H and kappa are estimated, and from what.", new CrustSettings()),
        ];

    public override StageCommand Command =>
        new("Estimate H and Vp/Vs under each station of a survey.", "moho hk survey --vp 6.5 --set hk.max_h_km=60")
        {
            Options =
            [
                VpOption,
                new("--model", "MODEL", "crust.model", "The network: default, or a file from moho train hk."),
                new(
                    "--methods",
                    "LIST",
                    "crust.methods",
                    $"Which of {string.Join(", ", CrustSettings.AllMethods)} to run, between commas."
                ),
            ],
            Outputs =
            [
                new(
                    "--distributions",
                    "DIR",
                    "Also write the network's probability of every H and Vp/Vs to this folder, a CSV file a station.",
                    DistributionFiles.Write
                ),
            ],
        };

    public static List<StationCrust> BestEstimates(SurveyJob job) =>
        [.. job.Results.Stream(job.Context, station => new StationCrust(station.Station, station.ReadBestEstimate()))];

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        settings.Crust.Validate();
        if (settings.Crust.UsesNetwork && !ModelCatalogue.Crust.IsBuiltIn(settings.Crust.Model))
            CrustModel.Of(ModelCatalogue.Crust.Read(settings.Crust.Model, survey)).Dispose();
    }

    /// <exception cref="MohoException">No station has an estimate.</exception>
    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        List<StationCrust> stations = BestEstimates(job);
        Warn(stations, job.Settings, job.Context.Log);
        if (stations.TrueForAll(station => station.Best is null))
            throw new MohoException("No station has a usable receiver function. skipped.csv says why.");

        bool isAmongOthers = job.Request.Stages.Count > 1;
        if (isAmongOthers)
            output.Line();
        output.Table(["station", "H (km)", "+/-", "Vp/Vs", "+/-", "RFs", "flags"], stations.Select(Row));
        if (isAmongOthers)
        {
            output.Line();
            output.Line($"Results: {job.Survey.CrustTablePath}");
        }
    }

    private static void Warn(List<StationCrust> stations, MohoSettings settings, IRunLog log)
    {
        IEnumerable<string> names = stations.Select(station => station.Station.ToString());
        foreach (string name in settings.Stations.Keys.Except(names, StringComparer.OrdinalIgnoreCase))
        {
            log.Warn(
                $"The settings name a station {name}, which the survey does not have. Stations are named NET.STA."
            );
        }

        if (settings.Crust.Input != CrustInput.Virtual)
            return;
        foreach (var (station, best) in stations)
        {
            if (best?.Warnings.HasFlag(CrustWarning.VirtualRfs) == false)
            {
                log.Warn(
                    $"{station} has no virtual RFs, so its kept RFs are used. "
                        + "moho denoise makes them where there are enough."
                );
            }
        }
    }

    private static string[] Row(StationCrust station)
    {
        if (station.Best is not { } best)
            return [$"{station.Station}", "", "", "", "", "0", "no usable record"];
        return
        [
            $"{station.Station}",
            $"{best.Crust.ThicknessKm:0.0}",
            $"{best.HErrorKm:0.0}",
            $"{best.Crust.Kappa:0.000}",
            $"{best.KappaError:0.000}",
            $"{best.RfCount}",
            Names.Words(best.Warnings),
        ];
    }
}
