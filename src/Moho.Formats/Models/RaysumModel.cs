using Moho.Formats.Text;
using Moho.Seismology.Synthetics;

namespace Moho.Formats.Models;

/// <summary>
/// Raysum's rows, in metres and kilograms:
/// thickness, density, Vp, Vs, 1 if isotropic, P and S anisotropy, trend, plunge, strike and dip.
/// PyRaysum has one anisotropy for both waves, and so one column fewer.
/// </summary>
internal static class RaysumModel
{
    private const int Columns = 11;
    private const int PyRaysumColumns = Columns - 1;

    /// <summary>Nothing if no line is a row of numbers.</summary>
    public static List<LayerRow> Read(string text)
    {
        List<LayerRow> rows = [];
        int? firstRowWidth = null;
        foreach (var (index, line) in text.Split('\n').Index())
        {
            string[] words = Words(line);
            bool isTitle = rows.Count == 0 && !LooksLikeNumbers(words);
            if (words.Length == 0 || isTitle)
                continue;

            firstRowWidth ??= words.Length;
            string place = $"Line {index + 1}";
            try
            {
                CheckWidth(words.Length, firstRowWidth.Value);
                rows.Add(new(place, ReadLayer(words)));
            }
            catch (BadFileException exception)
            {
                throw new BadFileException($"{place}: {exception.Message}", exception);
            }
        }

        return rows;
    }

    /// <summary>A comma with no space after it is a decimal comma, unless the line has a decimal point.</summary>
    private static string[] Words(string line)
    {
        string withoutComment = line.Split('#', '!')[0];
        string row = withoutComment.Replace(", ", " ");
        char[] separators = row.Contains('.') ? [' ', '\t', ';', ','] : [' ', '\t', ';'];
        return row.Split(separators, StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool LooksLikeNumbers(string[] words) =>
        words.Length >= 4 && words.All(word => word.Any(char.IsAsciiDigit));

    private static void CheckWidth(int width, int firstRowWidth)
    {
        if (width is not (Columns or PyRaysumColumns) || width != firstRowWidth)
        {
            throw new BadFileException(
                $"there are {width} numbers. Every row of a Raysum model has {Columns}, "
                    + $"or {PyRaysumColumns} for PyRaysum; a table needs the header {LayerColumns.RequiredHeader}."
            );
        }
    }

    private static Layer ReadLayer(string[] words)
    {
        // Fortran may write an exponent with D.
        Field Word(Index index, string name) => new(name, words[index].Replace('D', 'e').Replace('d', 'e'));
        double Number(Index index, string name) => Word(index, name).RequiredNumber();
        double InSiUnits(Index index, string name) => Word(index, name).RequiredNumber(canReachThousands: true);

        double vp = InSiUnits(2, "Vp");
        double flag = Number(4, "the isotropy flag");
        if (vp is > 0 and < 100)
            throw new BadFileException($"Vp is {vp}, but Raysum's units are m, kg/m3 and m/s.");
        if (flag is not (0 or 1))
            throw new BadFileException($"the isotropy flag is {flag}, not 0 or 1.");
        bool isIsotropic = flag == 1;

        // Counted from the end, the later columns are in the same places in both formats.
        return new(
            ThicknessKm: InSiUnits(0, "thickness") / 1000,
            Vp: vp / 1000,
            Vs: InSiUnits(3, "Vs") / 1000,
            Density: InSiUnits(1, "density") / 1000
        )
        {
            AnisotropyPercent = isIsotropic ? 0 : Number(5, "anisotropy"),
            ShearAnisotropyPercent = isIsotropic ? 0 : Number(^5, "S anisotropy"),
            TrendDeg = Number(^4, "trend"),
            PlungeDeg = Number(^3, "plunge"),
            StrikeDeg = Number(^2, "strike"),
            DipDeg = Number(^1, "dip"),
        };
    }
}
