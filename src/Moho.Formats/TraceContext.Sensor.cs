using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>What a header says of the station and its sensor.</summary>
internal sealed partial record TraceContext
{
    public Position? Station { get; init; }

    /// <summary>Of the ground above sea level.</summary>
    public double? ElevationM { get; init; }

    /// <summary>Below the ground.</summary>
    public double? SensorDepthM { get; init; }
    public double? AzimuthDeg { get; init; }

    /// <summary>Down from horizontal.</summary>
    public double? DipDeg { get; init; }

    /// <summary>
    /// SAC's <c>scale</c>, as written: some programs put the sensitivity there, and others its inverse.
    /// </summary>
    public double? Scale { get; init; }

    /// <summary>Set where the header says that the samples are ground motion, and not counts.</summary>
    public Motion? Motion { get; init; }
}
