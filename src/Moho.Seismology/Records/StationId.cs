using System.Diagnostics.CodeAnalysis;

namespace Moho.Seismology.Records;

/// <summary>A station's FDSN network and station codes.</summary>
[SuppressMessage("Design", "CA1036", Justification = "Stations are sorted, never compared with operators.")]
public readonly record struct StationId(string Network, string Code) : IComparable<StationId>
{
    /// <summary>From NET.STA.</summary>
    public static StationId Parse(string name) =>
        name.Split('.', 2) is [var network, var code] ? new(network, code) : new("", name);

    int IComparable<StationId>.CompareTo(StationId other) => string.CompareOrdinal(ToString(), other.ToString());

    /// <summary>The codes between full stops.</summary>
    public override string ToString() => $"{Network}.{Code}";
}
