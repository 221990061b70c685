using System.Collections.Immutable;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Settings;

/// <summary>
/// All of <c>moho.toml</c>: a record for each <see cref="SettingsSection"/>, found by its type. The properties are
/// short for <see cref="Section{T}"/>, which serves a new stage's section too.
/// </summary>
internal sealed record MohoSettings
{
    /// <summary>The filter's low corner must stay under this share of the sample rate.</summary>
    private const double HighestLowCorner = 0.4;

    // A station keeps several whole H-κ grids in memory, and every cell is stacked again for each resample.
    private const long MaxHkCells = 3_000_000;
    private const long MaxHkCellsTimesResamples = 2_000_000_000;

    public InputSettings Input
    {
        get => Section<InputSettings>();
        init => Sections = Including(value);
    }
    public EventSettings Events
    {
        get => Section<EventSettings>();
        init => Sections = Including(value);
    }
    public RecordSettings Records
    {
        get => Section<RecordSettings>();
        init => Sections = Including(value);
    }
    public DeconvolutionSettings Deconvolution
    {
        get => Section<DeconvolutionSettings>();
        init => Sections = Including(value);
    }
    public QualitySettings Quality
    {
        get => Section<QualitySettings>();
        init => Sections = Including(value);
    }
    public RuleSettings Rules
    {
        get => Section<RuleSettings>();
        init => Sections = Including(value);
    }
    public DenoiseSettings Denoise
    {
        get => Section<DenoiseSettings>();
        init => Sections = Including(value);
    }
    public BinSettings Bins
    {
        get => Section<BinSettings>();
        init => Sections = Including(value);
    }
    public HkSettings Hk
    {
        get => Section<HkSettings>();
        init => Sections = Including(value);
    }
    public CrustSettings Crust
    {
        get => Section<CrustSettings>();
        init => Sections = Including(value);
    }
    public ReportSettings Report
    {
        get => Section<ReportSettings>();
        init => Sections = Including(value);
    }
    public RunSettings Run
    {
        get => Section<RunSettings>();
        init => Sections = Including(value);
    }

    /// <summary>By NET.STA.</summary>
    public ImmutableSortedDictionary<string, StationSettings> Stations { get; init; } =
        ImmutableSortedDictionary.Create<string, StationSettings>(StringComparer.OrdinalIgnoreCase);

    /// <summary>Those that have been set.</summary>
    private Dictionary<Type, object> Sections { get; init; } = [];

    public T Section<T>()
        where T : class, new() => (T?)Sections.GetValueOrDefault(typeof(T)) ?? Defaults<T>.Value;

    public object Section(SettingsSection section) =>
        Sections.GetValueOrDefault(section.Defaults.GetType(), section.Defaults);

    /// <summary>A copy with this section in place of the one of its type.</summary>
    public MohoSettings With(object section) => this with { Sections = Including(section) };

    /// <summary>A copy in which all but these settings are at their defaults.</summary>
    /// <param name="names">Each a whole section, or <c>section.key</c>.</param>
    public MohoSettings Only(IEnumerable<string> names)
    {
        MohoSettings copy = new() { Stations = Stations };
        foreach (SettingAddress address in SettingAddress.Expand(names))
            copy = address.Set(copy, address.Get(this));
        return copy;
    }

    /// <summary>Each setting as TOML, by <c>section.key</c>.</summary>
    public Dictionary<string, string> Values() =>
        SettingAddress.All.ToDictionary(address => address.Name, address => SettingKey.Format(address.Get(this)));

    public HkSettings HkFor(StationId station) =>
        Stations.GetValueOrDefault(station.ToString()) is { } own
            ? Hk with
            {
                VpKmS = own.VpKmS ?? Hk.VpKmS,
                Weights = own.Weights ?? Hk.Weights,
            }
            : Hk;

    public InvertSettings InvertFor(StationId station)
    {
        InvertSettings all = Section<InvertSettings>();
        StationSettings? own = Stations.GetValueOrDefault(station.ToString());
        return all with { IceKm = own?.IceKm ?? all.IceKm, WaterKm = own?.WaterKm ?? all.WaterKm };
    }

