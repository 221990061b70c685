using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>QuakeML 1.x: each event's preferred origin and magnitude, or else its first. Depth is in metres.</summary>
internal static class QuakeMl
{
    /// <summary>
    /// The standard's event types, but for "not existing", and the ones that SeisComP gives to distant earthquakes.
    /// </summary>
    private static readonly string[] EventTypes =
    [
        "",
        "null",
        "not reported",
        "earthquake",
        "anthropogenic event",
        "collapse",
        "cavity collapse",
        "mine collapse",
        "building collapse",
        "explosion",
        "accidental explosion",
        "chemical explosion",
        "controlled explosion",
        "experimental explosion",
        "industrial explosion",
        "mining explosion",
        "quarry blast",
        "road cut",
        "blasting levee",
        "nuclear explosion",
        "induced or triggered event",
        "rock burst",
        "reservoir loading",
        "fluid injection",
        "fluid extraction",
        "crash",
        "plane crash",
        "train crash",
        "boat crash",
        "other event",
        "atmospheric event",
        "sonic boom",
        "sonic blast",
        "acoustic noise",
        "thunder",
        "avalanche",
        "snow avalanche",
        "debris avalanche",
        "hydroacoustic event",
        "ice quake",
        "slide",
        "landslide",
        "rockslide",
        "meteorite",
        "volcanic eruption",
        "other",
        "induced earthquake",
        "outside of network interest",
    ];

    public static FileContents Read(XmlReader reader)
    {
        List<Earthquake> events = [];
        List<string> problems = [];
        foreach (XElement element in reader.Each("event"))
        {
            try
            {
                events.Add(ReadEvent(element));
            }
            catch (BadFileException exception)
            {
                problems.Add($"Event {element.AttributeValue("publicID").Text}: {exception.Message}");
            }
        }

        return new("QuakeML") { Events = events, Problems = problems };
    }

    private static Earthquake ReadEvent(XElement element)
    {
        string type = element.Value("type").Text;
        if (!EventTypes.Contains(type.Replace('_', ' '), StringComparer.OrdinalIgnoreCase))
            throw new BadFileException($"its type is '{type}', which is not one of QuakeML's kinds of real event.");

        XElement origin = Preferred(element, "origin", "preferredOriginID")
            ?? throw new BadFileException("it has no origin.");
        XElement? magnitude = Preferred(element, "magnitude", "preferredMagnitudeID");
        return EventFields.Read(
            origin.Value("time", "value"),
            origin.Value("latitude", "value"),
            origin.Value("longitude", "value"),
            origin.Value("depth", "value").Number(canReachThousands: true) / 1000,
            magnitude.Value("mag", "value")
        );
    }

    /// <summary>
    /// Of the children with this name, the one whose ID is in <paramref name="pointer"/>, or else the first.
    /// </summary>
    private static XElement? Preferred(XElement parent, string name, string pointer)
    {
        string id = parent.Value(pointer).Text;
        List<XElement> children = [.. parent.Children(name)];
        return children.Find(child => child.AttributeValue("publicID").Text == id) ?? children.FirstOrDefault();
    }
}
