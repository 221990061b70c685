using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// One earthquake at one station: when and how the wave arrives, and the traces of every sensor near that time.
/// </summary>
/// <param name="Ray">Null where the wave does not arrive.</param>
internal sealed record EventRecord(
    Earthquake Event,
    Position Station,
    Instant Onset,
    Ray? Ray,
    List<ArchivedTrace> Traces
)
{
    /// <summary>Of the ground above sea level. Null where the input does not give it.</summary>
    public double? ElevationM { get; init; }

    /// <summary>Of the preferred sensor, below the ground. Null where the input does not give it.</summary>
    public double? SensorDepthM { get; init; }

    /// <summary>Where its station's position, its earthquake and its onset came from.</summary>
    public HashSet<FactSource> Sources { get; init; } = [];

    /// <summary>Why it must give no RF, however sound its samples are. Null if nothing is known against it.</summary>
    public Skipped? Fault { get; init; }

    public string Source => (Traces.Find(trace => trace.Channel.Component == 'Z') ?? Traces[0]).Stored.Path;
}
