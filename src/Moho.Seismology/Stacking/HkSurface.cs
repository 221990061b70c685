using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>A value for each crust on a grid. Each row holds one κ.</summary>
internal sealed record HkSurface(GridAxis Thickness, GridAxis Kappa, float[] Values)
{
    // Maxima nearer each other than this, in both H and κ, are one answer.
    private const double SameHKm = 3;
    private const double SameKappa = 0.1;

    // A local maximum is the highest cell within this reach, which is wide enough that the steps of a slanting ridge do
    // not count.
    private const double NeighbourHKm = 1.5;
    private const double NeighbourKappa = 0.02;

    public int PeakCell => TensorPrimitives.IndexOfMax(Values);

    public static HkSurface Empty(HkSettings settings) =>
        new(settings.Thickness, settings.Kappa, new float[settings.Thickness.Count * settings.Kappa.Count]);

    public Span<float> Row(int kappa) => Values.AsSpan(kappa * Thickness.Count, Thickness.Count);

    public (double HKm, double Kappa) At(int cell)
    {
        var (row, column) = Math.DivRem(cell, Thickness.Count);
        return (Thickness[column], Kappa[row]);
    }

    /// <summary>On a coarser grid. Each cell is shared between those around it, so that the sum stays.</summary>
    public HkSurface Thinned(int inH, int inKappa)
    {
        GridAxis thickness = Thickness.Thinned(inH);
        GridAxis kappa = Kappa.Thinned(inKappa);
        HkSurface coarse = new(thickness, kappa, new float[thickness.Count * kappa.Count]);
        float[] thinnedRow = new float[thickness.Count];
        for (int row = 0; row < Kappa.Count; row++)
        {
            Array.Clear(thinnedRow);
            ReadOnlySpan<float> fine = Row(row);
            for (int column = 0; column < fine.Length; column++)
            {
                var (left, right, toRight) = Neighbours(column, inH, thickness);
                thinnedRow[left] += (1 - toRight) * fine[column];
                thinnedRow[right] += toRight * fine[column];
            }

            var (below, above, toAbove) = Neighbours(row, inKappa, kappa);
            TensorPrimitives.MultiplyAdd(thinnedRow, 1 - toAbove, coarse.Row(below), coarse.Row(below));
            TensorPrimitives.MultiplyAdd(thinnedRow, toAbove, coarse.Row(above), coarse.Row(above));
        }

        return coarse;

        static (int Low, int High, float ToHigh) Neighbours(int index, int factor, GridAxis axis) =>
            (index / factor, Math.Min(index / factor + 1, axis.Count - 1), (float)(index % factor) / factor);
    }

    /// <summary>In the outermost hundredth of the grid, where the true maximum may well lie beyond it.</summary>
    public bool IsOnEdge(int cell)
    {
        var (row, column) = Math.DivRem(cell, Thickness.Count);
        return IsNearEnd(column, Thickness) || IsNearEnd(row, Kappa);
    }

    /// <summary>Whether a local maximum away from the peak reaches <paramref name="ratio"/> times its height.</summary>
    public bool HasRival(double ratio)
    {
        int peak = PeakCell;
        for (int cell = 0; cell < Values.Length; cell++)
        {
            bool isHigh = Values[cell] >= ratio * Values[peak];
            if (isHigh && !IsSameCrust(cell, peak) && IsLocalMaximum(cell))
                return true;
        }

        return false;
    }

    /// <summary>An axis of one value is fixed, and has no ends.</summary>
    private static bool IsNearEnd(int index, GridAxis axis)
    {
        int cellsFromEnd = Math.Min(index, axis.Count - 1 - index);
        return axis.Count > 1 && cellsFromEnd <= axis.Count / 100;
    }

    private bool IsSameCrust(int cell, int other)
    {
        var (hKm, kappa) = At(cell);
        var (otherHKm, otherKappa) = At(other);
        return Math.Abs(hKm - otherHKm) <= SameHKm && Math.Abs(kappa - otherKappa) <= SameKappa;
    }

    private bool IsLocalMaximum(int cell)
    {
        var (row, column) = Math.DivRem(cell, Thickness.Count);
        int rowReach = (int)Math.Ceiling(NeighbourKappa / Kappa.Step);
        int columnReach = (int)Math.Ceiling(NeighbourHKm / Thickness.Step);
        int firstRow = Math.Max(0, row - rowReach);
        int endRow = Math.Min(Kappa.Count, row + rowReach + 1);
        int firstColumn = Math.Max(0, column - columnReach);
        int endColumn = Math.Min(Thickness.Count, column + columnReach + 1);
        for (int neighbour = firstRow; neighbour < endRow; neighbour++)
        {
            if (TensorPrimitives.Max(Row(neighbour)[firstColumn..endColumn]) > Values[cell])
                return false;
        }

        return true;
    }
}
