using System.Text.RegularExpressions;

namespace Moho.Formats.Sac;

/// <summary>What the names that people give to their RFs' files and channels reveal.</summary>
internal static partial class RfNames
{
    /// <summary>The component that the last such word of the file's name gives: R, Q, T, Z or L.</summary>
    public static char? ComponentIn(string path, string station) =>
        WordsOf(path, station).Select(ComponentOf).LastOrDefault(letter => letter is not null);

    /// <summary>For a word such as R, BHR, RRF, rfR or radial.</summary>
    public static char? ComponentOf(string word)
    {
        Match match = Component().Match(word);
        return match.Success ? char.ToUpperInvariant(match.Groups["letter"].Value[0]) : null;
    }

    /// <summary>Whether the channel or the file is called an RF, as in RRF, rfT or BHNRFi.</summary>
    public static bool SayRf(StoredTrace trace)
    {
        // Every record passes here, so the patterns are tried only where they could match.
        static bool HoldsRf(ReadOnlySpan<char> text) => text.Contains("rf", StringComparison.OrdinalIgnoreCase);

        if (HoldsRf(trace.Channel.Code) && RfWord().IsMatch(trace.Channel.Code))
            return true;
        return HoldsRf(Path.GetFileName(trace.Path.AsSpan()))
            && WordsOf(trace.Path, trace.Channel.Station.Code).Any(RfWord().IsMatch);
    }

    /// <summary>A stack takes over the header of one of its RFs, so only its name gives it away.</summary>
    public static bool SayStack(StoredTrace trace) =>
        WordsOf(trace.Path, trace.Channel.Station.Code).Any(StackWord().IsMatch);

    /// <summary>Without the station's own name, since there are stations called TRF, BIN and STK.</summary>
    private static IEnumerable<string> WordsOf(string path, string station) =>
        Path.GetFileName(path)
            .Split('.', '_', '-', ' ')
            .Where(word => !word.Equals(station, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(
        "^((rf|[bhes][hl])?(?<letter>[rqtzl])|(?<letter>[rqtzl])rf"
            + "|(?<letter>rad(ial)?|tan(genti(al)?)?|trans(ver(se)?)?))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Component();

    [GeneratedRegex("^(rf[rqt]|[rqt]rf|[bhes][hl][rqtne]rf.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex RfWord();

    [GeneratedRegex("^(bin|stk|sum|avg|mean|average|(rf|lin|pws?)?stack(ed)?)[0-9]*$", RegexOptions.IgnoreCase)]
    private static partial Regex StackWord();
}
