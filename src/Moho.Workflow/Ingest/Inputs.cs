namespace Moho.Workflow.Ingest;

/// <summary>
/// What the user points to: any mix of files, folders and globs, and event and station files that outrank those found
/// among them.
/// </summary>
internal sealed record Inputs(
    IReadOnlyList<string> Paths,
    IReadOnlyList<string>? EventFiles = null,
    IReadOnlyList<string>? StationFiles = null
);
