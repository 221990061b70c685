using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats;

/// <summary>What a waveform file says about the station and the earthquake. Any part may be missing.</summary>
internal sealed partial record TraceContext
{
    public static readonly TraceContext None = new();

    public Position? Epicentre { get; init; }

    /// <summary>As written: some programs write kilometres, and others metres.</summary>
    public double? Depth { get; init; }
    public double? Magnitude { get; init; }
    public Instant? Origin { get; init; }
    public Instant? PickedP { get; init; }

    /// <summary>Only a marker that is labelled so.</summary>
    public Instant? PickedS { get; init; }

    /// <summary>The zero of the file's own time axis, where that is not just its first sample.</summary>
    public Instant? Reference { get; init; }

    /// <summary>Set where the file holds a receiver function rather than a record.</summary>
    public RfHeader? Rf { get; init; }
}
