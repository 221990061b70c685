using System.Numerics.Tensors;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// The traces that the network sees for every bin of a station. They show chiefly how far each part stands above its
/// noise at each time, over the whole station. Each is compressed to numbers of order one.
/// </summary>
internal static class StationContext
{
    /// <summary>In each band the groups, the residual and the scatter; then two of time, and the mean.</summary>
    public const int TraceCount = TimeGrid.Bands * (TermGroups.Count + 2) + 3;

    public static float[][] Of(WeightedBand[] bands, TimeGrid grid)
    {
        List<float[]> traces = [];
        float[] mean = new float[grid.Length];
        foreach (WeightedBand band in bands)
        {
            foreach (Range terms in TermGroups.Ranges)
                traces.Add(GroupAboveNoise(band, terms, grid));
            traces.Add(ResidualAboveNoise(band, grid));
            traces.Add(Array.ConvertAll(band.Scatter(), ratio => MathF.Log(0.1f + ratio)));
            TensorPrimitives.Add(mean, band.Fit.At(0, TermGroups.Ranges[TermGroups.StationMean]), mean);
        }

        float[] times = [.. Enumerable.Range(0, grid.Length).Select(i => (float)grid.TimeOf(i))];
        traces.Add(Array.ConvertAll(times, time => MathF.Tanh(time / 2)));
        traces.Add(Array.ConvertAll(times, time => MathF.Log(1 + Math.Clamp(time, 0, 60) / 5)));
        traces.Add(Array.ConvertAll(mean, value => MathF.Asinh(8 * value)));
        return [.. traces];
    }

    private static float[] GroupAboveNoise(WeightedBand band, Range terms, TimeGrid grid)
    {
        PowerRatio ratio = new(grid.Length);
        for (int term = terms.Start.Value; term < terms.End.Value; term++)
            ratio.Add(band.Fit.Coefficients[term], band.Fit.CoefficientNoise[term], weight: 1);
        return ratio.Logarithm();
    }

    private static float[] ResidualAboveNoise(WeightedBand band, TimeGrid grid)
    {
        PowerRatio ratio = new(grid.Length);
        for (int bin = 0; bin < band.Stacks.Length; bin++)
            ratio.Add(band.Fit.Residual(bin), band.ResidualNoise(bin), weight: 1 / band.Variances[bin]);
        return ratio.Logarithm();
    }

    /// <summary>At each time, the power of some traces over the power that their noise alone would have.</summary>
    private sealed class PowerRatio(int length)
    {
        private readonly float[] _power = new float[length];
        private readonly float[] _square = new float[length];
        private double _noisePower = 1e-12;

        public void Add(float[] trace, double noiseVariance, double weight)
        {
            TensorPrimitives.Multiply(trace, trace, _square);
            TensorPrimitives.MultiplyAdd(_square, (float)weight, _power, _power);
            _noisePower += weight * noiseVariance;
        }

        public float[] Logarithm() => Array.ConvertAll(_power, power => MathF.Log(0.3f + (float)(power / _noisePower)));
    }
}
