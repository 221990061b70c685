using MathNet.Numerics.Statistics;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;

namespace Moho.Workflow.Stages.Image;

/// <summary>
/// Makes the images. It goes through the stations twice: for their places, which decide the bins, and for their RFs.
/// </summary>
internal sealed class CcpStep() : ArrayStep("image")
{
    // The Moho is sought from this far above the array's shallow estimates to this far below its deep ones.
    private const double ShareOfH = 0.25;
    private const double OutermostShare = 0.05;

    /// <summary>Where the Moho is sought in a survey with no estimate of H.</summary>
    private static readonly DepthRange ContinentalRange = new(20, 80);

    public override IEnumerable<string> Reads(MohoSettings settings) => ["image", "ccp", "run", PhaseDefaults.Setting];

    public override IEnumerable<Step> Follows(MohoSettings settings)
    {
        Step[] always = [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts, .. HkStage.Estimates];
        ImageSettings source = settings.Section<ImageSettings>();
        Step[] ofSpeeds = source.UsesInvertedVelocities ? [InvertStage.Profiles] : [];
        Step[] ofInput = source.Input == CrustInput.Virtual ? [DenoiseStage.Bins] : [];
        return [.. always, .. ofSpeeds, .. ofInput];
    }

    protected override ArrayResult Make(StepWork work)
    {
        ImageSettings source = work.Settings.Section<ImageSettings>();
        CcpSettings settings = work.Settings.Section<CcpSettings>();
        var (stations, earthquakes) = ReadStations(work);
        if (stations.Count == 0)
            return new(new SurveyImage([]));

        List<string> warnings = [];
        Position[] positions = [.. stations.Select(station => station.Position)];
        ImagePlan plan = ImagePlan.For(
            settings,
            positions,
            stations.Max(station => station.HeightKm),
            ImageStage.ConversionOf(work.Settings)
        );
        var inverted = source.UsesInvertedVelocities ? InvertStage.MedianSpeeds(work) : null;
        List<Subsurface> grounds = new ImageVelocities(source, inverted).Under(stations, warnings.Add);
        var groundsById = stations.Zip(grounds).ToDictionary(pair => pair.First.Id, pair => pair.Second);
        DepthRange mohoRange = MohoRange(settings, stations);
        ArrayStacker stacker = new(work, plan, groundsById, mohoRange);

        SurveyImage image = stacker.StackKept(earthquakes);
        if (source.Input == CrustInput.Virtual)
            image = stacker.StackVirtual(warnings.Add).NoSurerThan(image);

        bool hasNoOwnSpeeds = source.UsesSurveyVelocities && stations.TrueForAll(station => station.Best is null);
        image = image with
        {
            EarthquakeCount = earthquakes.Earthquakes,
            Stations = stations,
            Velocities = hasNoOwnSpeeds ? "iasp91" : Path.GetFileName(source.Velocities),
            MohoRange = mohoRange with { BottomKm = Math.Min(mohoRange.BottomKm, plan.Depths.Last) },
            Warnings = warnings,
        };
        return new(image);
    }

    /// <summary>Those with a kept RF, and the earthquakes of those RFs.</summary>
    public static (List<ImageStation>, EarthquakeGroups) ReadStations(StepWork work)
    {
        static (ImageStation? Station, Instant[] Origins) Read(StationResults station)
        {
            Instant[] origins =
            [
                .. station.ReadRfs(withSamples: false).Where(rf => rf.Keep).Select(rf => rf.Event.Origin),
            ];
            if (origins.Length == 0 || station.Site is not { } site)
                return (null, []);
            CrustEstimate? best = station.MayRead(HkStage.OwnEstimates) ? station.ReadBestEstimate() : null;
            return (new(station.Station, site, best), origins);
        }

        List<ImageStation> stations = [];
        HashSet<Instant> all = [];
        foreach (var (station, origins) in work.Results.Stream(work.Run, Read))
        {
            if (station is not null)
                stations.Add(station);
            all.UnionWith(origins);
        }
        return (stations, new(all));
    }

    public static DepthRange MohoRange(CcpSettings settings, List<ImageStation> stations)
    {
        if (settings.MohoRangeKm is [var topKm, var bottomKm])
            return new(topKm, bottomKm);
        ImageStation[] estimated = [.. stations.Where(station => station.Best is not null)];
        if (estimated.Length == 0)
            return ContinentalRange;

        double Quantile(double shareOfH, double quantile) =>
            estimated
                .Select(station => (1 + shareOfH) * station.Best!.Crust.ThicknessKm - station.HeightKm)
                .QuantileCustom(quantile, QuantileDefinition.EmpiricalInvCDF);

        return new(
            Math.Floor(Quantile(-ShareOfH, OutermostShare)),
            Math.Ceiling(Quantile(ShareOfH, 1 - OutermostShare))
        );
    }
}
