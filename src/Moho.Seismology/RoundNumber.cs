namespace Moho.Seismology;

/// <summary>The numbers 1, 2, 5, 10, 20 and so on, for the steps of axes and grids.</summary>
internal static class RoundNumber
{
    /// <summary>The least that is not below the value.</summary>
    public static double Above(double value)
    {
        double powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(value)));
        foreach (int factor in (ReadOnlySpan<int>)[1, 2, 5])
        {
            if (value <= factor * powerOfTen)
                return factor * powerOfTen;
        }
        return 10 * powerOfTen;
    }

    /// <summary>The nearest, by ratio.</summary>
    public static double Near(double value) => Above(value / 1.5);
}
