using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Anisotropy;

/// <summary>
/// Turns the traces of a gather into rows whose sum of squares is a χ². Level layers and sediment give every direction
/// the same RF, which grows with slowness, and a turned sensor gives each the same transverse. All that is taken out of
/// each bin's row, so that no such thing can pass for structure. The radials' mean, which fixes the pulses, is a last
/// row that weighs little.
/// </summary>
internal sealed class GatherMisfit
{
    /// <summary>One layer is taken to explain the mean to within its size over this.</summary>
    private const float MeanWeight = 3;

    private const double NeighbourDeg = 22;

    private readonly double[] _backAzimuthsDeg;
    private readonly int _first;
    private readonly int _bins;
    private readonly float[] _rootWeights;

    // Unit vectors over the bins: what a constant, and a trend in slowness, look like once they are weighted.
    private readonly float[] _constant;
    private readonly float[] _trend;

    private readonly float _scale;
    private readonly float _meanScale;

    public GatherMisfit(AzimuthGather gather, double fromS)
    {
        Waveform axis = gather.Bins[0].Radial;
        _first = axis.IndexOf(fromS);
        _bins = gather.Bins.Count;
        _backAzimuthsDeg = [.. gather.Bins.Select(bin => bin.Ray.BackAzimuthDeg)];
        Length = gather.Length - _first;
        _rootWeights = [.. gather.Bins.Select(bin => (float)(1 / Math.Sqrt(bin.Variance)))];
        _constant = Unit([.. _rootWeights]);
        float[] slownesses =
        [
            .. gather.Bins.Select((bin, i) => _rootWeights[i] * (float)bin.Ray.Slowness.SecondsPerKm),
        ];
        float size = TensorPrimitives.Norm<float>(slownesses);
        TensorPrimitives.MultiplyAdd(
            _constant,
            -TensorPrimitives.Dot<float>(slownesses, _constant),
            slownesses,
            slownesses
        );
        _trend = TensorPrimitives.Norm<float>(slownesses) > 0.01 * size ? Unit(slownesses) : new float[_bins];

        // The Gaussian leaves one independent sample in √(2π)/a seconds.
        _scale = 1;
        _meanScale = 1;
        float[][] observed =
        [
            .. gather.Bins.Select(bin => bin.Radial.Samples),
            .. gather.Bins.Select(bin => bin.Transverse.Samples),
        ];
        float[] unscaled = Rows(observed);
        double samplesPerValue = Math.Sqrt(Math.Tau) / (gather.GaussianWidth * AzimuthGather.IntervalS);
        float ScaleOf(ReadOnlySpan<float> rows) =>
            (float)(1 / Math.Sqrt(samplesPerValue * (TensorPrimitives.SumOfSquares(rows) / rows.Length + 1e-12)));
        IndependentValues = (2 * _bins - 3) * Length / samplesPerValue;
        _scale = ScaleOf(unscaled.AsSpan(..^Length));
        _meanScale = Math.Min(_scale, MeanWeight * ScaleOf(unscaled.AsSpan(^Length..)));
        Observed = Rows(observed);
    }

    /// <summary>Of a row.</summary>
    public int Length { get; }

    public float[] Observed { get; }

    /// <summary>In the bins' rows, less the three patterns that are taken out.</summary>
    public double IndependentValues { get; }

    /// <summary>End to end: a row for each bin's radial, one for each bin's transverse, and the mean.</summary>
    public float[] Rows(float[][] traces)
    {
        float[] rows = new float[(2 * _bins + 1) * Length];
        for (int i = 0; i < traces.Length; i++)
            TensorPrimitives.Multiply(traces[i].AsSpan(_first), _scale * _rootWeights[i % _bins], Row(rows, i));

        Span<float> mean = Row(rows, 2 * _bins);
        Span<float> unused = stackalloc float[Length];
        TakeOut(rows, firstRow: 0, _trend, unused);
        TakeOut(rows, firstRow: _bins, _constant, unused);
        TakeOut(rows, firstRow: 0, _constant, mean);
        TensorPrimitives.Multiply(mean, _meanScale / _scale, mean);
        return rows;
    }

    public Span<float> Row(float[] rows, int index) => rows.AsSpan(index * Length, Length);

    /// <summary>
    /// The correlation of the rows of bins that are neighbours in back-azimuth. They hold different earthquakes, so what
    /// they share is structure and not noise.
    /// </summary>
    public double NeighbourCorrelation(float[] rows)
    {
        double shared = 0;
        double power = 1e-20;
        for (int bin = 0; bin < _bins; bin++)
        {
            int next = (bin + 1) % _bins;
            if (Azimuth.Between(_backAzimuthsDeg[bin], _backAzimuthsDeg[next]) > NeighbourDeg)
                continue;
            foreach (int component in (ReadOnlySpan<int>)[0, _bins])
            {
                shared += TensorPrimitives.Dot<float>(Row(rows, component + bin), Row(rows, component + next));
                power +=
                    (
                        TensorPrimitives.SumOfSquares<float>(Row(rows, component + bin))
                        + TensorPrimitives.SumOfSquares<float>(Row(rows, component + next))
                    ) / 2;
            }
        }

        return shared / power;
    }

    private static float[] Unit(float[] vector)
    {
        TensorPrimitives.Divide(vector, TensorPrimitives.Norm<float>(vector), vector);
        return vector;
    }

    /// <summary>Removes, at each time, the part of one component's rows that follows a pattern over the bins.</summary>
    private void TakeOut(float[] rows, int firstRow, float[] pattern, Span<float> part)
    {
        part.Clear();
        for (int bin = 0; bin < _bins; bin++)
            TensorPrimitives.MultiplyAdd(Row(rows, firstRow + bin), pattern[bin], part, part);
        for (int bin = 0; bin < _bins; bin++)
            TensorPrimitives.MultiplyAdd(part, -pattern[bin], Row(rows, firstRow + bin), Row(rows, firstRow + bin));
    }
}
