using Moho.Seismology.Stacking;

namespace Moho.Reports.Figures;

/// <summary>Values on a grid, some of them unknown, to be read between its nodes.</summary>
/// <param name="values">Row after row.</param>
internal sealed class CellGrid(GridAxis rows, GridAxis columns, float[] values)
{
    /// <summary>Bilinear among the known nodes around the point; NaN where those carry under half the weight.</summary>
    public double At(double row, double column)
    {
        double y = (row - rows.First) / rows.Step;
        double x = (column - columns.First) / columns.Step;
        double sum = 0;
        double weights = 0;
        for (int i = Math.Max(0, (int)Math.Floor(y)); i <= y + 1 && i < rows.Count; i++)
        {
            for (int j = Math.Max(0, (int)Math.Floor(x)); j <= x + 1 && j < columns.Count; j++)
            {
                float value = values[i * columns.Count + j];
                if (float.IsNaN(value))
                    continue;
                double weight = (1 - Math.Abs(y - i)) * (1 - Math.Abs(x - j));
                sum += weight * value;
                weights += weight;
            }
        }
        return weights >= 0.5 ? sum / weights : double.NaN;
    }
}
