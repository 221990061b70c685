using System.Globalization;
using System.Xml.Linq;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Formats.Fdsn;

/// <summary>A station service's reply, in StationXML.</summary>
internal sealed class StationDocument(InputFile file) : ServiceDocument(file, "StationXML")
{
    private static readonly string[] Levels = ["Network", "Station", "Channel"];

    public static StationDocument Read(InputFile file) => new(file);

    /// <summary>The epochs that only an account may have records of, each by its channel and start.</summary>
    public IEnumerable<(ChannelId Channel, Instant Start)> Closed() =>
        from network in Root.Children("Network")
        from station in network.Children("Station")
        from channel in station.Children("Channel")
        where IsClosed(channel, station, network)
        select (IdOf(network, station, channel), Start(channel) ?? Instant.Earliest);

    protected override void Merge(XElement target) => Merge(Root, target, 0);

    /// <summary>The innermost element that states a status decides.</summary>
    private static bool IsClosed(params XElement[] innermostFirst)
    {
        IEnumerable<string> statuses = innermostFirst.Select(element =>
            element.AttributeValue("restrictedStatus").Text
        );
        return statuses.FirstOrDefault(status => status != "") == "closed";
    }

    private static ChannelId IdOf(XElement network, XElement station, XElement channel)
    {
        string location = channel.AttributeValue("locationCode").Text.Trim('-');
        return new(new(Code(network), Code(station)), location, Code(channel));
    }

    /// <summary>An epoch of a network or a station is merged into the saved one that starts with it.</summary>
    private static void Merge(XElement source, XElement target, int level)
    {
        bool isChannelLevel = level == Levels.Length - 1;
        foreach (var epochs in source.Children(Levels[level]).GroupBy(Name))
        {
            List<XElement> saved = [.. target.Children(Levels[level]).Where(element => Name(element) == epochs.Key)];
            foreach (XElement offered in epochs)
            {
                if (isChannelLevel)
                    MergeChannel(offered, saved, target);
                else if (saved.Find(old => Start(old) == Start(offered)) is { } match)
                    Merge(offered, match, level + 1);
                else
                    target.Add(offered);
            }
        }
    }

    /// <summary>Metadata get corrected, so a channel's new epochs replace the saved ones that they overlap.</summary>
    /// <param name="saved">One that has no parent has been replaced already.</param>
    private static void MergeChannel(XElement offered, List<XElement> saved, XElement station)
    {
        List<XElement> stale = saved.FindAll(old => old.Parent is not null && Overlap(old, offered));
        if (stale.Count == 0)
        {
            station.Add(offered);
            return;
        }
        stale.Skip(1).Remove();
        stale[0].ReplaceWith(offered);
    }

    private static bool Overlap(XElement a, XElement b)
    {
        static bool StartsBeforeEndOf(XElement x, XElement y) =>
            (Start(x) ?? Instant.Earliest) < (End(y) ?? Instant.Latest);
        return Start(a) == Start(b) || (StartsBeforeEndOf(a, b) && StartsBeforeEndOf(b, a));
    }

    private static Instant? Start(XElement epoch) => Date(epoch, "startDate");

    private static Instant? End(XElement epoch) => Date(epoch, "endDate");

    /// <summary>Null for nonsense too, which is among the problems of <see cref="ServiceDocument.Contents"/>.</summary>
    private static Instant? Date(XElement element, string name)
    {
        string text = element.AttributeValue(name).Text;
        if (!DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
            return null;
        return Instant.From(time.UtcDateTime);
    }

    private static string Code(XElement element) => element.AttributeValue("code").Text;

    private static string Name(XElement element) => $"{element.AttributeValue("locationCode").Text}.{Code(element)}";
}
