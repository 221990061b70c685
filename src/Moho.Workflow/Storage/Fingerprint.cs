using System.IO.Hashing;
using System.Text;

namespace Moho.Workflow.Storage;

/// <summary>A short hash of what a result was computed from, by which a stage knows that it need not compute it again.</summary>
internal static class Fingerprint
{
    /// <summary>Raise this when a change to the code changes results, so that stored ones are computed again.</summary>
    private const int ResultsVersion = 1;

    /// <summary>Differs between any two builds, for caches that only their writer may trust.</summary>
    public static string OfProgram { get; } =
        Of(
            new[]
            {
                typeof(Fingerprint),
                typeof(Learning.ComputeDevice),
                typeof(Formats.FileContents),
                typeof(Seismology.Instant),
            }.Select(type => $"{type.Module.ModuleVersionId}")
        );

    public static string Of(params IEnumerable<string> parts) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\0', parts)), ResultsVersion));
}
