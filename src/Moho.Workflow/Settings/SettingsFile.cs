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

    /// <summary>Lays the file's keys over the given settings.</summary>
    public static MohoSettings Read(string path, MohoSettings under)
    {
        try
        {
            return Apply(under, "", TomlSerializer.Deserialize<TomlTable>(TextFile.Read(path)) ?? []);
        }
        catch (Exception exception)
            when (exception is TomlException or UsageException || BadFileException.Explains(exception))
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }
    }

    public static void Write(string path, MohoSettings settings) =>
        AtomicFile.WriteText(path, writer => writer.Write(Format(settings)));

    /// <summary>Every setting, under its description.</summary>
    public static string Format(MohoSettings settings)
    {
        StringBuilder text = new("# Settings for Moho. A key that is left out keeps its default.\n");
        foreach (SettingKey section in SettingKey.Of(typeof(MohoSettings)))
            Append(text.Append($"\n# {section.Description}\n[{section.Name}]\n"), section.Get(settings)!);

        text.Append(
            $"\n# A station can have its own Vp and weights:\n#   [{SettingsEditor.StationsSection}.\"XA.SA22\"]\n#   vp_km_s = 6.5\n#   weights = [0.5, 0.5, 0]\n"
        );
        foreach (var (station, own) in settings.Stations)
            Append(text.Append($"\n[{SettingsEditor.StationsSection}.{SettingKey.Format(station)}]\n"), own);
        return text.ToString();
    }

    /// <summary>The values of some sections, as text that changes when one of them does.</summary>
    public static string Values(params object[] sections) =>
        string.Join(
            '\n',
            sections.SelectMany(
                section => SettingKey.Of(section.GetType()),
                (section, key) => $"{key.Name}={SettingKey.Format(key.Get(section) ?? "")}"
            )
        );

    private static void Append(StringBuilder text, object section)
    {
        foreach (SettingKey key in SettingKey.Of(section.GetType()))
        {
            if (key.Get(section) is { } value)
                text.Append($"# {key.Description}\n{key.Name} = {SettingKey.Format(value)}\n");
        }
    }

    private static MohoSettings Apply(MohoSettings settings, string prefix, TomlTable table) =>
        table.Aggregate(settings, (current, entry) =>
            entry.Value is TomlTable inner
                ? Apply(current, $"{prefix}{entry.Key}.", inner)
                : current.Set(prefix + entry.Key, entry.Value)
        );
}
