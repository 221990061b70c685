using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// FDSN StationXML 1.x: positions, heights, orientations and overall sensitivities. A station without channels gives
/// one epoch for the whole station.
/// </summary>
internal static class StationXml
{
    public static FileContents Read(XmlReader reader)
    {
        List<ChannelEpoch> epochs = [];
        List<string> problems = [];
        string network = "";

        void NoteNetwork(XmlReader tag)
        {
            if (tag.LocalName == "Network")
                network = tag.GetAttribute("code")?.Trim() ?? "";
        }

        foreach (XElement station in reader.Each("Station", onOther: NoteNetwork))
        {
            StationId id = new(network, station.AttributeValue("code").Text);
            foreach (XElement element in station.Children("Channel").DefaultIfEmpty(station))
            {
                string location = element.AttributeValue("locationCode").Text.Trim('-');
                string code = element == station ? "" : element.AttributeValue("code").Text;
                ChannelId channel = new(id, location, code);
                try
                {
                    epochs.Add(ReadEpoch(channel, element, station));
                }
                catch (BadFileException exception)
                {
                    problems.Add($"{channel}: {exception.Message}");
                }
            }
        }

        return new("StationXML") { Channels = epochs, Problems = problems };
    }

    /// <param name="element">The channel's, or the station's own where it has no channels.</param>
    private static ChannelEpoch ReadEpoch(ChannelId channel, XElement element, XElement station)
    {
        XElement place = element.Value("Latitude").Number() is null ? station : element;
        double? depthM = StationHeights.SensorDepthM(element.Value("Depth"));
        return new(
            channel,
            element.AttributeValue("startDate").Time() ?? Instant.Earliest,
            element.AttributeValue("endDate").Time() ?? Instant.Latest,
            Field.Position(place.Value("Latitude"), place.Value("Longitude")),
            element.Value("Azimuth").Number(),
            element.Value("Dip").Number(),
            element.Value("Response", "InstrumentSensitivity", "Value").Number()
        )
        {
            ElevationM = GroundElevationM(element, station, depthM),
            SensorDepthM = depthM,
        };
    }

    /// <summary>
    /// A station's elevation is the ground's, and a channel's is its sensor's. Many files repeat the station's in each
    /// channel however deep it lies, and then the depth must not be added.
    /// </summary>
    private static double? GroundElevationM(XElement channel, XElement station, double? depthM)
    {
        double? ofStation = StationHeights.ElevationM(station.Value("Elevation"));
        double? ofSensor = StationHeights.ElevationM(channel.Value("Elevation"));
        return ofSensor is null || ofSensor == ofStation ? ofStation : StationHeights.GroundAbove(ofSensor, depthM);
    }
}
