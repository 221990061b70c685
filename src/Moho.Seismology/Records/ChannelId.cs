namespace Moho.Seismology.Records;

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
