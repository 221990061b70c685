using System.Text.Json;

namespace Moho.Seismology;

/// <summary>How names in the code are spelt in files and messages.</summary>
internal static class Names
{
    /// <summary><c>MinHKm</c> is the key <c>min_h_km</c>.</summary>
    public static string Key(string member) => JsonNamingPolicy.SnakeCaseLower.ConvertName(member);

    /// <summary><c>WaterLevel</c> is the word <c>water-level</c>.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>A set of flags as words between semicolons; empty for none.</summary>
    public static string Words<T>(T flags)
        where T : struct, Enum
    {
        IEnumerable<T> set = Enum.GetValues<T>().Where(flag => !flag.Equals(default(T)) && flags.HasFlag(flag));
        return string.Join(';', set.Select(flag => Word(flag)));
    }

    /// <summary>The inverse of <see cref="Word"/> and <see cref="Words"/>.</summary>
    public static T Parse<T>(string words)
        where T : struct, Enum
    {
        if (words == "")
            return default;
        string members = words.Replace("-", "").Replace(';', ',');
        return Enum.Parse<T>(members, ignoreCase: true);
    }

    /// <summary>"1 station", "1,200 stations".</summary>
    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Span(Instant first, Instant last) =>
        $"between {first.ToDateTime():yyyy-MM-dd} and {last.ToDateTime():yyyy-MM-dd}";

    /// <summary>The candidate that <paramref name="typed"/> most likely stands for, or null if none is close.</summary>
    public static string? Closest(string typed, IEnumerable<string> candidates)
    {
        typed = typed.ToLowerInvariant();
        int maxEdits = Math.Max(2, typed.Length / 3);
        return candidates.Where(name => Mismatch(typed, name) <= maxEdits).MinBy(name => Mismatch(typed, name));
    }

    /// <summary>In edits. A name that contains what was typed is between one and two away, the shorter first.</summary>
    private static double Mismatch(string typed, string name)
    {
        bool isPartOfName = typed.Length > 1 && name.Contains(typed, StringComparison.Ordinal);
        return Math.Min(EditDistance(typed, name), isPartOfName ? 1.5 + name.Length / 100.0 : 99);
    }

    /// <summary>Levenshtein's distance, with one row of its table at a time.</summary>
    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int insertOrDelete = Math.Min(row[j], row[j - 1]) + 1;
                int substitute = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(insertOrDelete, substitute);
            }
        }

        return row[^1];
    }
}
