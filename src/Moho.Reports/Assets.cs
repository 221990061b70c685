using System.Reflection.PortableExecutable;

namespace Moho.Reports;

/// <summary>
/// The files that are built into this assembly: those under <c>Web</c> and <c>Coastlines</c>, by name, and the
/// typeface Inter (SIL Open Font License).
/// </summary>
internal static class Assets
{
    public const string RegularFont = "Inter-Regular.ttf";
    public const string BoldFont = "Inter-SemiBold.ttf";

    public static byte[] Read(string name)
    {
        if (name is RegularFont or BoldFont)
            return Font($"/Assets/{name}");
        using BinaryReader reader = new(Open(name));
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }

    private static Stream Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name)!;

    /// <summary>
    /// The font package's assembly has one resource: its length, an index of (path, offset, size), and the files.
    /// </summary>
    private static byte[] Font(string path)
    {
        using BinaryReader resource = new(new MemoryStream(FontResources()));
        Stream stream = resource.BaseStream;
        stream.Position = sizeof(int);
        int indexLength = resource.ReadInt32();
        long filesStart = stream.Position + indexLength;
        stream.Position += 2 * sizeof(int); // The index's version and count.
        while (resource.ReadString() != path)
            stream.Position += 2 * sizeof(int); // Another file's offset and size.

        int offset = resource.ReadInt32();
        int size = resource.ReadInt32();
        stream.Position = filesStart + offset;
        return resource.ReadBytes(size);
    }

    /// <summary>
    /// The assembly is read and not loaded, as it refers to a user-interface framework that is not here.
    /// </summary>
    private static byte[] FontResources()
    {
        using PEReader assembly = new(Open("fonts"));
        int address = assembly.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress;
        return [.. assembly.GetSectionData(address).GetContent()];
    }
}
