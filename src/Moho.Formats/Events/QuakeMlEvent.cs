using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology.Earth;

namespace Moho.Formats.Events;

/// <summary>
/// The one origin and magnitude that stand for a QuakeML event, before the unit of the file's depths is known.
/// </summary>
internal sealed record QuakeMlEvent(string Id, Field Time, Field Latitude, Field Longitude, Field Magnitude)
{
    /// <summary>As written.</summary>
    public double? Depth { get; private init; }

    /// <summary>Whether the depth is small for metres. That of an explosion or a collapse is, with reason.</summary>
    public bool DepthCouldBeKm { get; private init; }

    public double? MagnitudeValue { get; private init; }

    /// <summary>Whether the event offers no hypocentre.</summary>
    public bool IsCentroid { get; private init; }

    public static QuakeMlEvent Read(XElement element)
    {
        List<XElement> origins = RankedOrigins(element);
        XElement origin = origins.FirstOrDefault() ?? throw new BadFileException("it has no origin.");
        double? depth = origins.Select(DepthOf).FirstOrDefault(each => each is not null);
        Field magnitude = BestMagnitude(element).Value("mag", "value");
        bool isEarthquake = element.Value("type").Text.ToLowerInvariant() is "" or "earthquake" or "not reported";
        return new(
            element.AttributeValue("publicID").Text,
            origin.Value("time", "value"),
            origin.Value("latitude", "value"),
            origin.Value("longitude", "value"),
            magnitude
        )
        {
            Depth = depth,
            DepthCouldBeKm = isEarthquake && depth is > 0 and <= Earthquake.MaxDepthKm,
            MagnitudeValue = EventFields.MagnitudeOrNull(magnitude.Number()),
            IsCentroid = Has(origin, "type", "centroid"),
        };
    }

    /// <param name="inKilometres">Whether the file's small depths are.</param>
    public Earthquake ToEarthquake(bool inKilometres)
    {
        double? depthKm = inKilometres && DepthCouldBeKm ? Depth : Depth / 1000;
        Earthquake quake = EventFields.Read(Time, Latitude, Longitude, depthKm, Magnitude);
        if (!IsCentroid || MagnitudeValue is not { } magnitude)
            return quake;
        return quake with { Origin = quake.Origin.AddSeconds(-HalfDurationS(magnitude)).RoundedTo(1_000_000) };
    }

    /// <summary>
    /// A centroid follows its hypocentre by about half the rupture's duration, which the Global CMT project takes as
    /// 1.05e-8 times the cube root of the moment in dyne-cm (Ekström, Nettles and Dziewonski, 2012).
    /// </summary>
    private static double HalfDurationS(double momentMagnitude) =>
        1.05e-8 * Math.Cbrt(Math.Pow(10, 1.5 * momentMagnitude + 16.1));

    /// <summary>
    /// P leaves the hypocentre, so any origin that may be one comes before a centroid, even a preferred centroid. Then
    /// comes the preferred origin, and then the file's order.
    /// </summary>
    private static List<XElement> RankedOrigins(XElement element)
    {
        string preferred = element.Value("preferredOriginID").Text;
        HashSet<string> ofMomentTensors =
        [
            .. element
                .Children("focalMechanism")
                .Select(mechanism => mechanism.Value("momentTensor", "derivedOriginID").Text)
                .Where(id => id != ""),
        ];

        bool IsUnusable(XElement origin) =>
            origin.Value("time", "value").IsBlank
            || origin.Value("latitude", "value").IsBlank
            || Has(origin, "evaluationStatus", "rejected");

        bool MayBeCentroid(XElement origin) =>
            origin.Value("type").IsBlank
                ? ofMomentTensors.Contains(IdOf(origin))
                : Has(origin, "type", "centroid") || Has(origin, "type", "rupture end");

        return
        [
            .. element
                .Children("origin")
                .OrderBy(IsUnusable)
                .ThenBy(MayBeCentroid)
                .ThenByDescending(origin => IdOf(origin) == preferred),
        ];
    }

    /// <summary>The preferred one, or else the first Mw, or else the largest: the other scales saturate.</summary>
    private static XElement? BestMagnitude(XElement element)
    {
        static bool IsMoment(XElement magnitude) =>
            magnitude.Value("type").Text.StartsWith("Mw", StringComparison.OrdinalIgnoreCase);

        static double? ValueOf(XElement magnitude) =>
            EventFields.MagnitudeOrNull(magnitude.Value("mag", "value").Number());

        string preferred = element.Value("preferredMagnitudeID").Text;
        List<XElement> all = [.. element.Children("magnitude")];
        return all.Find(magnitude => preferred != "" && IdOf(magnitude) == preferred)
            ?? all.Find(magnitude => IsMoment(magnitude) && ValueOf(magnitude) is not null)
            ?? all.MaxBy(ValueOf);
    }

    private static double? DepthOf(XElement origin)
    {
        double? depth = origin.Value("depth", "value").Number(canReachThousands: true);
        return EventFields.IsSentinel(depth) ? null : depth;
    }

    private static string IdOf(XElement element) => element.AttributeValue("publicID").Text;

    private static bool Has(XElement element, string name, string value) =>
        element.Value(name).Text.Equals(value, StringComparison.OrdinalIgnoreCase);
}
