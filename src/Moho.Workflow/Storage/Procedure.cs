using System.Collections.Concurrent;
using Moho.Workflow.Settings;
using NamedTexts = System.Collections.Generic.SortedDictionary<string, string>;

namespace Moho.Workflow.Storage;

/// <summary>How a result was made. Many results share one, so each is kept in memory once.</summary>
internal sealed class Procedure
{
    private static readonly ConcurrentDictionary<string, Procedure> Parsed = [];

    private readonly Content _content;
    private readonly Lazy<MohoSettings> _settings;

    /// <param name="settings">By <c>section.key</c>, as TOML.</param>
    /// <param name="files">The digest of each file that a setting names, by that setting.</param>
    /// <param name="code">
    /// What within Moho decides the result: the step's version, and shipped models' checksums.
    /// </param>
    public Procedure(NamedTexts settings, NamedTexts files, NamedTexts code)
        : this(new(ThisVersion, settings, files, code)) { }

    private Procedure(Content content)
    {
        _content = content;
        _settings = new(() => SettingsFile.FromValues(content.Settings));
        Json = StoredJson.Write(content);
        Digest = Fingerprint.Of(StoredJson.Write(content with { MohoVersion = "" }));
    }

    public static string ThisVersion { get; } = typeof(Procedure).Assembly.GetName().Version!.ToString(3);

    /// <summary>For a result that another program gave, or of which nothing was recorded.</summary>
    public static Procedure Unknown { get; } = new(new("", [], [], []));

    public bool IsKnown => MohoVersion != "";

    public string MohoVersion => _content.MohoVersion;

    public IReadOnlyDictionary<string, string> SettingValues => _content.Settings;

    public IReadOnlyDictionary<string, string> Files => _content.Files;

    /// <summary>The settings that were in force. Those that the step does not read are at their defaults.</summary>
    public MohoSettings Settings => _settings.Value;

    /// <summary>The same for two procedures that give the same results, whichever release made them.</summary>
    public string Digest { get; }

    public string Json { get; }

    public static Procedure Parse(string json) => Parsed.GetOrAdd(json, text => new(StoredJson.Read<Content>(text)));

    /// <summary>The same settings and files, in the hands of an earlier release whose code is not recorded.</summary>
    public Procedure OfRelease(string version) => new(_content with { MohoVersion = version, Code = [] });

    private sealed record Content(string MohoVersion, NamedTexts Settings, NamedTexts Files, NamedTexts Code);
}
