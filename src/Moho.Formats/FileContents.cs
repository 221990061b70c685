using System.Xml;
using Moho.Formats.Events;
using Moho.Formats.Labels;
using Moho.Formats.MiniSeed;
using Moho.Formats.Sac;
using Moho.Formats.Stations;
using Moho.Formats.Text;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats;

/// <summary>How far to go in reading a file.</summary>
/// <param name="Dialect">The program that wrote any SAC file of RFs, where its header does not show that.</param>
/// <param name="Skim">Lets a day file be known by a few of its records, as one trace that may hold gaps.</param>
internal readonly record struct ReadOptions(RfDialect Dialect = RfDialect.Auto, bool Skim = false);

/// <summary>What a file holds, whatever its format.</summary>
internal sealed record FileContents(string Format)
{
    public const string KnownFormats =
        "SAC, miniSEED, StationXML, QuakeML, NDK, or a table of events or stations under a header";

    public IReadOnlyList<StoredTrace> Traces { get; init; } = [];
    public IReadOnlyList<Earthquake> Events { get; init; } = [];
    public IReadOnlyList<ChannelEpoch> Channels { get; init; } = [];

    /// <summary>Parts of the file that could not be read. The rest is still good.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    /// <summary>What had to be guessed, for the user to check.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>Recognises the format by content. Null if it is none that Moho reads.</summary>
    /// <exception cref="BadFileException">The format is known, but the file breaks it.</exception>
    public static FileContents? Read(string path, ReadOptions options = default)
    {
        using InputFile file = new(path);
        if (file.Head.IsEmpty)
            throw new BadFileException("The file is empty.");
        if (MiniSeedReader.Recognises(file.Head))
        {
            FileContents? skimmed = options.Skim ? DayFile.Skim(file) : null;
            return skimmed ?? MiniSeedReader.Read(file);
        }

        if (SacHeader.Recognises(file.Head))
            return SacReader.Read(file, options);

        string head = TextFile.Decode(file.Head);
        return head.TrimStart().StartsWith('<') ? XmlFile.Read(file, ReadXml) : ReadText(file, head);
    }

    private static FileContents? ReadXml(XmlReader root) =>
        root.LocalName.ToLowerInvariant() switch
        {
            "fdsnstationxml" => StationXml.Read(root),
            "quakeml" => QuakeMl.Read(root),
            _ => null,
        };

    private static FileContents? ReadText(InputFile file, string head)
    {
        if (IsSacAsText(head))
        {
            throw new BadFileException(
                "This is SAC's text form (alphanumeric or x-y), not a binary time series. "
                    + "Convert it with SAC's CONVERT command."
            );
        }

        if (SeispyList.Recognises(head))
            return new("seispy's list of RFs, which --labels takes");
        return StationFormats.Read(file, head) ?? EventFormats.Read(file, head) ?? TableFormats.Read(file, head);
    }

    /// <summary>Such a file is known by the many header fields that hold SAC's value for "unset".</summary>
    private static bool IsSacAsText(string head)
    {
        string[] words = head.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        return words.Count(word => word.StartsWith("-12345.", StringComparison.Ordinal)) >= 10;
    }
}
