namespace Moho.Seismology.Records;

/// <summary>A station's FDSN network and station codes.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1036",
    Justification = "Stations are sorted, never compared with operators."
)]
public readonly record struct StationId(string Network, string Code) : IComparable<StationId>
{
    /// <summary>From NET.STA.</summary>
    public static StationId Parse(string name) =>
        name.Split('.', 2) is [var network, var code] ? new(network, code) : new("", name);

    int IComparable<StationId>.CompareTo(StationId other) => string.CompareOrdinal(ToString(), other.ToString());

    /// <summary>The codes between full stops.</summary>
    public override string ToString() => $"{Network}.{Code}";
}

/// <summary>A channel's FDSN codes.</summary>
public sealed record ChannelId(StationId Station, string Location, string Code)
{
    /// <summary>The code's last letter: Z, N, E, 1, 2, R, T and so on.</summary>
    internal char Component => Code.Length > 0 ? char.ToUpperInvariant(Code[^1]) : '?';

    /// <summary>What the three channels of one instrument share, such as <c>00.BH</c>.</summary>
    internal string Sensor => $"{Location}.{(Code.Length > 0 ? Code[..^1] : "")}";

    /// <summary>The codes between full stops.</summary>
    public override string ToString() => $"{Station}.{Location}.{Code}";
}
