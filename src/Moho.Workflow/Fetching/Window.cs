using Moho.Formats.Fdsn;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Fetching;

/// <summary>One sensor's channels around one earthquake's P or S.</summary>
internal sealed record Window(Instant Origin, Instant Onset, ChannelId[] Channels, Instant Start, Instant End)
{
    public StationId Station => Channels[0].Station;

    /// <summary>Such as <c>00.BH</c>, or <c>BH</c> where there is no location.</summary>
    public string Sensor => Channels[0].Sensor.TrimStart('.');

    public IEnumerable<WaveformQuery> Lines => Channels.Select(channel => new WaveformQuery(channel, Start, End));
}
