using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Settings;

/// <summary>Changes one setting by its name, for the file, the presets and <c>--set</c> alike.</summary>
internal static class SettingsEditor
{
    public const string StationsSection = "stations";

    /// <param name="assignment"><c>section.key=value</c>, or <c>stations.NET.STA.key=value</c>.</param>
    public static MohoSettings Set(this MohoSettings settings, string assignment)
    {
        if (assignment.Split('=', 2) is not [var path, var value])
            throw new UsageException($"'{assignment}' is not of the form section.key=value.");
        return settings.Set(path, value);
    }

    public static MohoSettings Set(this MohoSettings settings, string path, object value)
    {
        path = path.Trim();
        string[] parts = path.Replace("\"", "").Split('.');
        if (parts.Length > 2 && parts[0].Equals(StationsSection, StringComparison.OrdinalIgnoreCase))
            return SetForStation(settings, station: string.Join('.', parts[1..^1]), parts[^1], path, value);

        bool IsNamed(SettingAddress known) =>
            parts.Length == 2 && SettingKey.IsSpelling(parts[0], known.Section.Name) && known.Key.Matches(parts[1]);
        SettingAddress address = SettingAddress.All.FirstOrDefault(IsNamed)
            ?? throw Unknown(path, SettingAddress.All.Select(known => known.Name));
        object parsed = address.Key.Parse(value, path);
        return parsed is IncidentPhase phase ? settings.WithPhase(phase) : address.Set(settings, parsed);
    }

    private static MohoSettings SetForStation(
        MohoSettings settings,
        string station,
        string name,
        string path,
        object value
    )
    {
        IEnumerable<SettingKey> keys = SettingKey.Of(typeof(StationSettings));
        SettingKey key = keys.FirstOrDefault(known => known.Matches(name))
            ?? throw Unknown(path, keys.Select(known => $"{StationsSection}.{station}.{known.Name}"));
        StationSettings own = key.With(settings.Stations.GetValueOrDefault(station) ?? new(), key.Parse(value, path));
        return settings with { Stations = settings.Stations.SetItem(station, own) };
    }

    private static UsageException Unknown(string path, IEnumerable<string> known)
    {
        // A right key in the wrong section is as likely as a slip of the finger.
        static string KeyOf(string name) => name[(name.LastIndexOf('.') + 1)..];
        string[] paths = [.. known];
        string? key = Names.Closest(KeyOf(path), paths.Select(KeyOf));
        string[] withKey = [.. paths.Where(name => KeyOf(name) == key)];
        string? suggestion = Names.Closest(path, withKey) ?? withKey.FirstOrDefault() ?? Names.Closest(path, paths);
        string wayOut = suggestion is null
            ? "moho init writes a file that lists them all."
            : $"Did you mean {suggestion}?";
        return new($"There is no setting {path}. {wayOut}");
    }
}