    /// <summary>Refuses values that are each in range but do not fit together.</summary>
    public MohoSettings Validated()
    {
        Require(
            Events.MinDistanceDeg < Events.MaxDistanceDeg,
            "events.min_distance_deg must be below events.max_distance_deg."
        );
        Require(Records.LowHz < Records.HighHz, "records.low_hz must be below records.high_hz.");
        Require(
            Records.LowHz < HighestLowCorner * Records.SampleRateHz,
            "records.low_hz must be well below half of records.sample_rate_hz."
        );
        Require(Records.Sensors.Count > 0, "records.sensors must have at least one pattern, such as \"*\".");
        Require(
            Deconvolution.Gaussian <= Records.SampleRateHz,
            "deconvolution.gaussian makes pulses too narrow for records.sample_rate_hz. "
                + "Use a rate at least as large as the Gaussian."
        );
        Require(
            Records.Phase == IncidentPhase.P
                || (
                    Section<CcpSettings>().Phase == ImagedPhase.Ps && Section<ImageSettings>().Input == CrustInput.Kept
                ),
            "S receiver functions have no multiples and no virtual RFs. Leave ccp.phase and image.input at their defaults."
        );
        Require(
            Records.Phase == IncidentPhase.P || !Section<ImageSettings>().UsesInvertedVelocities,
            "S receiver functions are not inverted, so image.velocities cannot be inverted. Give it a table of speeds."
        );
        Require(Hk.MinHKm < Hk.MaxHKm, "hk.min_h_km must be below hk.max_h_km.");
        Require(Hk.MinKappa <= Hk.MaxKappa, "hk.min_kappa must not be above hk.max_kappa.");
        RequireGridWithinLimits(Hk);
        RequireWeights("hk", Hk.Weights);
        foreach (var (station, own) in Stations)
            RequireWeights($"stations.{station}", own.Weights);
        return this;
    }

    private static void RequireGridWithinLimits(HkSettings hk)
    {
        const string coarser = "Raise hk.h_step_km or hk.kappa_step, or narrow the ranges of H and kappa";
        long cells = (long)hk.Thickness.Count * hk.Kappa.Count;
        Require(
            cells <= MaxHkCells,
            $"The H-kappa grid has {cells:N0} cells, and the limit is {MaxHkCells:N0}. {coarser}."
        );
        Require(
            cells * hk.Resamples <= MaxHkCellsTimesResamples,
            $"The H-kappa grid's {cells:N0} cells times hk.resamples is over {MaxHkCellsTimesResamples:N0}. "
                + $"{coarser}, or lower hk.resamples to {MaxHkCellsTimesResamples / cells}."
        );
    }

    private static void RequireWeights(string section, IReadOnlyList<double>? weights) =>
        Require(
            weights is null || (weights.Count == 3 && weights.Sum() > 0),
            $"{section}.weights must be three numbers, for Ps, PpPs and PpSs, and not all zero."
        );

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new UsageException(message);
    }

    private Dictionary<Type, object> Including(object section) => new(Sections) { [section.GetType()] = section };

    private static class Defaults<T>
        where T : new()
    {
        public static readonly T Value = new();
    }
}

/// <summary>The section <c>[run]</c>.</summary>
internal sealed record RunSettings
{
    [Setting("Seeds the bootstrap and the training of networks.", 0, int.MaxValue)]
    public int Seed { get; init; } = 1;
}

/// <summary>One station's exceptions to <see cref="HkSettings"/> and <see cref="InvertSettings"/>.</summary>
internal sealed record StationSettings
{
    [Setting("Mean P speed of this station's crust.", 3, 9)]
    public double? VpKmS { get; init; }

    [Setting("This station's weights of Ps, PpPs and PpSs+PsPs.", 0, 1000)]
    public IReadOnlyList<double>? Weights { get; init; }

    [Setting("Thickness in km of the ice under this station, for moho invert.", 0, 5)]
    public double? IceKm { get; init; }

    [Setting("Depth in km of the water above this station, for moho invert.", 0, 11)]
    public double? WaterKm { get; init; }
}
