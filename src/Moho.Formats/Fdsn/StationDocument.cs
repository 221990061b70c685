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
        from channel in ChannelsIn(Root)
        where IsClosed(channel, channel.Parent!, channel.Parent!.Parent!)
        select (IdOf(channel), Start(channel) ?? Instant.Earliest);

    protected override void Merge(XElement target)
    {
        Merge(Root, target, 0);
        RemoveSuperseded(target);
    }

    private static IEnumerable<XElement> ChannelsIn(XElement root) =>
        from network in root.Children("Network")
        from station in network.Children("Station")
        from channel in station.Children("Channel")
        select channel;

    /// <summary>The innermost element that states a status decides.</summary>
    private static bool IsClosed(params XElement[] innermostFirst)
    {
        IEnumerable<string> statuses = innermostFirst.Select(element =>
            element.AttributeValue("restrictedStatus").Text
        );
        return statuses.FirstOrDefault(status => status != "") == "closed";
    }

    private static ChannelId IdOf(XElement channel)
    {
        XElement station = channel.Parent!;
        XElement network = station.Parent!;
        string location = channel.AttributeValue("locationCode").Text.Trim('-');
        return new(new(Code(network), Code(station)), location, Code(channel));
    }

    /// <summary>
    /// An epoch of a network or a station is merged into the saved one that starts with it, or else into one that it
    /// overlaps, since start dates get corrected too.
    /// </summary>
    private static void Merge(XElement source, XElement target, int level)
    {
        bool isChannelLevel = level == Levels.Length - 1;
        foreach (var epochs in source.Children(Levels[level]).GroupBy(Name))
        {
            List<XElement> saved = [.. target.Children(Levels[level]).Where(element => Name(element) == epochs.Key)];
            bool IsUnclaimed(XElement old) => epochs.All(offered => Start(offered) != Start(old));
            foreach (XElement offered in epochs)
            {
                if (isChannelLevel)
                {
                    MergeChannel(offered, saved, target);
                    continue;
                }

                XElement? match = saved.Find(old => Start(old) == Start(offered))
                    ?? saved.Find(old => Overlap(old, offered) && IsUnclaimed(old));
                if (match is null)
                {
                    target.Add(offered);
                    continue;
                }
                Describe(match, offered, Levels[level + 1]);
                Merge(offered, match, level + 1);
            }
        }
    }

    /// <summary>Gives a saved network or station the offered dates, place and so on. Its members stay.</summary>
    private static void Describe(XElement saved, XElement offered, string memberName)
    {
        List<XElement> members = [.. saved.Children(memberName)];
        saved.ReplaceAttributes(offered.Attributes());
        saved.ReplaceNodes(offered.Elements().Where(child => child.Name.LocalName != memberName), members);
    }

    /// <summary>
    /// Where a station's epochs have been split or joined, a replaced channel may be left under another of them. It
    /// goes, and so does a station's epoch that it leaves empty.
    /// </summary>
    private void RemoveSuperseded(XElement target)
    {
        ILookup<ChannelId, XElement> offered = ChannelsIn(Root).ToLookup(IdOf);
        foreach (XElement channel in ChannelsIn(target).ToList())
        {
            List<XElement> rivals = [.. offered[IdOf(channel)].Where(epoch => Overlap(epoch, channel))];
            XElement station = channel.Parent!;
            bool IsThis(XElement rival) => Start(rival.Parent!) == Start(station) && XNode.DeepEquals(rival, channel);
            if (rivals.Count == 0 || rivals.Exists(IsThis))
                continue;
            channel.Remove();
            if (!station.Children("Channel").Any())
                station.Remove();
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
