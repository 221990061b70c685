using System.Collections.Concurrent;
using Moho.Formats;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using NamedTexts = System.Collections.Generic.SortedDictionary<string, string>;

namespace Moho.Workflow.Pipeline;

/// <summary>
/// The settings in force and the files that they name, as results record them. Each file is read once.
/// </summary>
internal sealed class CurrentProcedures(Survey survey, MohoSettings settings)
{
    /// <summary>Stands for every station that has no settings of its own.</summary>
    private static readonly StationId AnyStation = new("", "");

    private readonly ConcurrentDictionary<StationId, Dictionary<string, string>> _values = [];
    private readonly ConcurrentDictionary<(Step, StationId), Procedure> _procedures = [];
    private readonly ConcurrentDictionary<string, string?> _fileDigests = [];

    public MohoSettings Settings => settings;

    /// <summary>Changes when any setting does, or any file that one names.</summary>
    public string Digest =>
        Fingerprint.Of(
            SettingAddress.All.Select(address => FileDigest(address) ?? "").Append(SettingsFile.Format(settings))
        );

    /// <summary>How the step would make its result now.</summary>
    /// <param name="station">Null for a step across the array.</param>
    public Procedure Of(Step step, StationId? station) =>
        _procedures.GetOrAdd((step, Representative(station)), key => Of(step.Reads(settings), step.Version, key.Item2));

    /// <summary>How a result that depends on these settings would be made now.</summary>
    /// <param name="reads">As in <see cref="Step.Reads"/>.</param>
    public Procedure Of(IEnumerable<string> reads, int version, StationId? station = null)
    {
        Dictionary<string, string> values = ValuesAt(station);
        NamedTexts recorded = new(StringComparer.Ordinal);
        NamedTexts files = new(StringComparer.Ordinal);
        NamedTexts code = new(StringComparer.Ordinal) { ["version"] = $"{version}" };
        foreach (SettingAddress address in SettingAddress.Expand(reads))
        {
            recorded[address.Name] = values[address.Name];
            if (FileDigest(address) is { } digest)
                files[address.Name] = digest;
            else if (address.Key.File?.BuiltInDigest((string)address.Get(settings)) is { } shipped)
                code[address.Name] = shipped;
        }

        return new(recorded, files, code);
    }

    /// <summary>The names of the settings that are no longer as they were for this procedure.</summary>
    public IEnumerable<string> ChangedSettings(Procedure earlier, StationId? station)
    {
        Dictionary<string, string> values = ValuesAt(station);
        foreach (var (name, value) in earlier.SettingValues)
        {
            if (!values.TryGetValue(name, out string? now))
                continue;

            // A file is known by its content. One that has gone outdates nothing: a survey can be sent without it.
            bool isSame =
                earlier.Files.TryGetValue(name, out string? content)
                && FileDigest(SettingAddress.Named(name)) is { } contentNow
                    ? content == contentNow
                    : value == now;
            if (!isSame)
                yield return name;
        }
    }

    private StationId Representative(StationId? station) =>
        station is { } own && settings.Stations.Count > 0 && settings.Stations.ContainsKey($"{own}") ? own : AnyStation;

    private Dictionary<string, string> ValuesAt(StationId? station) =>
        _values.GetOrAdd(Representative(station), own =>
            settings.With(settings.HkFor(own)).With(settings.InvertFor(own)).Values()
        );

    /// <summary>Null unless the setting names a file that can be read.</summary>
    private string? FileDigest(SettingAddress address) =>
        address.Key.File is { } setting
            ? _fileDigests.GetOrAdd(address.Name, _ => DigestOf(setting.Find((string)address.Get(settings), survey)))
            : null;

    private static string? DigestOf(string? path)
    {
        try
        {
            return path is null ? null : Fingerprint.OfFile(path);
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return null;
        }
    }
}
