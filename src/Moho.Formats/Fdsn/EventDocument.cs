using System.Xml.Linq;
using Moho.Formats.Text;

namespace Moho.Formats.Fdsn;

/// <summary>An event service's reply, in QuakeML.</summary>
internal sealed class EventDocument(InputFile file) : ServiceDocument(file, "QuakeML")
{
    public static EventDocument Read(InputFile file) => new(file);

    /// <summary>A saved solution stands, since windows have been cut and named by it.</summary>
    protected override void Merge(XElement target)
    {
        static string Id(XElement element) => element.AttributeValue("publicID").Text;
        foreach (XElement offered in Root.Children("eventParameters"))
        {
            XElement? saved = target.Children("eventParameters").FirstOrDefault();
            if (saved is null)
            {
                target.Add(offered);
                continue;
            }

            HashSet<string> known = [.. saved.Children("event").Select(Id)];
            foreach (XElement quake in offered.Children("event"))
            {
                if (known.Add(Id(quake)))
                    saved.Add(quake);
            }
        }
    }
}
