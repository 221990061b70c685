using System.Xml;
using System.Xml.Linq;

namespace Moho.Formats.Text;

/// <summary>
/// Streams XML one element of interest at a time. Namespaces are ignored, as they change with each version of a schema.
/// </summary>
internal static class XmlFile
{
    private static XmlReaderSettings Settings =>
        new()
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreWhitespace = true,
            CheckCharacters = false,
        };

    /// <param name="read">Gets the reader on the root element.</param>
    public static T Read<T>(InputFile file, Func<XmlReader, T> read)
    {
        // Our own decoding forgives a declaration that a text editor has made untrue, and blank lines before it.
        using StreamReader text = new(new MemoryStream(file.ReadAll()), TextFile.EncodingOf(file.Head));
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            text.Read();
        try
        {
            using XmlReader reader = XmlReader.Create(text, Settings);
            reader.MoveToContent();
            return read(reader);
        }
        catch (XmlException exception)
        {
            bool hasDoctype = TextFile.Decode(file.Head).Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase);
            string cause = hasDoctype
                ? "The file has a DOCTYPE, as a web page does. "
                    + "StationXML and QuakeML have none, and Moho does not read DTDs."
                : $"The XML is damaged: {exception.Message}";
            throw new BadFileException(cause, exception);
        }
    }

    /// <summary>
    /// Each further element of this name. <paramref name="onOther"/> sees the start tag of every element outside them.
    /// </summary>
    public static IEnumerable<XElement> Each(this XmlReader reader, string name, Action<XmlReader>? onOther = null)
    {
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return ReadElement(reader);
                continue;
            }

            if (reader.NodeType == XmlNodeType.Element)
                onOther?.Invoke(reader);
            Advance(reader);
        }
    }

    public static IEnumerable<XElement> Children(this XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    /// <summary>The text at the end of a path of child elements.</summary>
    public static Field Value(this XElement? element, params string[] path)
    {
        foreach (string name in path)
            element = element?.Children(name).FirstOrDefault();
        return new(path[0], element?.Value);
    }

    public static Field AttributeValue(this XElement element, string name) => new(name, element.Attribute(name)?.Value);

    /// <summary>What <see cref="XNode.ReadFrom"/> does, but within the limit on depth.</summary>
    private static XElement ReadElement(XmlReader reader)
    {
        XElement element = new(reader.LocalName);
        bool empty = reader.IsEmptyElement;
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI == "")
                element.SetAttributeValue(reader.LocalName, reader.Value);
        }

        Advance(reader);
        if (empty)
            return element;

        while (reader.NodeType != XmlNodeType.EndElement)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                element.Add(ReadElement(reader));
                continue;
            }

            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                element.Add(new XText(reader.Value));
            Advance(reader);
        }

        Advance(reader);
        return element;
    }

    private static void Advance(XmlReader reader)
    {
        if (reader.Read() && reader.Depth > Limits.XmlDepth)
        {
            throw new BadFileException(
                $"The XML is nested more than {Limits.XmlDepth} deep, as no StationXML or QuakeML is."
            );
        }
    }
}
