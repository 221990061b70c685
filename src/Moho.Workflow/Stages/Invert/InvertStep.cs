using Moho.Formats.Dispersion;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Inversion;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;

namespace Moho.Workflow.Stages.Invert;

/// <summary>
/// A station's profile, or why it has none. It is stored as JSON, so its members' names are a file format.
/// </summary>
internal sealed record StationProfile(ShearProfile? Profile, string? Problem = null);

/// <summary>
/// Inverts each station's kept RFs, starting from its own estimate of the crust. Virtual RFs are never used.
/// </summary>
internal sealed class InvertStep() : StationStep<StationProfile>("invert")
{
    /// <summary>Dry land is seldom lower.</summary>
    private const double LeastWaterKm = 0.2;

    /// <summary>A greater depth is a header's way to say that the elevation is unknown.</summary>
    private const double MostWaterKm = 11;

    private const int MostStationsNamed = 5;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["invert", "run", "records.surface_vp_km_s"];

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts, HkStage.OwnEstimates];

    protected override void Make(StationWork<StationProfile> work)
    {
        InvertSettings settings = work.Settings.Section<InvertSettings>();
        DispersionFile dispersion = InvertStage.ReadDispersion(settings);
        TellOfUnused(dispersion, settings, work);
        work.EachStation("Inverting for shear speed", station => Invert(station, dispersion, work));
    }

    private static void TellOfUnused(DispersionFile dispersion, InvertSettings settings, StepWork work)
    {
        string file = Path.GetFileName(settings.Dispersion);
        var known = work.Survey.Stations.SelectMany(station => new[] { $"{station}", station.Code });
        if (dispersion.NamedStations.Except(known, StringComparer.OrdinalIgnoreCase).ToList() is [_, ..] unknown)
        {
            work.Run.Log.Warn(
                $"{file} names stations that the survey lacks: {Listing.Some(unknown, MostStationsNamed)}."
            );
        }
        if (dispersion.LeftOut > 0)
        {
            work.Run.Log.Note(
                $"{file}: left out {Names.Count(dispersion.LeftOut, "row")} of overtones or attenuation."
            );
        }
        int tooLong = dispersion.ByStation.Sum(points => points.Count(point => point.PeriodS > settings.MaxPeriodS));
        if (tooLong > 0)
        {
            work.Run.Log.Note(
                $"{file}: left out {Names.Count(tooLong, "point")} beyond invert.max_period_s, {settings.MaxPeriodS} s."
            );
        }
    }

    private static StationProfile Invert(StationResults station, DispersionFile dispersion, StepWork work)
    {
        InvertSettings settings = work.Settings.InvertFor(station.Station);
        ReceiverFunction[] rfs = [.. station.ReadRfs().Where(rf => rf.Keep).Select(stored => stored.Rf)];
        OwnCrust? crust = station.Read(HkStage.OwnEstimates);
        CrustEstimate? best = crust?.Estimates.FirstOrDefault();
        InversionData data = new(rfs, dispersion.For(station.Station))
        {
            Site = new()
            {
                IceKm = settings.IceKm,
                WaterDepthKm = WaterKm(settings, station.Site?.ElevationM),
                RotationVpKmS = work.Settings.Records.SurfaceVpKmS,
            },
            Start = crust?.Evidence?.Probability ?? (best is null ? null : Around(best)),
            StartVpKmS = best?.Crust.Vp ?? new HkSettings().VpKmS,
        };

        try
        {
            ProfileInversion inversion = new(data, settings);
            if (!inversion.HasData)
                return new(null, rfs.Length == 0 ? "no RF is kept" : "no kept RF is of teleseismic P and 5 s long");
            SeededRandom random = new SeededRandom(work.Settings.Run.Seed).Split(station.Station.ToString());
            return new(inversion.Run(random, work.Run.Cancellation));
        }
        catch (MohoException exception)
        {
            return new(null, exception.Message);
        }
    }

    private static double WaterKm(InvertSettings settings, double? elevationM)
    {
        double belowSeaKm = -(elevationM ?? 0) / 1000;
        bool isAtSea = settings.WaterFromElevation && belowSeaKm is > LeastWaterKm and < MostWaterKm;
        return settings.WaterKm == 0 && isAtSea ? belowSeaKm : settings.WaterKm;
    }

    /// <summary>For a method that gives errors but no distribution.</summary>
    private static HkSurface Around(CrustEstimate estimate)
    {
        static double Variance(double error, double least) => Math.Pow(error > least ? error : least, 2);

        var (hKm, _, kappa) = estimate.Crust;
        CrustGaussian normal = new(
            Weight: 1,
            hKm,
            kappa,
            Variance(estimate.HErrorKm, 1),
            Variance(estimate.KappaError, 0.02),
            Covariance: 0
        );
        HkSettings range = new()
        {
            MinHKm = hKm / 2,
            MaxHKm = 1.5 * hKm,
            MinKappa = kappa - 0.2,
            MaxKappa = kappa + 0.2,
        };
        return CrustDistribution.Of([normal], range).Probability;
    }
}
