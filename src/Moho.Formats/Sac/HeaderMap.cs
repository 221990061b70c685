using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;

namespace Moho.Formats.Sac;

/// <summary>Where the SAC files of somebody's own script keep an RF's numbers.</summary>
/// <param name="P">The field from which the time of direct P is counted. Null for time zero.</param>
/// <param name="POffsetS">How long after that P arrives.</param>
internal sealed partial record HeaderMap(SacFloat? P, double POffsetS, SacFloat? Slowness, SacFloat? Gaussian)
{
    /// <summary>Reads the three settings, each of which may be empty.</summary>
    /// <exception cref="UsageException">One of them names no field of SAC.</exception>
    public static HeaderMap Parse(string p, string slowness, string gaussian)
    {
        Match time = FieldAndOffset().Match(p.Replace(" ", "").ToLowerInvariant());
        if (!time.Success)
        {
            throw new UsageException(
                "input.p_header must be a time in the SAC header (a, b, o, or t0 to t9), a number of seconds, "
                    + $"or both, as in b+30. It cannot be '{p}'."
            );
        }

        Group offset = time.Groups["offset"];
        return new(
            FieldNamed(time.Groups["field"].Value, "input.p_header"),
            offset.Success ? double.Parse(offset.Value, CultureInfo.InvariantCulture) : 0,
            FieldNamed(slowness, "input.slowness_header"),
            FieldNamed(gaussian, "input.gaussian_header")
        );
    }

    /// <summary>On the file's own time axis. Null if the field is unset.</summary>
    public double? PAtS(SacHeader header) => (P is { } field ? header[field] : 0) + POffsetS;

    private static SacFloat? FieldNamed(string name, string setting) =>
        name.ToLowerInvariant() switch
        {
            "" => null,
            "a" => SacFloat.A,
            "b" => SacFloat.B,
            "o" => SacFloat.O,
            ['t', >= '0' and <= '9' and var digit] => SacFloat.T0 + (digit - '0'),
            ['u', 's', 'e', 'r', >= '0' and <= '9' and var digit] => SacFloat.User0 + (digit - '0'),
            _ => throw new UsageException($"{setting} must be a SAC header from user0 to user9, not '{name}'."),
        };

    [GeneratedRegex(@"^((?<field>[abo]|t[0-9]|user[0-9])(?=[+-]|$))?(?<offset>[+-]?[0-9]{1,6}(\.[0-9]+)?)?$")]
    private static partial Regex FieldAndOffset();
}
