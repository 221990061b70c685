using System.Text.RegularExpressions;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>Fills in what a header leaves out of a channel's name, from the file's path.</summary>
internal static partial class ChannelNames
{
    private const int MaxNameLength = 40;

    private static readonly Skipped NoComponent = new(
        SkipCause.MissingChannel,
        "Neither the header nor the file's name says which component this is. "
            + "Set kcmpnm, or end the name in .z, .n, .e, .r or .t."
    );

    public static Outcome<ChannelId> Complete(StoredTrace trace)
    {
        StationId? named = trace.Channel.Station.Code != "" ? trace.Channel.Station : StationInPath(trace.Path);
        if (named is not { } station)
        {
            return new Skipped(
                SkipCause.NoStationLocation,
                "Neither the header nor the path names the station. "
                    + "Set kstnm, or put the file in a folder named NET.STA."
            );
        }

        if (station.Network.Length + station.Code.Length > MaxNameLength)
        {
            return new Skipped(
                SkipCause.UnreadableFile,
                $"The station's name has more than {MaxNameLength} characters."
            );
        }

        string code = CodeOf(trace);
        if (code == "")
            return trace.Start < trace.Context.Reference ? RfFiles.UnclearDialect : NoComponent;

        // NET.STA names a file, so its first full stop must be the one between the two.
        return new ChannelId(
            new(station.Network.Replace('.', '_'), station.Code),
            trace.Channel.Location.ToUpperInvariant(),
            code
        );
    }

    private static StationId? StationInPath(string path)
    {
        Match match = SeedName().Match(Path.GetFileName(path));
        if (!match.Success)
            match = StationFolder().Match(Path.GetFileName(Path.GetDirectoryName(path)) ?? "");
        return match.Success ? new(match.Groups["network"].Value, match.Groups["station"].Value) : null;
    }

    /// <summary>Empty where nothing gives it.</summary>
    private static string CodeOf(StoredTrace trace)
    {
        if (trace.Context.Rf is { } rf)
            return $"{rf.Component}";
        string inHeader = trace.Channel.Code.ToUpperInvariant();
        if (inHeader == "")
            return CodeInName(trace.Path);
        string code = LetterFor(inHeader) ?? inHeader;
        return code[^1] is 'N' or 'E' or '1' or '2' && RotatedTo(trace) is { } letter ? code[..^1] + letter : code;
    }

    /// <summary>
    /// R or T, for a SAC file whose name says so. SAC's ROTATE leaves the old component in the header. A lone letter
    /// inside a name may mean anything, so it counts only at the end.
    /// </summary>
    private static char? RotatedTo(StoredTrace trace)
    {
        if (trace.Context == TraceContext.None)
            return null;
        Match match = RotatedName().Match(Path.GetFileName(trace.Path));
        return match.Success ? char.ToUpperInvariant(match.Groups["letter"].Value[0]) : null;
    }

    /// <summary>From the last word of the file's name that could be a channel's.</summary>
    private static string CodeInName(string path)
    {
        string[] words = Path.GetFileName(path).ToUpperInvariant().Split('.', '_', '-');
        foreach (string word in words.Reverse())
        {
            string? code = ChannelCode().IsMatch(word) ? word : LetterFor(word);
            if (code is not null)
                return code;
        }

        string extension = Path.GetExtension(path);
        return extension is ".1" or ".2" ? extension[1..] : "";
    }

    /// <summary>For a component that is spelt out, in capitals, whole or cut to SAC's eight letters.</summary>
    private static string? LetterFor(string word) =>
        word switch
        {
            "UP" or "VERT" or "VERTICAL" or "UD" => "Z",
            "NORTH" or "NS" => "N",
            "EAST" or "EW" => "E",
            "RAD" or "RADIAL" => "R",
            "TAN" or "TRANS" or "TRANSVER" or "TRANSVERSE" or "TANGENTI" or "TANGENTIAL" => "T",
            _ => null,
        };

    [GeneratedRegex("^([BHSELM][HLN][ZNERT12]|[BHSE]H[LQ3]|[DE]P[ZNERT12]|[ZNERTULQ])$")]
    private static partial Regex ChannelCode();

    [GeneratedRegex(
        @"[._-](([BHSE][HLN])?(?<letter>[RT])|(?<letter>RADIAL|TRANSVERSE))(\.SAC)?(\.GZ)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RotatedName();

    [GeneratedRegex(
        @"(^|[._])(?<network>[A-Z0-9]{1,2})\.(?<station>[A-Z0-9]{3,5})\.([A-Z0-9-]{0,2}\.)?[BHSELM][HLN][A-Z0-9]"
    )]
    private static partial Regex SeedName();

    [GeneratedRegex(@"^(?<network>[A-Z0-9]{1,2})[._](?<station>[A-Z0-9]{2,5})$")]
    private static partial Regex StationFolder();
}
