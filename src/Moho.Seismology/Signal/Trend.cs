using System.Numerics;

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
        int whole = samples.Length - samples.Length % Vector<double>.Count;
        Vector<double> FromMiddle(int first) => Vector.CreateSequence(first - middle, 1);

        var (sums, moments) = (Vector<double>.Zero, Vector<double>.Zero);
        for (int i = 0; i < whole; i += Vector<double>.Count)
        {
            Vector<double> values = new(samples[i..]);
            sums += values;
            moments += FromMiddle(i) * values;
        }

        var (sum, moment) = (Vector.Sum(sums), Vector.Sum(moments));
        for (int i = whole; i < samples.Length; i++)
        {
            sum += samples[i];
            moment += (i - middle) * samples[i];
        }

        // The slope is the moment over Σ (i − middle)², which is n (n² − 1)/12.
        double mean = sum / n;
        double slope = n > 1 ? 12 * moment / (n * (n * n - 1)) : 0;
        float[] result = new float[samples.Length];
        int done = 0;
        for (; done + Vector<float>.Count <= samples.Length; done += Vector<float>.Count)
        {
            int next = done + Vector<double>.Count;
            Vector<double> early =
                new Vector<double>(samples[done..]) - new Vector<double>(mean) - slope * FromMiddle(done);
            Vector<double> late =
                new Vector<double>(samples[next..]) - new Vector<double>(mean) - slope * FromMiddle(next);
            Vector.Narrow(scale * early, scale * late).CopyTo(result, done);
        }

        for (int i = done; i < samples.Length; i++)
            result[i] = (float)(scale * (samples[i] - mean - slope * (i - middle)));
        return result;
    }
}
