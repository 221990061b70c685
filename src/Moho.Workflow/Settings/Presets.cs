using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>Each paper's processing, as far as the paper states it.</summary>
internal static class Presets
{
    private static readonly string[] SymAeProcessing =
    [
        "events.max_distance_deg=100",
        "events.min_magnitude=5.5",
        "events.earth_model=prem",
        "records.before_s=20",
        "records.after_s=50",
        "records.low_hz=0.03",
        "records.high_hz=3",
        "deconvolution.method=water-level",
        "deconvolution.water_level=0.01",
        "deconvolution.gaussian=5",
        "bins.back_azimuth_deg=8",
        "bins.distance_deg=5",
    ];

    private static readonly Dictionary<string, string[]> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["gong2022"] =
        [
            "records.before_s=50",
            "records.after_s=150",
            "records.low_hz=0.02",
            "records.high_hz=1",
            "deconvolution.method=iterative",
            "deconvolution.gaussian=1",
            "quality.model=self",
            "hk.weights=0.5,0.35,0.15",
        ],
        ["deeprfqc"] =
        [
            "events.min_magnitude=5.5",
            "records.before_s=42.4",
            "records.after_s=42.4",
            "records.sample_rate_hz=5",
            "records.low_hz=0.05",
            "records.high_hz=0.5",
            "deconvolution.method=water-level",
            "deconvolution.water_level=0.01",
        ],
        ["symae"] = SymAeProcessing,
        ["symae-cascadia"] =
        [
            .. SymAeProcessing,
            "denoise.model=published",
            "denoise.min_bin_rfs=2",
            "denoise.coherent_code=70",
            "denoise.nuisance_code=300",
        ],
        ["symae-synthetic"] =
        [
            .. SymAeProcessing,
            "events.min_distance_deg=40",
            "records.low_hz=0.005",
            "records.high_hz=1",
            "bins.back_azimuth_deg=10",
            "bins.distance_deg=10",
            "denoise.model=published",
            "denoise.coherent_code=200",
            "denoise.nuisance_code=80",
        ],
    };

    public static IEnumerable<string> Names => All.Keys;

    public static MohoSettings WithPreset(this MohoSettings settings, string name) =>
        All.TryGetValue(name, out string[]? assignments)
            ? assignments.Aggregate(settings, SettingsEditor.Set)
            : throw new UsageException($"There is no preset '{name}'. The presets are {string.Join(", ", Names)}.");
}
