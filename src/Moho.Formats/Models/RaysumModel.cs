using Moho.Formats.Text;
using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>
/// Raysum's rows, in metres and kilograms: thickness, density, Vp, Vs, 1 if isotropic, P and S anisotropy, trend, plunge, strike and dip.
/// PyRaysum has one anisotropy for both waves, and so one column fewer.
/// </summary>
internal static class RaysumModel
{
    private const int Columns = 11;

    /// <summary>Nothing if no line is a row of numbers.</summary>
    public static List<(string Place, Layer Layer)> Read(string text)
    {
        List<(string, Layer)> layers = [];
        int? width = null;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            string row = line.Split('#', '!')[0].Replace(", ", " ");
            string[] words = row.Split(
                row.Contains('.') ? [' ', '\t', ';', ','] : [' ', '\t', ';'],
                StringSplitOptions.RemoveEmptyEntries
            );
            if (
                words.Length == 0
                || (width is null && (words.Length < 4 || words.Any(word => !word.Any(char.IsAsciiDigit))))
            )
            {
                continue;
            }
            string place = $"Line {index + 1}";
            try
            {
                if (words.Length is not (Columns or Columns - 1) || words.Length != (width ??= words.Length))
                {
                    throw new BadFileException(
                        $"there are {words.Length} numbers. Every row of a Raysum model has {Columns}, or {Columns - 1} for PyRaysum; a table needs the header {string.Join(',', LayerColumns.Names.Take(4))}."
                    );
                }
                layers.Add((place, ReadLayer(words)));
            }
            catch (BadFileException exception)
            {
                throw new BadFileException($"{place}: {exception.Message}", exception);
            }
        }

        return layers;
    }

    private static Layer ReadLayer(string[] words)
    {
        // Fortran may write an exponent with D.
        double Column(Index index, string name) =>
            new Field(name, words[index].Replace('D', 'e').Replace('d', 'e')).RequiredNumber(
                canReachThousands: index is { IsFromEnd: false, Value: < 4 }
            );
        double vp = Column(2, "Vp"),
            flag = Column(4, "the isotropy flag");
        if (vp is > 0 and < 100)
            throw new BadFileException($"Vp is {vp}, but Raysum's units are m, kg/m3 and m/s.");
        if (flag is not (0 or 1))
            throw new BadFileException($"the isotropy flag is {flag}, not 0 or 1.");
        return new(Column(0, "thickness") / 1000, vp / 1000, Column(3, "Vs") / 1000, Column(1, "density") / 1000)
        {
            AnisotropyPercent = flag == 1 ? 0 : Column(5, "anisotropy"),
            ShearAnisotropyPercent = flag == 1 ? 0 : Column(^5, "S anisotropy"),
            TrendDeg = Column(^4, "trend"),
            PlungeDeg = Column(^3, "plunge"),
            StrikeDeg = Column(^2, "strike"),
            DipDeg = Column(^1, "dip"),
        };
    }
}
