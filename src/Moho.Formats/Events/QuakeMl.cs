using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>QuakeML 1.x. <see cref="QuakeMlEvent"/> chooses among each event's origins and magnitudes.</summary>
internal static class QuakeMl
{
    /// <summary>An earthquake as large as this hardly ever begins within 800 m of sea level.</summary>
    private const double LargeMagnitude = 5.5;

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
        List<QuakeMlEvent> stated = [];
        List<string> problems = [];
        foreach (XElement element in reader.Each("event"))
        {
            try
            {
                CheckType(element);
                stated.Add(QuakeMlEvent.Read(element));
            }
            catch (BadFileException exception)
            {
                problems.Add($"Event {element.AttributeValue("publicID").Text}: {exception.Message}");
            }
        }

        bool inKilometres = AreKilometres(stated);
        List<Earthquake> events = [];
        foreach (QuakeMlEvent each in stated)
        {
            try
            {
                events.Add(each.ToEarthquake(inKilometres));
            }
            catch (BadFileException exception)
            {
                problems.Add($"Event {each.Id}: {exception.Message}");
            }
        }

        return new("QuakeML")
        {
            Events = events,
            Problems = problems,
            Assumptions = [.. Assumptions(stated, inKilometres)],
        };
    }

    private static void CheckType(XElement element)
    {
        string type = element.Value("type").Text;
        if (!EventTypes.Contains(type.Replace('_', ' '), StringComparer.OrdinalIgnoreCase))
            throw new BadFileException($"its type is '{type}', which is not one of QuakeML's kinds of real event.");
    }

    /// <summary>The standard asks for metres, but some programs write kilometres. Most depths then are small.</summary>
    private static bool AreKilometres(List<QuakeMlEvent> events) =>
        events.Count(each => each.DepthCouldBeKm) > events.Count(each => each.Depth > Earthquake.MaxDepthKm);

    private static IEnumerable<string> Assumptions(List<QuakeMlEvent> events, bool inKilometres)
    {
        if (inKilometres)
        {
            yield return $"QuakeML gives depths in metres, but most of these are below {Earthquake.MaxDepthKm}, "
                + "so they were taken as kilometres.";
        }
        else if (events.Exists(each => each.DepthCouldBeKm && each.MagnitudeValue >= LargeMagnitude))
        {
            yield return "some depths could be in kilometres or metres. Metres were assumed, as QuakeML asks.";
        }

        if (events.Exists(each => each.IsCentroid))
        {
            yield return "some earthquakes have only a centroid, whose time is later than that of the hypocentre, "
                + "where P starts. The usual delay for their magnitude was taken off. "
                + "A catalogue of hypocentres is better.";
        }
    }
}
