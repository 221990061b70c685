using Moho.Formats.Text;

namespace Moho.Formats.Events;

/// <summary>One of the several magnitudes that a bulletin gives an earthquake.</summary>
/// <param name="Type">Such as mb, MS or Mww.</param>
internal readonly record struct ReportedMagnitude(string Type, Field Value)
{
    /// <summary>The first moment magnitude, or else the largest, since the other scales saturate.</summary>
    public static Field Best(IEnumerable<ReportedMagnitude> reported)
    {
        List<ReportedMagnitude> stated = [.. reported.Where(magnitude => !magnitude.Value.IsBlank)];
        if (stated.Count == 0)
            return new("magnitude", null);
        int moment = stated.FindIndex(magnitude => magnitude.Type.StartsWith("mw", StringComparison.OrdinalIgnoreCase));
        return moment >= 0 ? stated[moment].Value : stated.MaxBy(magnitude => magnitude.Value.Number()).Value;
    }
}
