using System.Text;
using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using Tomlyn;
using Tomlyn.Model;

namespace Moho.Workflow.Settings;

/// <summary><c>moho.toml</c>.</summary>
internal static class SettingsFile
{
    public const string Name = "moho.toml";

    private const string StationsExample = $"""

        # A station can have its own Vp and weights:
        #   [{SettingsEditor.StationsSection}."XA.SA22"]
        #   vp_km_s = 6.5
        #   weights = [0.5, 0.5, 0]

        """;

    /// <summary>Lays the file's keys over the given settings.</summary>
    public static MohoSettings Read(string path, MohoSettings under)
    {
        try
        {
            return Parse(TextFile.Read(path), under);
        }
        catch (Exception exception)
            when (exception is TomlException or UsageException || BadFileException.Explains(exception))
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }
    }

    /// <summary>
    /// The reverse of <see cref="MohoSettings.Values"/>. Settings that are left out keep their defaults.
    /// </summary>
    public static MohoSettings FromValues(IEnumerable<KeyValuePair<string, string>> values) =>
        Parse(string.Join('\n', values.Select(setting => $"{setting.Key} = {setting.Value}")), new());

    public static void Write(string path, MohoSettings settings) =>
        AtomicFile.WriteText(path, writer => writer.Write(Format(settings)));

    /// <summary>Every setting, under its description.</summary>
    public static string Format(MohoSettings settings)
    {
        StringBuilder text = new("# Settings for Moho. A key that is left out keeps its default.\n");
        foreach (SettingsSection section in SettingsSection.All)
        {
            text.Append($"\n# {section.Description}\n[{section.Name}]\n");
            AppendKeys(text, settings.Section(section));
        }

        text.Append(StationsExample);
        foreach (var (station, own) in settings.Stations)
        {
            text.Append($"\n[{SettingsEditor.StationsSection}.{SettingKey.Format(station)}]\n");
            AppendKeys(text, own);
        }

        return text.ToString();
    }

    private static void AppendKeys(StringBuilder text, object section)
    {
        foreach (SettingKey key in SettingKey.Of(section.GetType()))
        {
            if (key.Get(section) is { } value)
                text.Append($"# {key.Description}\n{key.Name} = {SettingKey.Format(value)}\n");
        }
    }

    private static MohoSettings Parse(string toml, MohoSettings under) =>
        Assignments("", TomlSerializer.Deserialize<TomlTable>(toml) ?? [])
            .OrderByDescending(assignment => SettingKey.IsSpelling(assignment.Path, PhaseDefaults.Setting))
            .Aggregate(under, (settings, assignment) => settings.Set(assignment.Path, assignment.Value));

    private static IEnumerable<(string Path, object Value)> Assignments(string prefix, TomlTable table) =>
        table.SelectMany(entry =>
            entry.Value is TomlTable inner
                ? Assignments($"{prefix}{entry.Key}.", inner)
                : [(prefix + entry.Key, entry.Value)]
        );
}
