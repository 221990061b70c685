using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// The azimuths of a sensor's two horizontals at some time, in place of those that the input states. Null leaves those.
/// </summary>
internal delegate (double First, double Second)? HorizontalAzimuths(ChannelId first, Instant time);

/// <summary>The channels of one sensor that together give the ground's motion for one earthquake.</summary>
internal sealed record SensorChoice(string Sensor, IReadOnlyList<RecordChannel> Channels)
{
    /// <summary>Where its orientation and its response came from.</summary>
    public IReadOnlyList<FactSource> Sources { get; init; } = [];

    /// <summary>
    /// Guesses and conflicts, for the user to check. Each text is shown once, however many records have it.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Source => Channels[0].Traces[0].Stored.Path;

    /// <summary>Whether the channels are a vertical and two horizontals as they were recorded.</summary>
    public bool IsUnrotated { get; init; }

    /// <summary>
    /// Whether they came as L, Q and T, which cannot be turned back without their angle of incidence.
    /// </summary>
    public bool IsLqt { get; init; }

    /// <summary>Set where the channels' responses are unlike. It then does the work of their sensitivities.</summary>
    public Equaliser? Equaliser { get; init; }

    /// <summary>Set where the station's records are too short for <c>records.min_after_s</c>.</summary>
    public double? MinAfterS { get; init; }

    /// <summary>Reads the window around P from each channel, and checks it.</summary>
    public Outcome<OrientedTrace[]> Read(Instant p, RecordSettings settings)
    {
        if (MinAfterS is { } minAfterS)
            settings = settings with { MinAfterS = minAfterS };

        var traces = new OrientedTrace[Channels.Count];
        foreach (var (index, channel) in Channels.Index())
        {
            Outcome<Trace> window = channel.Read(p, settings);
            if (window.IsSkipped)
                return window.Skipped;
            traces[index] = Equaliser is null
                ? new(window.Value, channel.Axis, channel.Sensitivity)
                : new(Equaliser.Apply(window.Value, index), channel.Axis);
        }

        return traces;
    }
}
