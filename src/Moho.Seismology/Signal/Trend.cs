namespace Moho.Seismology.Signal;

/// <summary>The offset and steady drift of a recording.</summary>
internal static class Trend
{
    /// <summary>
    /// Subtracts the least-squares line and multiplies by <paramref name="scale"/>.
    /// The result is single precision, which a digitiser's offset would otherwise use up.
    /// </summary>
    public static float[] Remove(ReadOnlySpan<double> samples, double scale = 1)
    {
        double n = samples.Length;
        double middle = (n - 1) / 2;
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            sum += samples[i];
            moment += (i - middle) * samples[i];
        }

        // The slope is the moment over Σ (i − middle)², which is n (n² − 1)/12.
        double mean = sum / n;
        double slope = n > 1 ? 12 * moment / (n * (n * n - 1)) : 0;
        float[] result = new float[samples.Length];
        for (int i = 0; i < samples.Length; i++)
            result[i] = (float)(scale * (samples[i] - mean - slope * (i - middle)));
        return result;
    }
}
