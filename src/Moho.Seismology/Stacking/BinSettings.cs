using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>A range of back-azimuth and distance, by its centre.</summary>
internal readonly record struct Bin(double BackAzimuthDeg, double DistanceDeg);

/// <summary>How a station's RFs are sorted into bins and stacked there.</summary>
internal sealed record BinSettings
{
    [Setting("Width of a bin in back-azimuth.", 1, 360)]
    public double BackAzimuthDeg { get; init; } = 10;

    [Setting("Width of a bin in distance.", 1, 180)]
    public double DistanceDeg { get; init; } = 10;

    [Setting("Power of the phase coherence in phase-weighted bin stacks.", 0, 10)]
    public double PhasePower { get; init; } = 0.8;

    [Setting("The report's sections are corrected for moveout to this slowness.", 0, 12)]
    public double ReferenceSlownessSPerDeg { get; init; } = 6.4;

    public Bin BinOf(Ray ray) =>
        new(Centre(Azimuth.Wrap(ray.BackAzimuthDeg), BackAzimuthDeg), Centre(ray.DistanceDeg, DistanceDeg));

    /// <summary>In order of back-azimuth, then distance.</summary>
    public IEnumerable<IGrouping<Bin, ReceiverFunction>> Group(IEnumerable<ReceiverFunction> rfs) =>
        rfs.GroupBy(rf => BinOf(rf.Ray)).OrderBy(bin => bin.Key.BackAzimuthDeg).ThenBy(bin => bin.Key.DistanceDeg);

    private static double Centre(double value, double width) => (Math.Floor(value / width) + 0.5) * width;
}
