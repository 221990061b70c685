using Moho.Formats;
using Moho.Formats.Dispersion;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Inversion;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Invert;

/// <summary>Shear speed against depth under each station, from its RFs and any surface-wave dispersion.</summary>
internal sealed class InvertStage : Stage
{
    public const string StageName = "invert";

    private const int MostStationsNamed = 5;

    public static InvertStep Profiles { get; } = new();

    public static TableStep Table { get; } = new ProfileTable();

    public static SettingOption DispersionOption { get; } =
        new(
            "--dispersion",
            "FILE",
            "invert.dispersion",
            "Surface-wave dispersion to invert with the RFs: a table or SURF96."
        );

    public override string Name => StageName;

    public override IncidentPhase? OnlyFor => IncidentPhase.P;

    public override bool IsOptional => true;

    public override IReadOnlyList<Step> Steps { get; } = [Profiles, new ProfileFiles()];

    public override IReadOnlyList<TableStep> Tables => [Table];

    public override IReadOnlyList<SettingsSection> Sections =>
        [new("invert", "The inversion for shear speed against depth.", new InvertSettings())];

    public override StageCommand Command =>
        new(
            "Invert each station's RFs for shear speed against depth, with a 90 % band.",
            "moho invert survey --dispersion rayleigh.csv"
        )
        {
            Options = [DispersionOption],
        };

    /// <exception cref="UsageException">The file is missing or wrong.</exception>
    public static DispersionFile ReadDispersion(InvertSettings settings)
    {
        if (!settings.HasDispersion)
            return DispersionFile.Empty;
        if (!File.Exists(settings.Dispersion))
        {
            throw new UsageException(
                $"invert.dispersion is '{settings.Dispersion}', which is no file. Give a file, or none."
            );
        }
        try
        {
            return DispersionFile.Parse(TextFile.Read(settings.Dispersion));
        }
        catch (BadFileException exception)
        {
            throw new UsageException($"{settings.Dispersion}: {exception.Message}", exception);
        }
    }

    /// <summary>Each profile's median speeds by depth below its sensor, on the mantle of iasp91.</summary>
    public static Dictionary<StationId, VelocityProfile> MedianSpeeds(StepWork work)
    {
        static VelocityProfile SpeedsOf(ShearProfile profile) =>
            new VelocityProfile(
                profile.Vp.Select((vp, i) => new ModelNode(profile.DepthsKm[i], vp, profile.Vs.Median[i]))
            ).OnMantle();

        return work
            .Results.Stream(work.Run, station => (station.Station, station.Read(Profiles)?.Profile))
            .Where(each => each.Profile is not null)
            .ToDictionary(each => each.Station, each => SpeedsOf(each.Profile!));
    }

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        InvertSettings invert = settings.Section<InvertSettings>();
        var points = ReadDispersion(invert).ByStation.SelectMany(station => station);
        if (invert.HasDispersion && points.All(point => point.PeriodS > invert.MaxPeriodS))
        {
            throw new UsageException(
                $"{invert.Dispersion} has no period within invert.max_period_s, which is {invert.MaxPeriodS} s."
            );
        }
    }

    /// <exception cref="MohoException">It was asked for by itself, and no station has a profile.</exception>
    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        List<(StationId Station, StationProfile Found)> stations =
        [
            .. from each in job.Results.Stream(job.Context, station =>
                (station.Station, Found: station.Read(Profiles, withSamples: false))
            )
            where each.Found is not null
            select (each.Station, each.Found!),
        ];
        List<(StationId Station, ShearProfile Profile)> inverted =
        [
            .. from each in stations where each.Found.Profile is not null select (each.Station, each.Found.Profile!),
        ];
        foreach (var failed in stations.Where(each => each.Found.Profile is null).GroupBy(each => each.Found.Problem))
            job.Context.Log.Warn($"There is no profile at {Some(failed.Select(each => each.Station))}: {failed.Key}.");
        bool isAlone = job.Request.Stages.Count == 1;
        if (isAlone && inverted.Count == 0)
            throw new MohoException("No station could be inverted. moho review lets you keep some RFs.");

        StationId[] Flagged(ProfileWarning flag) =>
            [.. inverted.Where(each => each.Profile.Warnings.HasFlag(flag)).Select(each => each.Station)];
        if (Flagged(ProfileWarning.NotConverged) is [_, ..] unsettled)
            job.Context.Log.Warn($"The chains have not converged at {Some(unsettled)}. Raise invert.max_steps.");
        if (Flagged(ProfileWarning.NoDispersion) is [_, ..] unanchored)
        {
            job.Context.Log.Note(
                $"There is no dispersion at {Some(unanchored)}. "
                    + "RFs alone fix delays and not speeds, so the band is wide."
            );
        }

        if (isAlone)
        {
            output.Table(
                ["station", "Moho (km)", "crust Vs (km/s)", "Vp/Vs", "layers", "R-hat", "flags"],
                inverted.Select(Row)
            );
        }
        output.Line(
            $"Profiles of {Names.Count(inverted.Count, "station")}: {job.Survey.ProfilesFolder}. "
                + $"See {Table.PathIn(job.Survey)}"
        );
    }

    private static string Some(IEnumerable<StationId> stations) =>
        Listing.Some([.. stations.Select(station => $"{station}")], MostStationsNamed);

    private static string[] Row((StationId Station, ShearProfile Profile) station)
    {
        ShearProfile profile = station.Profile;
        return
        [
            $"{station.Station}",
            $"{profile.MohoKm.Median:0.0} +/- {profile.MohoKm.Error:0.0}",
            $"{profile.CrustVs.Median:0.00} +/- {profile.CrustVs.Error:0.00}",
            $"{profile.Kappa.Median:0.00} +/- {profile.Kappa.Error:0.00}",
            $"{profile.LayerCount}",
            $"{profile.Sampling.RHat:0.00}",
            Names.Words(profile.Warnings),
        ];
    }
}
