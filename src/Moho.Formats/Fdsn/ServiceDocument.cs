using System.Xml;
using System.Xml.Linq;
using Moho.Formats.Text;

namespace Moho.Formats.Fdsn;

/// <summary>A service's XML, kept whole so that other programs find in it what Moho does not use.</summary>
internal abstract class ServiceDocument
{
    protected ServiceDocument(InputFile file, string format) => (Contents, Root) = Load(file, format);

    /// <summary>Of the document as it was read.</summary>
    public FileContents Contents { get; }

    protected XElement Root { get; }

    /// <summary>Adds this to the document in a file, which is left untouched if it holds all of it already.</summary>
    public void MergeInto(string path)
    {
        XElement merged = Root;
        if (File.Exists(path))
        {
            XElement saved = ReadSaved(path);
            merged = new(saved);
            Merge(merged);
            if (XNode.DeepEquals(saved, merged))
                return;
        }

        // A stray control character in a site's name was forgiven on reading.
        AtomicFile.Write(path, stream =>
        {
            using XmlWriter writer = XmlWriter.Create(stream, new() { Indent = true, CheckCharacters = false });
            merged.Save(writer);
        });
    }

    protected abstract void Merge(XElement target);

    private XElement ReadSaved(string path)
    {
        try
        {
            using InputFile file = new(path);
            return Load(file, Contents.Format).Root;
        }
        catch (BadFileException exception)
        {
            throw new BadFileException(
                $"{path}: {exception.Message} Move it away, and it will be fetched again.",
                exception
            );
        }
    }

    /// <summary>Reading it as any input first holds it to the limits on XML.</summary>
    private static (FileContents Contents, XElement Root) Load(InputFile file, string format)
    {
        FileContents? contents = FileContents.Read(file.Path);
        if (contents is null || contents.Format != format)
            throw new BadFileException($"It is not {format}.");
        return (contents, XmlFile.Read(file, reader => (XElement)XNode.ReadFrom(reader)));
    }
}
