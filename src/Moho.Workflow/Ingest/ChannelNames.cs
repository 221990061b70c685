using System.Text.RegularExpressions;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>Fills in what a header leaves out of a channel's name, from the file's path.</summary>
internal static partial class ChannelNames
{
    private const int MaxNameLength = 40;

    public static Outcome<ChannelId> Complete(StoredTrace trace)
    {
        var ((network, station), location, code) = trace.Channel;
        if (station == "")
        {
            Match named = SeedName().Match(Path.GetFileName(trace.Path)) is { Success: true } match
                ? match
                : StationFolder().Match(Path.GetFileName(Path.GetDirectoryName(trace.Path)) ?? "");
            if (!named.Success)
            {
                return new Skipped(
                    SkipCause.NoStationLocation,
                    "Neither the header nor the path names the station. Set kstnm, or put the file in a folder named NET.STA."
                );
            }
            (network, station) = (named.Groups["network"].Value, named.Groups["station"].Value);
        }

        if (network.Length + station.Length > MaxNameLength)
        {
            return new Skipped(
                SkipCause.UnreadableFile,
                $"The station's name has more than {MaxNameLength} characters."
            );
        }
        code =
            trace.Context.Rf is { } rf ? $"{rf.Component}"
            : code == "" ? CodeInName(trace.Path)
            : Spelt(code) ?? code.ToUpperInvariant();

        // NET.STA names a file, so its first full stop must be the one between the two.
        return code != "" ? new ChannelId(new(network.Replace('.', '_'), station), location, code)
            : trace.Start < trace.Context.Reference ? EventMatcher.UnclearDialect
            : new Skipped(
                SkipCause.MissingChannel,
                "Neither the header nor the file's name says which component this is. Set kcmpnm, or end the name in .z, .n, .e, .r or .t."
            );
    }

    private static string CodeInName(string path)
    {
        string[] words = Path.GetFileName(path).ToUpperInvariant().Split('.', '_', '-');
        return words
            .Reverse()
            .Select(word => ChannelCode().IsMatch(word) ? word : Spelt(word))
            .FirstOrDefault(code => code is not null)
            ?? (Path.GetExtension(path) is ['.', '1' or '2'] extension ? extension[1..] : "");
    }

    private static string? Spelt(string word) =>
        word.ToUpperInvariant() switch
        {
            "UP" or "VERT" or "VERTICAL" or "UD" => "Z",
            "NORTH" or "NS" => "N",
            "EAST" or "EW" => "E",
            "RAD" or "RADIAL" => "R",
            "TAN" or "TRANS" or "TRANSVER" or "TRANSVERSE" or "TANGENTI" or "TANGENTIAL" => "T",
            _ => null,
        };

    [GeneratedRegex("^([BHSELM][HLN][ZNERT12]|[ZNERT])$")]
    private static partial Regex ChannelCode();

    [GeneratedRegex(
        @"(^|[._])(?<network>[A-Z0-9]{1,2})\.(?<station>[A-Z0-9]{3,5})\.([A-Z0-9-]{0,2}\.)?[BHSELM][HLN][A-Z0-9]"
    )]
    private static partial Regex SeedName();

    [GeneratedRegex(@"^(?<network>[A-Z0-9]{1,2})[._](?<station>[A-Z0-9]{2,5})$")]
    private static partial Regex StationFolder();
}
