using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Settings;

/// <summary>A section of <c>moho.toml</c>.</summary>
/// <param name="Defaults">A record whose properties are marked as settings.</param>
internal sealed record SettingsSection(string Name, string Description, object Defaults)
{
    /// <summary>Those of the stages, in their order, and then the one that all share.</summary>
    public static IReadOnlyList<SettingsSection> All { get; } =
    [
        .. StageList.Standard.All.SelectMany(stage => stage.Sections),
        new("run", "The run as a whole.", new RunSettings()),
    ];

    public IEnumerable<SettingKey> Keys => SettingKey.Of(Defaults.GetType());
}

/// <summary>One setting, as <c>section.key</c>.</summary>
internal sealed record SettingAddress(SettingsSection Section, SettingKey Key)
{
    /// <summary>In the order of the file.</summary>
    public static IReadOnlyList<SettingAddress> All { get; } =
    [.. SettingsSection.All.SelectMany(section => section.Keys, (section, key) => new SettingAddress(section, key))];

    private static readonly Dictionary<string, SettingAddress> ByName = All.ToDictionary(address => address.Name);

    public string Name { get; } = $"{Section.Name}.{Key.Name}";

    public static SettingAddress Named(string name) => ByName[name];

    /// <param name="names">Each a whole section, or <c>section.key</c>.</param>
    public static IEnumerable<SettingAddress> Expand(IEnumerable<string> names) => names.SelectMany(Expand).Distinct();

    /// <summary>The names of a section's settings, less some of its keys.</summary>
    public static IEnumerable<string> AllBut(string section, params string[] keys) =>
        Expand(section).Except(keys.Select(key => Named($"{section}.{key}"))).Select(address => address.Name);

    public object Get(MohoSettings settings) => Key.Get(settings.Section(Section))!;

    public MohoSettings Set(MohoSettings settings, object value) =>
        settings.With(Key.With(settings.Section(Section), value));

    private static IEnumerable<SettingAddress> Expand(string name) =>
        SettingsSection.All.Any(section => section.Name == name)
            ? All.Where(address => address.Section.Name == name)
            : [Named(name)];
}
