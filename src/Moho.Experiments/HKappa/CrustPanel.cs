using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Hk;

namespace Moho.Experiments.HKappa;

/// <summary>A model, and the name of its rows in the tables.</summary>
internal sealed record NamedCrustModel(string Name, CrustModel Model);

/// <summary>What the methods are given of one station.</summary>
/// <param name="Name">Seeds the bootstrap.</param>
internal sealed record StationInput(string Name, IReadOnlyList<ReceiverFunction> Rfs, HkSettings Hk)
{
    public ElevationPrior? Elevation { get; init; }

    // Only a station in an array needs these.
    public Position Position { get; init; }
    public IReadOnlyList<Earthquake> Earthquakes { get; init; } = [];
}

/// <summary>A station's estimates before it is joined to others.</summary>
/// <param name="Others">Those of the models that are only compared.</param>
internal sealed record LoneEstimates(Position Position, OwnCrust Own, CrustEstimate[] Others)
{
    public CrustEstimate[] All => [.. Own.Estimates, .. Others, CrustPanel.Constant];
}

/// <summary>The methods that an evaluation scores: those of <c>moho hk</c>, other models, and a constant guess.</summary>
/// <param name="Model">Gives the rows hk-vit, hk-array and best.</param>
internal sealed record CrustPanel(MohoSettings Settings, CrustModel Model, IReadOnlyList<NamedCrustModel> Others)
{
    public static CrustEstimate Constant { get; } =
        new(
            "constant",
            new(40, 6.3, 1.75),
            HErrorKm: double.NaN,
            KappaError: double.NaN,
            RfCount: 0,
            CrustWarning.None
        );

    public NamedCrustModel[] Models => [new(CrustModel.Method, Model), .. Others];

    public LoneEstimates Estimate(StationInput station)
    {
        var (name, rfs, hk) = station;
        CrustSettings crust = Settings.Crust;
        CrustEstimator estimator = new(crust, crust.UsesNetwork ? Model : null);
        OwnCrust own = estimator.Estimate(rfs, hk, new SeededRandom(Settings.Run.Seed).Split(name), station.Elevation);
        var others = Others.Select(other =>
            other.Model.Estimate(rfs, hk, crust.VpErrorKmS) with
            {
                Method = other.Name,
            }
        );
        return new(
            station.Position,
            own with
            {
                Earthquakes = ArrayStation.Identify(station.Earthquakes),
            },
            [.. others]
        );
    }

    /// <summary>All of each station's estimates, as <c>moho hk</c> gives them for these stations together.</summary>
    public CrustEstimate[][] Join(IReadOnlyList<LoneEstimates> stations)
    {
        if (!Settings.Crust.JoinsStations)
            return [.. stations.Select(station => station.All)];
        var joined = CrustEstimator.Join([.. stations.Select(station => (station.Position, station.Own))], Settings.Hk);
        return [.. stations.Zip(joined, (station, estimates) => (station with { Own = new(estimates) }).All)];
    }
}
