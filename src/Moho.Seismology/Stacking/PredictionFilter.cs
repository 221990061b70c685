using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>
/// Predictive deconvolution (Peacock and Treitel, 1969): takes from a trace what its own past foretells, such as the
/// ringing of sediment.
/// </summary>
/// <param name="Gap">The shortest lag that is used, in samples. A pulse shorter than this keeps its shape.</param>
internal sealed record PredictionFilter(int Gap, float[] Taps)
{
    /// <summary>Prewhitening: added to the autocorrelation at lag zero, to keep the equations stable.</summary>
    private const double WhiteNoise = 0.03;

    /// <summary>From lag zero, where it is 1 unless the trace is silent.</summary>
    public static float[] Autocorrelation(ReadOnlySpan<float> trace, int lags)
    {
        float[] correlation = new float[lags];
        float power = TensorPrimitives.SumOfSquares(trace);
        for (int lag = 0; lag < Math.Min(lags, trace.Length) && power > 0; lag++)
            correlation[lag] = TensorPrimitives.Dot(trace[lag..], trace[..^lag]) / power;
        return correlation;
    }

    /// <summary>The least-squares filter over all lags from the gap on, by Levinson's recursion.</summary>
    public static PredictionFilter Fit(ReadOnlySpan<float> autocorrelation, int gap)
    {
        int count = autocorrelation.Length - gap;

        // Each order n extends two solutions: the prediction-error filter for a gap of one, and from it the taps.
        double[] errorFilter = new double[count];
        double[] taps = new double[count];
        double errorPower = 1 + WhiteNoise;
        errorFilter[0] = 1;
        taps[0] = autocorrelation[gap] / errorPower;
        for (int n = 1; n < count; n++)
        {
            double discrepancy = 0;
            double predicted = 0;
            for (int i = 0; i < n; i++)
            {
                discrepancy += errorFilter[i] * autocorrelation[n - i];
                predicted += taps[i] * autocorrelation[n - i];
            }

            double reflection = -discrepancy / errorPower;
            for (int i = 0; i <= n / 2; i++)
            {
                double front = errorFilter[i];
                double back = errorFilter[n - i];
                errorFilter[i] = front + reflection * back;
                errorFilter[n - i] = back + reflection * front;
            }

            errorPower *= 1 - reflection * reflection;
            double step = (autocorrelation[gap + n] - predicted) / errorPower;
            for (int i = 0; i <= n; i++)
                taps[i] += step * errorFilter[n - i];
        }

        return new(gap, Array.ConvertAll(taps, tap => (float)tap));
    }

    /// <summary>The trace less its prediction.</summary>
    public float[] Apply(ReadOnlySpan<float> trace)
    {
        float[] rest = [.. trace];
        for (int lag = Gap; lag < Math.Min(Gap + Taps.Length, trace.Length); lag++)
            TensorPrimitives.MultiplyAdd(trace[..^lag], -Taps[lag - Gap], rest.AsSpan(lag), rest.AsSpan(lag));
        return rest;
    }
}
