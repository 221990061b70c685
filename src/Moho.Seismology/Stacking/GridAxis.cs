namespace Moho.Seismology.Stacking;

/// <summary>The evenly spaced values of H, or of κ, that are searched.</summary>
internal readonly record struct GridAxis(double First, double Step, int Count)
{
    public double Last => this[Count - 1];

    public double this[int index] => First + index * Step;

    /// <summary>The index of the nearest value.</summary>
    public int Nearest(double value) => (int)Math.Clamp(Math.Round((value - First) / Step), 0, Count - 1);

    /// <summary>A density at each value, scaled to add up to one.</summary>
    public float[] Shares(Func<double, double> density)
    {
        // The least density keeps an axis that lies far out in a tail from being all zeros.
        double[] values = new double[Count];
        for (int i = 0; i < Count; i++)
            values[i] = density(this[i]) + 1e-20;
        double total = values.Sum();
        return Array.ConvertAll(values, value => (float)(value / total));
    }

    /// <summary>With only one value in so many.</summary>
    public GridAxis Thinned(int factor) => new(First, factor * Step, (Count - 1) / factor + 1);

    /// <summary>Ends on <paramref name="last"/> if that is a whole number of steps away, to within rounding.</summary>
    public static GridAxis Spanning(double first, double last, double step)
    {
        int steps = (int)Math.Floor((last - first) / step + 1e-6);
        return new(first, step, steps + 1);
    }
}
