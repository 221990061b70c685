using Moho.Seismology;
using Moho.Seismology.Inversion;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[invert]</c>: how a profile is sampled, and what goes into it besides the RFs.</summary>
internal sealed record InvertSettings : InversionSettings
{
    public const string NoDispersion = "none";

    [Setting("A table or a SURF96 file of surface-wave dispersion to fit with the RFs, or none.")]
    [FileSetting(NoDispersion, "")]
    public string Dispersion { get; init; } = NoDispersion;

    [Setting("Thickness in km of the ice on which the stations stand.", 0, 5)]
    public double IceKm { get; init; }

    [Setting("Depth in km of the water above the stations.", 0, 11)]
    public double WaterKm { get; init; }

    [Setting(
        "Where water_km is 0, take a station that is more than 200 m below sea level to lie under that much water."
    )]
    public bool WaterFromElevation { get; init; } = true;

    public bool HasDispersion =>
        Dispersion != "" && !Dispersion.Equals(NoDispersion, StringComparison.OrdinalIgnoreCase);
}
