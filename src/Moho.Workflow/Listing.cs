namespace Moho.Workflow;

/// <summary>Lists in messages, which must stay short however large the survey.</summary>
internal static class Listing
{
    /// <summary>"a, b and 3 more".</summary>
    public static string Some(IReadOnlyList<string> names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most:N0} more" : "");
}
