using Moho.Formats.Sac;
using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>The section <c>[input]</c>.</summary>
internal sealed record InputSettings
{
    [Setting("The program that wrote the input's RFs, where their headers do not show it. hk is Zhu's.")]
    public RfDialect Dialect { get; init; } = RfDialect.Auto;

    [Setting(
        "The Gaussian of input RFs that do not state theirs; for the rf package, 4.443 times its gauss. 0 "
            + "measures it from the pulses.",
        0,
        30
    )]
    public double Gaussian { get; init; }

    [Setting(
        "Where nothing gives a sensor's azimuth, estimate it as moho orient does, and use it if its error is "
            + "under 10 degrees."
    )]
    public bool EstimateAzimuths { get; init; } = true;
}
