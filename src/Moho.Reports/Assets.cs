using System.Reflection.PortableExecutable;

namespace Moho.Reports;

/// <summary>The files that are built into this assembly: those under <c>Web</c>, by name, and the typeface Inter (SIL Open Font License).</summary>
internal static class Assets
{
    public const string RegularFont = "Inter-Regular.ttf",
        BoldFont = "Inter-SemiBold.ttf";

    public static byte[] Read(string name)
    {
        if (name is RegularFont or BoldFont)
            return Font($"/Assets/{name}");
        using BinaryReader reader = new(Open(name));
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }

    private static Stream Open(string name) => typeof(Assets).Assembly.GetManifestResourceStream(name)!;

    /// <summary>The font package's assembly has one resource: its length, an index of (path, offset, size), and the files.</summary>
    private static byte[] Font(string path)
    {
        using PEReader assembly = new(Open("fonts"));
        using BinaryReader resource = new(
            new MemoryStream([
                .. assembly
                    .GetSectionData(assembly.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress)
                    .GetContent(),
            ])
        );
        resource.BaseStream.Position = 4;
        long files = resource.ReadInt32() + resource.BaseStream.Position;
        resource.BaseStream.Position += 8; // The index's version and count.
        while (resource.ReadString() != path)
            resource.BaseStream.Position += 8;
        var (offset, size) = (resource.ReadInt32(), resource.ReadInt32());
        resource.BaseStream.Position = files + offset;
        return resource.ReadBytes(size);
    }
}
