using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>FDSN StationXML 1.x: positions, orientations and overall sensitivities. A station without channels gives one epoch for the whole station.</summary>
internal static class StationXml
{
    public static FileContents Read(XmlReader reader)
    {
        List<ChannelEpoch> epochs = [];
        List<string> problems = [];
        string network = "";
        foreach (
            XElement station in reader.Each("Station", other =>
                network = other.LocalName == "Network" ? other.GetAttribute("code")?.Trim() ?? "" : network
            )
        )
        {
            StationId id = new(network, station.AttributeValue("code").Text);
            foreach (XElement element in station.Children("Channel").DefaultIfEmpty(station))
            {
                ChannelId channel = new(
                    id,
                    element.AttributeValue("locationCode").Text.Trim('-'),
                    element == station ? "" : element.AttributeValue("code").Text
                );
                try
                {
                    epochs.Add(
                        ReadEpoch(channel, element, element.Value("Latitude").Number() is null ? station : element)
                    );
                }
                catch (BadFileException exception)
                {
                    problems.Add($"{channel}: {exception.Message}");
                }
            }
        }

        return new("StationXML") { Channels = epochs, Problems = problems };
    }

    private static ChannelEpoch ReadEpoch(ChannelId channel, XElement element, XElement place) =>
        new(
            channel,
            element.AttributeValue("startDate").Time() ?? Instant.Earliest,
            element.AttributeValue("endDate").Time() ?? Instant.Latest,
            Field.Position(place.Value("Latitude"), place.Value("Longitude")),
            element.Value("Azimuth").Number(),
            element.Value("Dip").Number(),
            element.Value("Response", "InstrumentSensitivity", "Value").Number()
        );
}
