using Moho.Seismology;

namespace Moho.Workflow.Settings;

/// <summary>Changes one setting by its name, for the file, the presets and <c>--set</c> alike.</summary>
internal static class SettingsEditor
{
    public const string StationsSection = "stations";

    /// <param name="assignment"><c>section.key=value</c>, or <c>stations.NET.STA.key=value</c>.</param>
    public static MohoSettings Set(this MohoSettings settings, string assignment) =>
        assignment.Split('=', 2) is [var path, var value]
            ? settings.Set(path, value)
            : throw new UsageException($"'{assignment}' is not of the form section.key=value.");

    public static MohoSettings Set(this MohoSettings settings, string path, object value)
    {
        path = path.Trim();
        string[] parts = path.Replace("\"", "").Split('.');
        if (parts.Length > 2 && parts[0].Equals(StationsSection, StringComparison.OrdinalIgnoreCase))
        {
            string station = string.Join('.', parts[1..^1]);
            StationSettings own = settings.Stations.GetValueOrDefault(station) ?? new();
            SettingKey stationKey = Find(typeof(StationSettings), parts[^1])
                ?? throw Unknown(
                    path,
                    SettingKey.Of(typeof(StationSettings)).Select(known => $"{StationsSection}.{station}.{known.Name}")
                );
            return settings with
            {
                Stations = settings.Stations.SetItem(station, stationKey.With(own, stationKey.Parse(value, path))),
            };
        }

        return
            parts.Length == 2
            && Find(typeof(MohoSettings), parts[0]) is { } section
            && Find(section.ValueType, parts[1]) is { } key
            ? section.With(settings, key.With(section.Get(settings)!, key.Parse(value, path)))
            : throw Unknown(
                path,
                SettingKey
                    .Of(typeof(MohoSettings))
                    .SelectMany(known => SettingKey.Of(known.ValueType), (known, inner) => $"{known.Name}.{inner.Name}")
            );
    }

    private static SettingKey? Find(Type record, string name) =>
        SettingKey.Of(record).FirstOrDefault(key => key.Matches(name));

    private static UsageException Unknown(string path, IEnumerable<string> known)
    {
        // A right key in the wrong section is as likely as a slip of the finger.
        static string Last(string name) => name[(name.LastIndexOf('.') + 1)..];
        string[] paths = [.. known];
        string? key = Names.Closest(Last(path), paths.Select(Last));
        string[] withKey = [.. paths.Where(name => Last(name) == key)];
        string? suggestion = Names.Closest(path, withKey) ?? withKey.FirstOrDefault() ?? Names.Closest(path, paths);
        return new(
            $"There is no setting {path}. "
                + (suggestion is null ? "moho init writes a file that lists them all." : $"Did you mean {suggestion}?")
        );
    }
}
