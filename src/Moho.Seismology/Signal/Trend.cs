namespace Moho.Seismology.Signal;

internal static class Trend
{
    /// <summary>
    /// Subtracts the least-squares line and multiplies by <paramref name="scale"/>.
    /// The result is single precision, which a digitiser's offset would otherwise use up.
    /// </summary>
    public static float[] Remove(ReadOnlySpan<double> samples, double scale = 1)
    {
        double n = samples.Length,
            middle = (n - 1) / 2,
            sum = 0,
            moment = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            sum += samples[i];
            moment += (i - middle) * samples[i];
        }

        double mean = sum / n,
            slope = n > 1 ? 12 * moment / (n * (n * n - 1)) : 0;
        float[] result = new float[samples.Length];
        for (int i = 0; i < samples.Length; i++)
            result[i] = (float)(scale * (samples[i] - mean - slope * (i - middle)));
        return result;
    }
}
