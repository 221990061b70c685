using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Moho.Seismology;

namespace Moho.Learning.Models;

/// <summary>
/// Any of Moho's networks on disk: weights, and named JSON sections in the metadata of one safetensors file.
/// </summary>
/// <param name="Task">What the network is for, as in <c>moho train</c>.</param>
/// <param name="Source">Names the file in messages.</param>
internal sealed record ModelFile(
    string Task,
    IReadOnlyDictionary<string, string> Sections,
    IReadOnlyDictionary<string, StoredTensor> Weights,
    string Source = "The model"
)
{
    public const int FormatVersion = 1;
    public const string Extension = ".safetensors";

    private const string VersionKey = "moho_format_version";
    private const string TaskKey = "task";
    private const string ChecksumKey = "sha256";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public ModelFile(string task, IReadOnlyDictionary<string, StoredTensor> weights)
        : this(task, new Dictionary<string, string>(), weights) { }

    public static ModelFile Read(string path, string task) => Parse(ReadBytes(path), path, task);

    /// <summary>The task's model in <c>models/</c>, which is built into this assembly.</summary>
    public static ModelFile Shipped(string task, string name = "default")
    {
        using BinaryReader resource = new(
            typeof(ModelFile).Assembly.GetManifestResourceStream($"{task}-{name}{Extension}")!
        );
        return Parse(resource.ReadBytes((int)resource.BaseStream.Length), "The shipped model", task);
    }

    public static byte[] ReadBytes(string path) =>
        File.Exists(path) ? File.ReadAllBytes(path) : throw new UsageException($"{path}: there is no such model file.");

    public static ModelFile Parse(byte[] bytes, string source, string task)
    {
        var (metadata, tensors) = SafeTensors.Parse(bytes, source);
        if (!int.TryParse(metadata.GetValueOrDefault(VersionKey), CultureInfo.InvariantCulture, out int version))
        {
            throw new MohoException(
                $"{source} holds weights but is not a Moho model: its metadata has no {VersionKey}."
            );
        }
        if (version > FormatVersion)
        {
            throw new MohoException(
                $"{source} is too new: it has model format {version}, and this Moho reads up to {FormatVersion}. "
                    + "Upgrade Moho."
            );
        }

        var sections = metadata.Where(entry => entry.Key is not (VersionKey or TaskKey or ChecksumKey)).ToDictionary();
        ModelFile file = new(metadata.GetValueOrDefault(TaskKey, ""), sections, tensors, source);
        if (metadata.GetValueOrDefault(ChecksumKey) != file.Checksum())
            throw SafeTensors.Damaged(source, "its contents do not match their checksum");
        if (file.Task != task)
            throw new MohoException($"{source} is for {file.Task}, not for {task}.");
        return file;
    }

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    /// <summary>A copy with this section added or replaced.</summary>
    public ModelFile With<T>(string section, T value) =>
        this with
        {
            Sections = new Dictionary<string, string>(Sections) { [section] = ToJson(value) },
        };

    /// <summary>A section that the file must have.</summary>
    public T Get<T>(string section)
        where T : class => Find<T>(section) ?? throw SafeTensors.Damaged(Source, $"its metadata has no {section}");

    /// <summary>Null if the file has no such section.</summary>
    public T? Find<T>(string section)
        where T : class
    {
        try
        {
            return Sections.TryGetValue(section, out string? json) ? JsonSerializer.Deserialize<T>(json, Json) : null;
        }
        catch (JsonException e)
        {
            throw new MohoException(
                $"{Source}: this Moho does not understand its {section} (at {e.Path}). "
                    + "A newer Moho may have written it.",
                e
            );
        }
    }

    /// <summary>SHA-256 of the sections' texts and then the tensors' bytes, each in the order of their names.</summary>
    public string Checksum()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (_, text) in Sections.OrderBy(section => section.Key, StringComparer.Ordinal))
            hash.AppendData(Encoding.UTF8.GetBytes(text));
        foreach (var (_, tensor) in Weights.OrderBy(weight => weight.Key, StringComparer.Ordinal))
            hash.AppendData(tensor.Bytes);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public void Write(string path)
    {
        Dictionary<string, string> metadata = new(Sections)
        {
            [VersionKey] = $"{FormatVersion}",
            [TaskKey] = Task,
            [ChecksumKey] = Checksum(),
        };
        new SafeTensors(metadata, Weights).Write(path);
    }
}
