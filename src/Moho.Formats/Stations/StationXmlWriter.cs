using System.Xml.Linq;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// FDSN StationXML 1.2. The schema demands elevations, depths and a sensitivity's frequency and units. Where an epoch
/// lacks them, they are written as 0 m, 1 Hz and m/s, and the heights are marked as unknown.
/// </summary>
internal static class StationXmlWriter
{
    private static readonly XNamespace Fdsn = "http://www.fdsn.org/xml/station/1";

    /// <param name="created">Given, so that the same input makes the same file.</param>
    public static void Write(Stream output, IEnumerable<ChannelEpoch> epochs, Instant created)
    {
        XElement root = Element(
            "FDSNStationXML",
            new XAttribute("schemaVersion", "1.2"),
            Element("Source", "Moho"),
            Element("Created", created.ToString()),
            epochs.GroupBy(epoch => epoch.Channel.Station.Network).Select(Network)
        );
        new XDocument(root).Save(output);
    }

    private static XElement Network(IGrouping<string, ChannelEpoch> epochs) =>
        Element(
            "Network",
            new XAttribute("code", epochs.Key),
            epochs.GroupBy(epoch => epoch.Channel.Station).Select(Station)
        );

    private static XElement Station(IGrouping<StationId, ChannelEpoch> epochs) =>
        Element(
            "Station",
            new XAttribute("code", epochs.Key.Code),
            Dates(epochs.Min(epoch => epoch.Start), epochs.Max(epoch => epoch.End)),
            Place(epochs.First().Position, epochs.First().ElevationM),
            Element("Site", Element("Name", epochs.Key.Code)),
            epochs.Where(epoch => epoch.Channel.Code != "").Select(Channel)
        );

    private static XElement Channel(ChannelEpoch epoch) =>
        Element(
            "Channel",
            new XAttribute("code", epoch.Channel.Code),
            new XAttribute("locationCode", epoch.Channel.Location),
            Dates(epoch.Start, epoch.End),
            Place(epoch.Position, epoch.ElevationM - (epoch.SensorDepthM ?? 0)),
            Height("Depth", epoch.SensorDepthM),
            epoch.AzimuthDeg is { } azimuth ? Element("Azimuth", Azimuth.Wrap(azimuth)) : null,
            epoch.DipDeg is { } dip ? Element("Dip", dip) : null,
            epoch.Sensitivity is { } sensitivity ? Element("Response", Sensitivity(sensitivity)) : null
        );

    private static XElement Sensitivity(double value) =>
        Element(
            "InstrumentSensitivity",
            Element("Value", value),
            Element("Frequency", 1),
            Element("InputUnits", Element("Name", "m/s")),
            Element("OutputUnits", Element("Name", "count"))
        );

    private static XAttribute?[] Dates(Instant start, Instant end) =>
        [
            start > Instant.Earliest ? new("startDate", start.ToString()) : null,
            end < Instant.Latest ? new("endDate", end.ToString()) : null,
        ];

    private static XElement[] Place(Position position, double? elevationM) =>
        [
            Element("Latitude", position.Latitude),
            Element("Longitude", Math.IEEERemainder(position.Longitude, 360)),
            Height("Elevation", elevationM),
        ];

    /// <summary>The schema would also allow NaN, but ObsPy leaves out a channel that has it.</summary>
    private static XElement Height(string name, double? metres) =>
        metres is null
            ? Element(name, new XAttribute("measurementMethod", StationXml.UnknownHeight), 0)
            : Element(name, metres);

    private static XElement Element(string name, params object?[] content) => new(Fdsn + name, content);
}
