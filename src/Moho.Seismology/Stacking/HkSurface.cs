using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>A value for each crust on a grid. Each row holds one κ.</summary>
internal sealed record HkSurface(GridAxis Thickness, GridAxis Kappa, float[] Values)
{
    /// <summary>Maxima nearer each other than this, in both H and κ, are one answer.</summary>
    private const double SameHKm = 3,
        SameKappa = 0.1;

    public int PeakCell => TensorPrimitives.IndexOfMax(Values);

    public static HkSurface Empty(HkSettings settings) =>
        new(settings.Thickness, settings.Kappa, new float[settings.Thickness.Count * settings.Kappa.Count]);

    public Span<float> Row(int kappa) => Values.AsSpan(kappa * Thickness.Count, Thickness.Count);

    public (double HKm, double Kappa) At(int cell) =>
        (Thickness[cell % Thickness.Count], Kappa[cell / Thickness.Count]);

    /// <summary>In the outermost hundredth of the grid, where the true maximum may well lie beyond it.</summary>
    public bool IsOnEdge(int cell)
    {
        static bool AtEnd(int index, int count) => count > 1 && Math.Min(index, count - 1 - index) <= count / 100;
        return AtEnd(cell % Thickness.Count, Thickness.Count) || AtEnd(cell / Thickness.Count, Kappa.Count);
    }

    /// <summary>Whether a local maximum away from the peak reaches <paramref name="ratio"/> times its height.</summary>
    public bool HasRival(double ratio)
    {
        int peak = PeakCell;
        var (h, kappa) = At(peak);
        for (int cell = 0; cell < Values.Length; cell++)
        {
            if (
                Values[cell] >= ratio * Values[peak]
                && (Math.Abs(At(cell).HKm - h) > SameHKm || Math.Abs(At(cell).Kappa - kappa) > SameKappa)
                && IsLocalMaximum(cell)
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The neighbourhood is wide enough that the steps of a slanting ridge do not count as maxima.</summary>
    private bool IsLocalMaximum(int cell)
    {
        var (row, column) = Math.DivRem(cell, Thickness.Count);
        int rows = (int)Math.Ceiling(0.02 / Kappa.Step),
            columns = (int)Math.Ceiling(1.5 / Thickness.Step);
        for (int r = Math.Max(0, row - rows); r <= Math.Min(Kappa.Count - 1, row + rows); r++)
        {
            if (
                TensorPrimitives.Max(
                    Row(r)[Math.Max(0, column - columns)..Math.Min(Thickness.Count, column + columns + 1)]
                ) > Values[cell]
            )
            {
                return false;
            }
        }

        return true;
    }
}
