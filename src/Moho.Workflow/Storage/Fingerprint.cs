using System.IO.Hashing;
using System.Text;

namespace Moho.Workflow.Storage;

/// <summary>A short hash that changes when its subject does.</summary>
internal static class Fingerprint
{
    /// <summary>Stored fingerprints were made with it, so it never changes.</summary>
    private const int Seed = 1;

    /// <summary>Differs between any two builds, for caches that only their writer may trust.</summary>
    public static string OfProgram { get; } =
        OfBuild(
            typeof(Fingerprint),
            typeof(Learning.ComputeDevice),
            typeof(Formats.FileContents),
            typeof(Seismology.Instant)
        );

    public static string Of(byte[] bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes, Seed));

    public static string Of(params IEnumerable<string> parts) => Of(Encoding.UTF8.GetBytes(string.Join('\0', parts)));

    /// <summary>Of the compiled code of the projects that hold these types.</summary>
    public static string OfBuild(params Type[] types) => Of(types.Select(type => $"{type.Module.ModuleVersionId}"));

    public static string OfFile(string path)
    {
        XxHash128 hash = new(Seed);
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16);
        hash.Append(file);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
