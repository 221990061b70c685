namespace Moho.Seismology.Inversion;

/// <summary>How a profile is sampled.</summary>
internal record InversionSettings
{
    [Setting("Greatest depth of the profiles, in km below the sensor.", 20, 300)]
    public double MaxDepthKm { get; init; } = 100;

    [Setting(
        "Dispersion at longer periods, in seconds, is left out: it tells of the mantle below the profile.",
        1,
        500
    )]
    public double MaxPeriodS { get; init; } = 100;

    [Setting("Model the dispersion on a round Earth, as for real data. Turn it off for data made with flat layers.")]
    public bool Spherical { get; init; } = true;

    [Setting("A station stops when its runs agree, or after this many steps of all its chains.", 20_000, 2_000_000_000)]
    public int MaxSteps { get; init; } = 3_000_000;
}
