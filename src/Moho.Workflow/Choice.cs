using Moho.Seismology;

namespace Moho.Workflow;

/// <summary>One of an enumeration's members, as the user spells it: in any case, with or without hyphens.</summary>
internal static class Choice
{
    public static string List<T>()
        where T : struct, Enum => List(typeof(T));

    public static string List(Type enumeration) => string.Join(", ", Members(enumeration).Select(Names.Word));

    /// <param name="what">The option or key, for the message.</param>
    public static T Parse<T>(string word, string what)
        where T : struct, Enum => (T)Parse(typeof(T), word, what);

    public static Enum Parse(Type enumeration, string word, string what)
    {
        string letters = string.Concat(word.Where(char.IsLetterOrDigit));
        return Members(enumeration)
            .FirstOrDefault(member => letters.Equals($"{member}", StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"{what} cannot be '{word}'. It is one of {List(enumeration)}.");
    }

    private static IEnumerable<Enum> Members(Type enumeration) => Enum.GetValues(enumeration).Cast<Enum>();
}
