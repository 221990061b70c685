using System.Collections;
using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using Tomlyn;
using Tomlyn.Model;

namespace Moho.Experiments.Quality;

/// <summary>A sweep's TOML file: settings that hold for every run, and under <c>[grid]</c> lists of values to try in all combinations.</summary>
internal sealed record SweepFile(
    IReadOnlyList<(string Key, object Value)> Fixed,
    IReadOnlyList<(string Key, object[] Values)> Grid
)
{
    private const string GridPrefix = "grid.";
    private const int MaxRuns = 10_000;

    /// <summary>A value for each key of the grid. The last key changes fastest.</summary>
    public IEnumerable<object[]> Points =>
        Grid.Aggregate(Enumerable.Repeat<object[]>([], 1), (points, axis) =>
            points.SelectMany(_ => axis.Values, (point, value) => (object[])[.. point, value])
        );

    public static SweepFile Read(string path)
    {
        List<(string Key, object Value)> entries;
        try
        {
            entries = [.. Flatten("", TomlSerializer.Deserialize<TomlTable>(TextFile.Read(path)) ?? [])];
        }
        catch (Exception exception) when (exception is TomlException || BadFileException.Explains(exception))
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }

        static bool InGrid((string Key, object Value) entry) =>
            entry.Key.StartsWith(GridPrefix, StringComparison.Ordinal);
        SweepFile sweep = new(
            entries.FindAll(entry => !InGrid(entry)),
            [
                .. entries
                    .Where(InGrid)
                    .Select(entry =>
                        (
                            entry.Key[GridPrefix.Length..],
                            entry.Value is IEnumerable values and not string
                                ? [.. values.Cast<object>().Distinct()]
                                : new[] { entry.Value }
                        )
                    ),
            ]
        );
        double runs = sweep.Grid.Aggregate(1.0, (count, axis) => count * axis.Values.Length);
        return sweep.Grid.Count == 0 || runs == 0
                ? throw new UsageException(
                    $"{path} has nothing to try. Under [grid], give each key a list of values, such as training.batch = [32, 64]."
                )
            : runs > MaxRuns
                ? throw new UsageException($"{path} has {runs:N0} combinations, and a sweep runs at most {MaxRuns:N0}.")
            : sweep;
    }

    private static IEnumerable<(string Key, object Value)> Flatten(string prefix, TomlTable table) =>
        table.SelectMany(entry =>
            entry.Value is TomlTable inner
                ? Flatten($"{prefix}{entry.Key}.", inner)
                : [((prefix + entry.Key).ToLowerInvariant(), entry.Value)]
        );
}
