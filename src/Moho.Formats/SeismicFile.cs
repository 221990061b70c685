using Moho.Formats.Events;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>A file of any format that <c>moho info</c> reads, recognised by its content.</summary>
public sealed class SeismicFile
{
    private readonly FileContents _contents;

    private SeismicFile(FileContents contents) => _contents = contents;

    /// <summary>
    /// A catalogue's earthquakes, or the one in a SAC header that has an origin time. A header's depth above 800 is
    /// taken as metres.
    /// </summary>
    public IReadOnlyList<Earthquake> Events =>
        [.. _contents.Events, .. _contents.Traces.Select(trace => EventIn(trace.Context)).OfType<Earthquake>()];

    /// <summary>An inventory's channels, or the one in a SAC header that has the station's coordinates.</summary>
    public IReadOnlyList<ChannelEpoch> Channels =>
        [.. _contents.Channels.Select(PublicPart), .. _contents.Traces.Select(EpochIn).OfType<ChannelEpoch>()];

    /// <summary>Parts of the file that could not be read. The rest is still good.</summary>
    public IReadOnlyList<string> Problems => _contents.Problems;

    /// <summary>Reads the headers. Samples are read by <see cref="ReadTraces"/>.</summary>
    /// <exception cref="MohoException">The file is of no known format, or breaks its own.</exception>
    public static SeismicFile Open(string path) =>
        new(FileContents.Read(path) ?? throw new MohoException($"{path} is not {FileContents.KnownFormats}."));

    /// <summary>One for each channel and stretch without a gap.</summary>
    public IReadOnlyList<Trace> ReadTraces() => [.. _contents.Traces.Select(trace => trace.Read())];

    private static Earthquake? EventIn(TraceContext header)
    {
        if (header is not { Origin: { } origin, Epicentre: { } epicentre })
            return null;
        double? depthKm = EventFields.AreMetres([header.Depth]) ? header.Depth / 1000 : header.Depth;
        return new(origin, epicentre, depthKm ?? EventFields.UnknownDepthKm, header.Magnitude);
    }

    private static ChannelEpoch? EpochIn(StoredTrace trace)
    {
        TraceContext header = trace.Context;
        if (header.Station is not { } position)
            return null;
        return new(trace.Channel, trace.Start, trace.End, position, header.AzimuthDeg, header.DipDeg);
    }

    /// <summary>What callers cannot see must not make two epochs unequal.</summary>
    private static ChannelEpoch PublicPart(ChannelEpoch epoch) =>
        epoch with
        {
            ElevationM = null,
            SensorDepthM = null,
            Response = null,
            Format = default,
        };
}
