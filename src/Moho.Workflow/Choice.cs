using Moho.Seismology;

namespace Moho.Workflow;

/// <summary>One of an enumeration's members, as the user spells it.</summary>
internal static class Choice
{
    public static string List<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(value => Names.Word(value)));

    /// <param name="what">The option or key, for the message.</param>
    public static T Parse<T>(string word, string what)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(value =>
                string.Equals(
                    $"{value}",
                    string.Concat(word.Where(char.IsLetterOrDigit)),
                    StringComparison.OrdinalIgnoreCase
                )
            )
            .ToArray()
            is [var match]
            ? match
            : throw new UsageException($"{what} cannot be '{word}'. It is one of {List<T>()}.");
}
