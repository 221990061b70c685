using System.Globalization;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Fdsn;

internal sealed class StationDocument(InputFile file) : ServiceDocument(file, "StationXML")
{
    private static readonly string[] Levels = ["Network", "Station", "Channel"];

    public static StationDocument Read(InputFile file) => new(file);

    /// <summary>The epochs that only an account may have records of, each by its channel and start.</summary>
    public IEnumerable<(ChannelId Channel, Instant Start)> Closed() =>
        from network in Root.Children("Network")
        from station in network.Children("Station")
        from channel in station.Children("Channel")
        where
            new[] { channel, station, network }
                .Select(element => element.AttributeValue("restrictedStatus").Text)
                .FirstOrDefault(status => status != "") == "closed"
        select (
            new ChannelId(
                new(Code(network), Code(station)),
                channel.AttributeValue("locationCode").Text.Trim('-'),
                Code(channel)
            ),
            Date(channel, "startDate") ?? Instant.Earliest
        );

    protected override void Merge(XElement target) => Merge(Root, target, 0);

    /// <summary>Metadata get corrected, so a channel's new epochs replace the saved ones that they overlap.</summary>
    private static void Merge(XElement source, XElement target, int level)
    {
        foreach (var same in source.Children(Levels[level]).GroupBy(Name))
        {
            List<XElement> saved = [.. target.Children(Levels[level]).Where(element => Name(element) == same.Key)];
            foreach (XElement offered in same)
            {
                if (level == Levels.Length - 1)
                    Replace(saved.FindAll(old => old.Parent is not null && Overlap(old, offered)), offered, target);
                else if (saved.Find(old => Date(old, "startDate") == Date(offered, "startDate")) is { } match)
                    Merge(offered, match, level + 1);
                else
                    target.Add(offered);
            }
        }
    }

    private static void Replace(List<XElement> stale, XElement offered, XElement parent)
    {
        stale.Skip(1).Remove();
        if (stale is [var first, ..])
            first.ReplaceWith(offered);
        else
            parent.Add(offered);
    }

    private static bool Overlap(XElement a, XElement b)
    {
        static bool StartsBeforeEndOf(XElement x, XElement y) =>
            (Date(x, "startDate") ?? Instant.Earliest) < (Date(y, "endDate") ?? Instant.Latest);
        return Date(a, "startDate") == Date(b, "startDate") || (StartsBeforeEndOf(a, b) && StartsBeforeEndOf(b, a));
    }

    /// <summary>Null for nonsense too, which is among the problems of <see cref="ServiceDocument.Contents"/>.</summary>
    private static Instant? Date(XElement element, string name) =>
        DateTimeOffset.TryParse(
            element.AttributeValue(name).Text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset time
        )
            ? Instant.From(time.UtcDateTime)
            : null;

    private static string Code(XElement element) => element.AttributeValue("code").Text;

    private static string Name(XElement element) => $"{element.AttributeValue("locationCode").Text}.{Code(element)}";
}
