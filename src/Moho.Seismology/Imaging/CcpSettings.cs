using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>The arrival that an image shows.</summary>
internal enum ImagedPhase
{
    Ps,
    Ppps,
    Ppss,
    Combined,
}

/// <summary>How the size of a bin changes with depth.</summary>
internal enum BinSize
{
    Fresnel,
    Fixed,
}

/// <summary>A section's bins, seen from above.</summary>
internal enum BinShape
{
    Rectangle,
    Circle,
}

/// <summary>How the RFs in a bin are added up.</summary>
internal enum StackKind
{
    Linear,
    PhaseWeighted,
}

/// <summary>What an RF is divided by before it is stacked.</summary>
internal enum RfScaling
{
    Vertical,
    Peak,
}

/// <summary>When a volume is made besides the sections.</summary>
internal enum VolumeChoice
{
    Auto,
    Always,
    Never,
}

/// <summary>The section <c>[ccp]</c>: where an image's bins lie, and how RFs are stacked in them.</summary>
internal sealed record CcpSettings
{
    /// <summary>S has longer periods than P, and is used for the mantle.</summary>
    public static CcpSettings ForS { get; } =
        new()
        {
            MaxDepthKm = 250,
            DepthStepKm = 2,
            FresnelPeriodS = 8,
        };

    [Setting(
        "The ends of a section: latitude, longitude, latitude, longitude. Four more numbers make one more section. "
            + "Empty finds the array's lines.",
        -360,
        360
    )]
    public IReadOnlyList<double> Profile { get; init; } = [];

    [Setting("When to make a volume and a map of the Moho. With auto, where the stations do not stand in lines.")]
    public VolumeChoice Volume { get; init; } = VolumeChoice.Auto;

    [Setting("The image's greatest depth below sea level. 800 shows the 410 and the 660.", 10, 1000)]
    public double MaxDepthKm { get; init; } = 100;

    [Setting("Between the image's depths.", 0.1, 10)]
    public double DepthStepKm { get; init; } = 1;

    [Setting("Between the centres of bins. 0 chooses it from the stations' spacing.", 0, 1000)]
    public double BinSpacingKm { get; init; }

    [Setting(
        "With fresnel, a bin widens with depth as the Fresnel zone does, and an RF weighs less toward its edge. "
            + "With fixed, it has one radius and equal weights."
    )]
    public BinSize BinSize { get; init; } = BinSize.Fresnel;

    [Setting(
        "The radius of a fixed bin, and the least radius of a Fresnel bin. 0 chooses it from the stations' spacing.",
        0,
        1000
    )]
    public double BinRadiusKm { get; init; }

    [Setting("The period of the wave whose Fresnel zone the bins follow.", 0.1, 60)]
    public double FresnelPeriodS { get; init; } = 2;

    [Setting("A section's bins. A rectangle reaches right across the line, and a circle only as far as its radius.")]
    public BinShape BinShape { get; init; } = BinShape.Rectangle;

    [Setting(
        "Rectangles take the stations within this distance of the line. 0 chooses a distance that suits the array.",
        0,
        5000
    )]
    public double HalfWidthKm { get; init; }

    [Setting(
        "The arrival in the column amplitude and in the report's main figure. For S it is ps, which then stands for Sp."
    )]
    public ImagedPhase Phase { get; init; } = ImagedPhase.Ps;

    [Setting("How a bin's RFs are stacked.")]
    public StackKind Stack { get; init; } = StackKind.Linear;

    [Setting("With vertical, amplitudes are ratios to direct P on the vertical. With peak, each RF peaks at 1.")]
    public RfScaling Scaling { get; init; } = RfScaling.Vertical;

    [Setting("Bootstrap resamples of the earthquakes, for the errors.", 20, 10_000)]
    public int Resamples { get; init; } = 200;

    [Setting(
        "The least and greatest depth below sea level at which the Moho is sought. Empty takes them from the "
            + "survey's estimates of H.",
        0,
        1000
    )]
    public IReadOnlyList<double> MohoRangeKm { get; init; } = [];

    /// <summary>Multiples of the step, from the first at or above the highest sensor.</summary>
    public GridAxis Depths(double highestSensorKm)
    {
        double stepsAboveSea = Math.Max(0, Math.Ceiling(highestSensorKm / DepthStepKm - 1e-6));
        return GridAxis.Spanning(0 - stepsAboveSea * DepthStepKm, MaxDepthKm, DepthStepKm);
    }

    /// <exception cref="UsageException">The lines or the range of the Moho are none.</exception>
    public void Validate()
    {
        ProfileLine.Parse(Profile, "ccp.profile");
        bool isRange = MohoRangeKm is [] || (MohoRangeKm is [var least, var greatest] && least < greatest);
        if (!isRange)
            throw new UsageException("ccp.moho_range_km must be two depths, the shallower first; or empty.");
        if (MohoRangeKm is [var top, _] && top >= MaxDepthKm)
            throw new UsageException($"ccp.moho_range_km lies below the image, which ends at {MaxDepthKm} km.");
    }
}
