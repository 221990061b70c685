using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[input]</c>.</summary>
internal sealed record InputSettings
{
    [Setting(
        "The program that wrote the input's RFs, where their headers do not show it. hk is Zhu's. custom reads "
            + "every RF as the three settings of headers say."
    )]
    public RfDialect Dialect { get; init; } = RfDialect.Auto;

    [Setting(
        "The Gaussian of the input's RFs, whatever their headers say; for the rf package, 4.443 times its gauss. Of "
            + "RFs with several Gaussians, the nearest are used. 0 takes the header's, or measures it from the pulses.",
        0,
        30
    )]
    public double Gaussian { get; init; }

    [Setting(
        "For RFs from your own script: when direct P arrives. A SAC header (a, t0), a time in seconds (0, 30), "
            + "or both (b+30, a-10)."
    )]
    public string PHeader { get; init; } = "";

    [Setting(
        "For RFs from your own script: the SAC header with the slowness, such as user0, in s/km, s/deg or s/rad. "
            + "Empty takes the Earth model's."
    )]
    public string SlownessHeader { get; init; } = "";

    [Setting(
        "For RFs from your own script: the SAC header with the Gaussian, such as user1. Empty measures it from "
            + "the pulses."
    )]
    public string GaussianHeader { get; init; } = "";

    [Setting(
        "For RFs from your own script: true if the vertical, deconvolved from itself, peaks at 1. False if its "
            + "pulse has unit area."
    )]
    public bool UnitPeak { get; init; }

    [Setting(
        "Where nothing gives a sensor's azimuth, estimate it as moho orient does, and use it if its error is "
            + "under 10 degrees."
    )]
    public bool EstimateAzimuths { get; init; } = true;

    /// <exception cref="UsageException">A setting names no header of SAC.</exception>
    public ReadOptions ToReadOptions()
    {
        bool hasMap = PHeader != "" || SlownessHeader != "" || GaussianHeader != "";
        return new(Dialect) { Map = hasMap ? HeaderMap.Parse(PHeader, SlownessHeader, GaussianHeader) : null };
    }
}
