using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Signal;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Lithosphere;

/// <summary>S RFs stacked in one bin. It is stored as JSON, so its members' names are a file format.</summary>
/// <param name="Image">In depth below sea level, with its picks. Null where no RF is kept.</param>
/// <param name="LeadsS">For each depth, how long before S its conversion arrives at the reference slowness.</param>
internal sealed record SStack(CcpImage? Image, float[] LeadsS, int RfCount)
{
    /// <summary>The settings that a stack depends on.</summary>
    public static IReadOnlyList<string> Reads { get; } =
    [
        PhaseDefaults.Setting,
        "image.velocities",
        "bins.reference_slowness_s_per_deg",
        "ccp.max_depth_km",
        "ccp.depth_step_km",
        "ccp.stack",
        "ccp.scaling",
        "ccp.resamples",
        "ccp.moho_range_km",
        "run",
    ];

    public static SStack Empty { get; } = new(Image: null, [], RfCount: 0);

    /// <summary>Reading the stack against these times is the correction for moveout.</summary>
    public static SStack Of(CcpImage image, Subsurface ground, int rfCount, MohoSettings settings)
    {
        Ray reference = new(0, 0, Slowness.FromSecondsPerDegree(settings.Bins.ReferenceSlownessSPerDeg));
        ConversionPath path = new DepthConversion(ground, image.Depths).Trace(reference, Conversion.Sp);
        float LeadS(int depth) => depth >= path.First && depth < path.End ? (float)path.Delays[depth].Ps : float.NaN;
        return new(image, [.. Enumerable.Range(0, image.Depths.Count).Select(LeadS)], rfCount);
    }

    /// <summary>Null where the data do not show the interface.</summary>
    public StackPick? Pick(Func<CcpImage, HorizonPicks?> horizon)
    {
        if (Image is null || horizon(Image) is not { DepthsKm: [var km and not float.NaN], ErrorsKm: [var errorKm] })
            return null;
        float AtPick(float[] values) => new Waveform(values, Image.Depths.First, Image.Depths.Step).At(km);
        return new(km, errorKm, AtPick(LeadsS), AtPick(Image.Amplitudes));
    }
}

/// <summary>An interface in an <see cref="SStack"/>.</summary>
/// <param name="Amplitude">As a ratio to S. It is negative for a drop in speed.</param>
internal sealed record StackPick(double DepthKm, double ErrorKm, double LeadS, double Amplitude);
