using System.Xml;
using Moho.Formats.Events;
using Moho.Formats.Hdf5;
using Moho.Formats.Labels;
using Moho.Formats.MiniSeed;
using Moho.Formats.Packed;
using Moho.Formats.Sac;
using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>How far to go in reading a file.</summary>
/// <param name="Dialect">The program that wrote any SAC file of RFs, where its header does not show that.</param>
/// <param name="Skim">Lets a day file be known by a few of its records, as one trace that may hold gaps.</param>
internal readonly record struct ReadOptions(RfDialect Dialect = RfDialect.Auto, bool Skim = false)
{
    /// <summary>For RFs that bear no program's mark, or for all if the dialect is custom.</summary>
    public HeaderMap? Map { get; init; }

    /// <summary>Where compressed archives may be unpacked. Null unpacks them in memory.</summary>
    public string? UnpackFolder { get; init; }
}

/// <summary>What a file holds, whatever its format.</summary>
internal sealed record FileContents(string Format)
{
    public const string KnownFormats =
        "SAC, SEED, ASDF, rf's HDF5, StationXML, poles and zeros, QuakeML, NDK, ISF, CMTSOLUTION, "
        + "a table of events or stations under a header, or a tar or zip of these";

    public IReadOnlyList<StoredTrace> Traces { get; init; } = [];
    public IReadOnlyList<Earthquake> Events { get; init; } = [];
    public IReadOnlyList<ChannelEpoch> Channels { get; init; } = [];

    /// <summary>Parts of the file that could not be read. The rest is still good.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    /// <summary>What had to be guessed, for the user to check.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>The files of an archive. The other lists then hold what all of them do.</summary>
    public IReadOnlyList<ArchiveMember> Members { get; init; } = [];

    /// <summary>Recognises the format by content. Null if it is none that Moho reads.</summary>
    /// <exception cref="BadFileException">The format is known, but the file breaks it.</exception>
    public static FileContents? Read(string path, ReadOptions options = default)
    {
        using InputFile file = new(path);
        return Read(file, options);
    }

    /// <inheritdoc cref="Read(string, ReadOptions)"/>
    public static FileContents? Read(InputFile file, ReadOptions options)
    {
        FileContents? contents = ReadByContent(file, options);
        return file.IsAtPath ? contents : contents?.FoundAt(file.Address);
    }

    /// <summary>Null unless it is StationXML or QuakeML.</summary>
    public static FileContents? ReadXml(InputFile file) => XmlFile.Read(file, ReadRoot);

    /// <summary>The same, for a file whose path only names it. See <see cref="FileAddress"/>.</summary>
    public FileContents FoundAt(string address) =>
        this with
        {
            Traces = [.. Traces.Select(trace => PackedTrace.Of(trace, address))],
        };

    private static FileContents? ReadByContent(InputFile file, ReadOptions options)
    {
        if (file.Head.IsEmpty)
            throw new BadFileException("The file is empty.");

        // A tar archive begins with a file's name, which could pass for the start of any other format.
        if (ArchiveReader.Recognises(file.Head) && ArchiveReader.Read(file, options) is { } archive)
            return archive;
        if (Tar.Recognises(file.Head))
            return null;
        if (Hdf5File.Recognises(file.Head))
            return Hdf5File.Read(file);
        if (SeedVolume.Recognises(file.Head))
            return SeedVolume.Read(file);
        if (MiniSeedReader.Recognises(file.Head))
        {
            FileContents? skimmed = options.Skim ? DayFile.Skim(file) : null;
            return skimmed ?? MiniSeedReader.Read(file);
        }

        if (SacHeader.Recognises(file.Head))
            return SacReader.Read(file, options);

        if (OtherCompression(file.Head) is { } compression)
            throw new BadFileException($"Moho reads gzip, tar and zip, but not {compression}. Unpack the file first.");

        string head = TextFile.Decode(file.Head);
        return head.TrimStart().StartsWith('<') ? ReadXml(file) : ReadText(file, head, options);
    }

    private static FileContents? ReadRoot(XmlReader root) =>
        root.LocalName.ToLowerInvariant() switch
        {
            "fdsnstationxml" => StationXml.Read(root),
            "quakeml" => QuakeMl.Read(root),
            _ => null,
        };

    private static FileContents? ReadText(InputFile file, string head, ReadOptions options)
    {
        if (SacTextForm.Recognises(head))
            return SacTextForm.Read(file, options);
        if (SeispyList.Recognises(head))
            return new("seispy's list of RFs, which --labels takes");
        return StationFormats.Read(file, head) ?? EventFormats.Read(file, head) ?? TableFormats.Read(file, head);
    }

    private static string? OtherCompression(ReadOnlySpan<byte> head) =>
        head switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "bzip2",
            [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "xz",
            [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
            [(byte)'7', (byte)'z', 0xbc, 0xaf, ..] => "7z",
            [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1a, ..] => "rar",
            _ => null,
        };
}
