using System.Xml.Linq;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>QuakeML 1.2, with one origin and one magnitude for each event.</summary>
internal static class QuakeMlWriter
{
    private static readonly XNamespace Root = "http://quakeml.org/xmlns/quakeml/1.2";

    /// <summary>The basic event description, to which everything inside the root belongs.</summary>
    private static readonly XNamespace Bed = "http://quakeml.org/xmlns/bed/1.2";

    public static void Write(Stream output, IEnumerable<Earthquake> earthquakes)
    {
        XElement root = new(
            Root + "quakeml",
            new XAttribute(XNamespace.Xmlns + "q", Root),
            new XAttribute("xmlns", Bed),
            Resource("eventParameters", "smi:local/moho", earthquakes.Select(Event))
        );
        new XDocument(root).Save(output);
    }

    private static XElement Event(Earthquake earthquake)
    {
        string id = $"smi:local/moho/{earthquake.Origin.ToDateTime():yyyyMMddTHHmmss.fff}";
        string originId = $"{id}/origin";
        string magnitudeId = $"{id}/magnitude";
        return Resource(
            "event",
            id,
            new XElement(Bed + "preferredOriginID", originId),
            earthquake.Magnitude is null ? null : new XElement(Bed + "preferredMagnitudeID", magnitudeId),
            Resource(
                "origin",
                originId,
                Quantity("time", earthquake.Origin.ToPreciseString()),
                Quantity("latitude", earthquake.Epicentre.Latitude),
                Quantity("longitude", earthquake.Epicentre.Longitude),
                earthquake.DepthIsAssumed ? null : Quantity("depth", Math.Round(earthquake.DepthKm * 1000, 3))
            ),
            earthquake.Magnitude is { } magnitude
                ? Resource("magnitude", magnitudeId, Quantity("mag", magnitude))
                : null
        );
    }

    private static XElement Resource(string name, string id, params object?[] content) =>
        new(Bed + name, new XAttribute("publicID", id), content);

    private static XElement Quantity(string name, object value) => new(Bed + name, new XElement(Bed + "value", value));
}
