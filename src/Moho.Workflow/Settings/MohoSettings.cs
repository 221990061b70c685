using System.Collections.Immutable;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Settings;

/// <summary>All of <c>moho.toml</c>. Each property marked as a setting is one of its sections.</summary>
internal sealed record MohoSettings
{
    [Setting("What to assume where the input is silent.")]
    public InputSettings Input { get; init; } = new();

    [Setting("Which earthquakes are used.")]
    public EventSettings Events { get; init; } = new();

    [Setting("How records are cut, filtered and rotated.")]
    public RecordSettings Records { get; init; } = new();

    [Setting("From records to receiver functions (RFs).")]
    public DeconvolutionSettings Deconvolution { get; init; } = new();

    [Setting("Which RFs are kept.")]
    public QualitySettings Quality { get; init; } = new();

    [Setting("The tests of rule-based quality control.")]
    public RuleSettings Rules { get; init; } = new();

    [Setting("Virtual RFs from the symmetric autoencoder.")]
    public DenoiseSettings Denoise { get; init; } = new();

    [Setting("H-kappa stacking.")]
    public HkSettings Hk { get; init; } = new();

    [Setting("How H and kappa are estimated, and from what.")]
    public CrustSettings Crust { get; init; } = new();

    [Setting("Stacks by back-azimuth and distance.")]
    public BinSettings Bins { get; init; } = new();

    [Setting("The report's figures.")]
    public ReportSettings Report { get; init; } = new();

    [Setting("The run as a whole.")]
    public RunSettings Run { get; init; } = new();

    /// <summary>By NET.STA.</summary>
    public ImmutableSortedDictionary<string, StationSettings> Stations { get; init; } =
        ImmutableSortedDictionary.Create<string, StationSettings>(StringComparer.OrdinalIgnoreCase);

    public object[] Sections => [.. SettingKey.Of(typeof(MohoSettings)).Select(section => section.Get(this)!)];

    /// <summary>Every setting that is text, and so may be the path of a file.</summary>
    public IEnumerable<string> Texts =>
        Sections
            .SelectMany(section => SettingKey.Of(section.GetType()), (section, key) => key.Get(section))
            .OfType<string>()
            .Where(text => text != "");

    public HkSettings HkFor(StationId station) =>
        Stations.GetValueOrDefault(station.ToString()) is { } own
            ? Hk with
            {
                VpKmS = own.VpKmS ?? Hk.VpKmS,
                Weights = own.Weights ?? Hk.Weights,
            }
            : Hk;

    /// <summary>Refuses values that are each in range but do not fit together.</summary>
    public MohoSettings Validated()
    {
        static void Require(bool holds, string message)
        {
            if (!holds)
                throw new UsageException(message);
        }

        Require(
            Events.MinDistanceDeg < Events.MaxDistanceDeg,
            "events.min_distance_deg must be below events.max_distance_deg."
        );
        Require(Records.LowHz < Records.HighHz, "records.low_hz must be below records.high_hz.");
        Require(
            Records.LowHz < 0.4 * Records.SampleRateHz,
            "records.low_hz must be well below half of records.sample_rate_hz."
        );
        Require(Records.Sensors.Count > 0, "records.sensors must have at least one pattern, such as \"*\".");
        Require(
            Deconvolution.Gaussian <= Records.SampleRateHz,
            "deconvolution.gaussian makes pulses too narrow for records.sample_rate_hz. Use a rate at least as large as the Gaussian."
        );
        Require(Hk.MinHKm < Hk.MaxHKm, "hk.min_h_km must be below hk.max_h_km.");
        Require(Hk.MinKappa <= Hk.MaxKappa, "hk.min_kappa must not be above hk.max_kappa.");
        foreach (
            var (name, weights) in Stations
                .Select(station => ($"stations.{station.Key}", station.Value.Weights))
                .Prepend(("hk", Hk.Weights))
        )
        {
            Require(
                weights is null || (weights.Count == 3 && weights.Sum() > 0),
                $"{name}.weights must be three numbers, for Ps, PpPs and PpSs, and not all zero."
            );
        }
        return this;
    }
}

internal sealed record EventSettings
{
    [Setting("Nearest epicentral distance used.", 0, 180)]
    public double MinDistanceDeg { get; init; } = 30;

    [Setting("Farthest epicentral distance used.", 0, 180)]
    public double MaxDistanceDeg { get; init; } = 90;

    [Setting("Smallest magnitude used. An event of unknown magnitude is always used.", -10, 10)]
    public double MinMagnitude { get; init; } = 5;

    [Setting("For travel times, slowness and moveout: iasp91, ak135, prem, or the path of a .tvel or .nd file.")]
    public string EarthModel { get; init; } = "iasp91";

    public bool Includes(double distanceDeg) => distanceDeg >= MinDistanceDeg && distanceDeg <= MaxDistanceDeg;
}

internal sealed record RunSettings
{
    [Setting("Seeds the bootstrap and the training of networks.", 0, int.MaxValue)]
    public int Seed { get; init; } = 1;
}

/// <summary>One station's exceptions to <see cref="HkSettings"/>.</summary>
internal sealed record StationSettings
{
    [Setting("Mean P speed of this station's crust.", 3, 9)]
    public double? VpKmS { get; init; }

    [Setting("This station's weights of Ps, PpPs and PpSs+PsPs.", 0, 1000)]
    public IReadOnlyList<double>? Weights { get; init; }
}
