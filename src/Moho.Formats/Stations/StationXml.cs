using System.Numerics;
using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// FDSN StationXML 1.x: positions, heights, orientations and responses. A station without channels gives one epoch for
/// the whole station.
/// </summary>
internal static class StationXml
{
    /// <summary>As the <c>measurementMethod</c> of a height, this marks a value that only fills the schema.</summary>
    public const string UnknownHeight = "placeholder for an unknown value";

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
        double? depthM = StationHeights.SensorDepthM(Height(element, "Depth"));
        double? stationM = StationHeights.ElevationM(Height(station, "Elevation"));
        double? sensorM = StationHeights.ElevationM(Height(element, "Elevation"));
        ChannelEpoch epoch = new(
            channel,
            element.AttributeValue("startDate").Time() ?? Instant.Earliest,
            element.AttributeValue("endDate").Time() ?? Instant.Latest,
            PositionOf(element, station),
            element.Value("Azimuth").Number(),
            element.Value("Dip").Number()
        )
        {
            ElevationM = StationHeights.Ground(stationM, sensorM, depthM),
            SensorDepthM = depthM,
            Format = InventoryFormat.StationXml,
        };
        return element.Children("Response").FirstOrDefault() is { } response ? WithResponse(epoch, response) : epoch;
    }

    /// <summary>The channel's own, unless that is missing or zero.</summary>
    private static Position PositionOf(XElement channel, XElement station)
    {
        double? latitude = channel.Value("Latitude").Number();
        bool isUnset = latitude is null || (latitude == 0 && channel.Value("Longitude").Number() == 0);
        XElement place = isUnset ? station : channel;
        return Field.Position(place.Value("Latitude"), place.Value("Longitude"));
    }

    private static Field Height(XElement parent, string name)
    {
        XElement? height = parent.Children(name).FirstOrDefault();
        bool isUnknown = height?.AttributeValue("measurementMethod").Text == UnknownHeight;
        return new(name, isUnknown ? null : height?.Value);
    }

    private static ChannelEpoch WithResponse(ChannelEpoch epoch, XElement response)
    {
        ResponseStages stages = new();
        foreach (XElement stage in response.Children("Stage"))
        {
            foreach (XElement filter in stage.Children("PolesZeros"))
                AddFilter(stages, filter);
            if (stage.Value("StageGain", "Value").Number() is { } gain)
                stages.AddGain(gain, stage.Value("StageGain", "Frequency").Number());
        }

        XElement? overall = response.Children("InstrumentSensitivity").FirstOrDefault();
        string unit = overall.Value("InputUnits", "Name").Text;
        if (unit == "")
            unit = response.Value("Stage", "PolesZeros", "InputUnits", "Name").Text;
        return stages.AddTo(epoch, overall.Value("Value").Number(), overall.Value("Frequency").Number(), unit);
    }

    private static void AddFilter(ResponseStages stages, XElement filter)
    {
        static Complex Root(XElement root) =>
            new(root.Value("Real").Number() ?? 0, root.Value("Imaginary").Number() ?? 0);

        string kind = filter.Value("PzTransferFunctionType").Text.ToUpperInvariant();
        if (kind.Contains("DIGITAL"))
            return;
        stages.AddAnalogue(
            [.. filter.Children("Zero").Select(Root)],
            [.. filter.Children("Pole").Select(Root)],
            inHertz: kind.Contains("HERTZ"),
            filter.Value("NormalizationFactor").Number(),
            filter.Value("NormalizationFrequency").Number()
        );
    }
}
