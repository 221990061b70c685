using Moho.Formats.Text;
using Moho.Seismology.Dispersion;

namespace Moho.Formats.Dispersion;

/// <summary>
/// Lines of <c>SURF96 WAVE TYPE FLAG MODE PERIOD VALUE ERROR</c>. The wave is R or L, and the type is C for a phase
/// velocity, U for a group velocity or G for attenuation. Any further words, and any other lines, are remarks.
/// </summary>
internal static class Surf96
{
    private const string Keyword = "SURF96";

    /// <summary>Null if no line is such a one.</summary>
    public static DispersionFile? Parse(string text)
    {
        List<DispersionPoint?> points = [];
        foreach (TextLine line in TextLine.Of(text))
        {
            string[] words = line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (!IsMeasurement(words))
                continue;
            try
            {
                points.Add(PointOf(words));
            }
            catch (BadFileException exception)
            {
                throw new BadFileException($"Line {line.Number}: {exception.Message}");
            }
        }

        DispersionFile file = DispersionFile.Of(points.OfType<DispersionPoint>().Select(point => ("", point)));
        return points.Count == 0 ? null : file with { LeftOut = points.Count(point => point is null) };
    }

    /// <summary>A title may begin with the keyword too, but does not go on with a single letter.</summary>
    private static bool IsMeasurement(string[] words) =>
        words is [var first, { Length: 1 }, ..] && first.Equals(Keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null for an overtone, or for attenuation.</summary>
    private static DispersionPoint? PointOf(string[] words)
    {
        if (words is not [_, var waveLetter, var type, _, var mode, var period, var value, ..])
        {
            throw new BadFileException(
                $"it has {words.Length} words, and not {Keyword} WAVE TYPE FLAG MODE PERIOD VALUE ERROR."
            );
        }
        SurfaceWave wave = waveLetter switch
        {
            "R" or "r" => SurfaceWave.Rayleigh,
            "L" or "l" => SurfaceWave.Love,
            _ => throw new BadFileException($"the wave '{waveLetter}' is neither R nor L."),
        };
        if (type.ToUpperInvariant() is not ("C" or "U" or "G"))
            throw new BadFileException($"the type '{type}' is none of C, U and G.");
        if (type is "G" or "g" || new Field("the mode", mode).RequiredNumber() != 0)
            return null;

        DispersionKind kind = DispersionKinds.Of(wave, isGroup: type is "U" or "u");
        Field error = new("the error", words.ElementAtOrDefault(7));
        return DispersionFile.PointOf(kind, new("the period", period), new("the velocity", value), error);
    }
}
