using System.Collections;
using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using Tomlyn;
using Tomlyn.Model;

namespace Moho.Experiments.Quality;

/// <summary>A key of a sweep's file, such as <c>training.batch</c>, and its value.</summary>
internal sealed record SweepSetting(string Key, object Value);

/// <summary>A key under <c>[grid]</c>, and the values to try.</summary>
internal sealed record SweepAxis(string Key, object[] Values);

/// <summary>
/// A sweep's TOML file: settings that hold for every run, and under <c>[grid]</c> lists of values to try in all
/// combinations.
/// </summary>
internal sealed record SweepFile(string Path, IReadOnlyList<SweepSetting> Fixed, IReadOnlyList<SweepAxis> Grid)
{
    private const string GridPrefix = "grid.";
    private const int MaxRuns = 10_000;

    /// <summary>A value for each key of the grid. The last key changes fastest.</summary>
    public IEnumerable<SweepSetting[]> Points
    {
        get
        {
            IEnumerable<SweepSetting[]> points =
            [
                [],
            ];
            foreach (SweepAxis axis in Grid)
                points = points.SelectMany(point => Extended(point, axis));
            return points;
        }
    }

    public static SweepFile Read(string path)
    {
        List<SweepSetting> fixedSettings = [];
        List<SweepAxis> grid = [];
        foreach (SweepSetting setting in ReadSettings(path))
        {
            if (setting.Key.StartsWith(GridPrefix, StringComparison.Ordinal))
                grid.Add(new(setting.Key[GridPrefix.Length..], AsList(setting.Value)));
            else
                fixedSettings.Add(setting);
        }

        double runs = grid.Aggregate(1.0, (count, axis) => count * axis.Values.Length);
        if (grid.Count == 0 || runs == 0)
        {
            throw new UsageException(
                $"{path} has nothing to try. "
                    + "Under [grid], give each key a list of values, such as training.batch = [32, 64]."
            );
        }

        if (runs > MaxRuns)
            throw new UsageException($"{path} has {runs:N0} combinations, and a sweep runs at most {MaxRuns:N0}.");
        return new(path, fixedSettings, grid);
    }

    private static IEnumerable<SweepSetting[]> Extended(SweepSetting[] point, SweepAxis axis)
    {
        foreach (object value in axis.Values)
            yield return [.. point, new(axis.Key, value)];
    }

    private static List<SweepSetting> ReadSettings(string path)
    {
        try
        {
            TomlTable table = TomlSerializer.Deserialize<TomlTable>(TextFile.Read(path)) ?? [];
            return Flatten(table, prefix: "");
        }
        catch (Exception exception) when (exception is TomlException || BadFileException.Explains(exception))
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }
    }

    /// <summary>Nested tables as dotted keys.</summary>
    private static List<SweepSetting> Flatten(TomlTable table, string prefix)
    {
        List<SweepSetting> settings = [];
        foreach (var (key, value) in table)
        {
            if (value is TomlTable inner)
                settings.AddRange(Flatten(inner, $"{prefix}{key}."));
            else
                settings.Add(new((prefix + key).ToLowerInvariant(), value));
        }

        return settings;
    }

    /// <summary>A lone value is a list of one.</summary>
    private static object[] AsList(object value) =>
        value is IEnumerable values and not string ? [.. values.Cast<object>().Distinct()] : [value];
}
