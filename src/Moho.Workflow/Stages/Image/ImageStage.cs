using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Image;

/// <summary>The crust under the array in depth: sections, a volume, and the Moho picked in them.</summary>
internal sealed class ImageStage : Stage
{
    public static CcpStep Images { get; } = new();

    public static SettingOption VelocitiesOption { get; } =
        new("--velocities", "survey|inverted|iasp91|FILE", "image.velocities", "The speeds that turn time into depth.");

    public override string Name => "image";

    public override IReadOnlyList<Step> Steps { get; } = [Images, new ImageFiles()];

    public override IReadOnlyList<SettingsSection> Sections =>
        [
            new("image", "What the image in depth is made from.", new ImageSettings()),
            new("ccp", "Common-conversion-point stacking, which makes the image.", new CcpSettings()),
        ];

    public override StageCommand Command =>
        new(
            "Image the crust under a survey in depth, and pick the Moho.",
            "moho image survey --velocities iasp91 --set ccp.max_depth_km=150"
        )
        {
            Options =
            [
                new("--profile", "LAT,LON,LAT,LON", "ccp.profile", "The ends of the section."),
                VelocitiesOption,
            ],
        };

    /// <summary>"Section A", "Volume" or "Stack in depth".</summary>
    public static string Title(CcpImage image, int index) =>
        image.Bins switch
        {
            SectionBins => $"Section {ProfileLine.Letter(index)}",
            VolumeBins => "Volume",
            _ => "Stack in depth",
        };

    public static Conversion ConversionOf(MohoSettings settings) =>
        settings.Records.Phase == IncidentPhase.P ? Conversion.Ps : Conversion.Sp;

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        CcpSettings ccp = settings.Section<CcpSettings>();
        ccp.Validate();
        ImagePlan.Check(ccp);
        _ = new ImageVelocities(settings.Section<ImageSettings>());

        if (settings.Section<ImageSettings>().UsesInvertedVelocities && !request.Asks<InvertStage>())
            RequireProfiles(survey, settings);

        // Bins that Moho chooses itself are never too many.
        if (ccp.BinSpacingKm > 0 && SitesOf(survey, settings) is [_, ..] sites)
        {
            ImagePlan.For(
                ccp,
                sites.ConvertAll(site => site.Position),
                sites.Max(site => site.SensorHeightKm),
                ConversionOf(settings)
            );
        }
    }

    /// <exception cref="MohoException">The image was asked for by itself, and there is none.</exception>
    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        SurveyImage? image = job.Results.Read<SurveyImage>(Images);
        bool isAmongOthers = job.Request.Stages.Count > 1;
        if (image is null || image.RfCount == 0)
        {
            string why =
                image?.Images.Count > 0
                    ? "The image is empty, as no kept RF falls in its bins. See ccp.profile and ccp.half_width_km."
                    : "There is no image, as no RF is kept. moho review lets you keep some.";
            if (!isAmongOthers)
                throw new MohoException(why);
            job.Context.Log.Warn(why);
            return;
        }

        foreach (string warning in image.Warnings)
            job.Context.Log.Warn(warning);
        if (isAmongOthers)
            output.Line();
        foreach (var (index, each) in image.Images.Index())
            output.Line($"{Title(each, index)}{Extent(each.Bins)}: {MohoSummary(each, image)}{DropSummary(each)}.");
        output.Line($"Image: {job.Survey.ImageFolder}");
    }

    private static void RequireProfiles(Survey survey, MohoSettings settings)
    {
        if (!new SurveyResults(survey, settings).IsInUse(survey.Stages.StageOf(InvertStage.Profiles)))
        {
            throw new UsageException(
                "image.velocities is inverted, but this survey has no profiles. Run moho invert first."
            );
        }
    }

    private static List<StationSite> SitesOf(Survey survey, MohoSettings settings)
    {
        SurveyResults results = new(survey, settings);
        List<StationSite> sites = [];
        foreach (var id in results.Stations.Where(station => results.HeaderOf(station) is not null))
        {
            using StationResults station = results.Open(id);
            if (station.Site is { } site)
                sites.Add(site);
        }
        return sites;
    }

    private static string Extent(BinLayout bins) =>
        bins switch
        {
            SectionBins section => $", {section.Line.LengthKm:#,0.#} km long",
            VolumeBins => $", {bins.Columns} by {bins.Rows} bins",
            _ => "",
        };

    /// <summary>Empty for an image in which none is sought.</summary>
    private static string DropSummary(CcpImage image)
    {
        if (image.Drop is not { } drop)
            return "";
        float[] depthsKm = [.. drop.DepthsKm.Where(float.IsFinite)];
        if (depthsKm.Length == 0)
            return "; no drop in speed stands out beneath";
        return image.Bins is SiteBin
            ? $"; the speed drops at {depthsKm[0]:0} +/- {drop.ErrorsKm[0]:0} km"
            : $"; the speed drops at {depthsKm.Min():0} to {depthsKm.Max():0} km in {Names.Count(depthsKm.Length, "bin")}";
    }

    private static string MohoSummary(CcpImage image, SurveyImage all)
    {
        float[] depthsKm = [.. image.Moho.DepthsKm.Where(float.IsFinite)];
        if (depthsKm.Length == 0)
            return $"no Moho stands out in the RFs of {Names.Count(all.EarthquakeCount, "earthquake")}";
        if (image.Bins is SiteBin)
            return $"the Moho is {depthsKm[0]:0.0} +/- {image.Moho.ErrorsKm[0]:0.0} km below sea level";

        string halves = image.Moho.HalvesDifferenceKm is { } km ? $"; alternate earthquakes differ by {km:0.0} km" : "";
        return $"the Moho is {depthsKm.Min():0} to {depthsKm.Max():0} km below sea level "
            + $"in {depthsKm.Length:N0} of {image.SampledBins:N0} bins{halves}";
    }
}
