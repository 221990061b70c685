using System.Text.RegularExpressions;

namespace Moho.Seismology.Records;

/// <summary>What a channel measures. Each is the time derivative of the one before.</summary>
internal enum Motion
{
    Displacement,
    Velocity,
    Acceleration,
}

/// <summary>A unit of ground motion, such as nm/s.</summary>
/// <param name="Metres">The size of its unit of length.</param>
internal readonly partial record struct GroundUnit(Motion Motion, double Metres)
{
    /// <summary>Takes the spellings that inventories use. Null for a unit of anything else.</summary>
    public static GroundUnit? Parse(string name)
    {
        Match match = Spelling().Match(name.Replace(" ", "").ToLowerInvariant());
        if (!match.Success)
            return null;

        double metres = match.Groups["prefix"].Value switch
        {
            "" => 1,
            "c" or "centi" => 1e-2,
            "m" or "milli" => 1e-3,
            "n" or "nano" => 1e-9,
            _ => 1e-6,
        };
        return new((Motion)match.Groups["per"].Captures.Count, metres);
    }

    [GeneratedRegex(
        "^(?<prefix>|c|centi|m|milli|u|µ|μ|micro|n|nano)(m|met(er|re)s?)"
            + @"((?<per>(/|per)s(ec(ond)?)?)(?<per>(/|per)s(ec(ond)?)?|(\*\*|\^)?2|²|squared)?)?$"
    )]
    private static partial Regex Spelling();
}
