using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// Follows a <see cref="Horizon"/> through an image. It finds the surface with the most evidence, less a
/// cost for each change of depth between neighbouring bins; the pick is the peak of its pulse on that surface. Along a line
/// that is Viterbi's algorithm, and in a volume the sum of it along rows and columns (Hirschmüller, 2008).
/// </summary>
internal sealed class HorizonTracker
{
    /// <summary>A larger change of depth costs no more than this one, so that a real step survives.</summary>
    private const double StepKm = 10;

    /// <summary>A step costs as much as the usual evidence gives over this distance, or over a bin's radius.</summary>
    private const double StepCostKm = 15;

    /// <summary>The peak is sought no farther than this from the surface.</summary>
    private const double MaxClimbKm = 5;

    private readonly BinLayout _layout;
    private readonly GridAxis _depths;

    // The depths that are searched.
    private readonly int _first;
    private readonly int _count;

    // Each by bin, and then by searched depth.
    private readonly float[] _pulses;
    private readonly float[] _evidence;
    private readonly float[] _scores;

    /// <summary>Turns evidence into a score: 1 for the usual peak, and less in a cell that is thinly sampled.</summary>
    private readonly float[] _scales;

    private readonly float _stepCost;
    private readonly float _costPerDepth;

    public HorizonTracker(CcpStack stack, Horizon horizon)
    {
        _layout = stack.Layout;
        _depths = stack.Depths;
        _first = _depths.Nearest(horizon.Range.TopKm);
        _count = _depths.Nearest(horizon.Range.BottomKm) - _first + 1;
        _pulses = new float[_layout.Count * _count];
        _evidence = new float[_pulses.Length];
        _scores = new float[_pulses.Length];
        _stepCost = (float)(Math.Max(StepCostKm, _layout.RadiusKm / 2) / _layout.SpacingKm);
        _costPerDepth = (float)(_stepCost * _depths.Step / StepKm);
        _scales = Scales(stack, horizon);
    }

    /// <summary>Takes in one bin of the image that is to be tracked next.</summary>
    public void Set(int bin, StackedBin stacked, Horizon horizon)
    {
        Span<float> evidence = Of(_evidence, bin);
        horizon.Read(bin, stacked, _first, Of(_pulses, bin), evidence);
        foreach (ref float own in evidence)
            own = float.IsNaN(own) ? 0 : own;
    }

    /// <summary>The horizon's depth in each bin; NaN where no RF reaches it.</summary>
    /// <param name="isPeak">Set for each bin: whether its pulse has a peak there.</param>
    public float[] Track(Span<bool> isPeak)
    {
        TensorPrimitives.Multiply(_evidence, _scales, _evidence);
        _evidence.CopyTo(_scores, 0);
        for (int row = 0; row < _layout.Rows; row++)
            SweepBothWays(row * _layout.Columns, stride: 1, _layout.Columns);
        for (int column = 0; column < _layout.Columns && _layout.Rows > 1; column++)
            SweepBothWays(column, stride: _layout.Columns, _layout.Rows);

        float[] depthsKm = new float[_layout.Count];
        for (int bin = 0; bin < depthsKm.Length; bin++)
        {
            (depthsKm[bin], isPeak[bin]) = PeakNear(
                Of(_pulses, bin),
                TensorPrimitives.IndexOfMax<float>(Of(_scores, bin))
            );
        }
        return depthsKm;
    }

    private static float MedianOfPositive(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Where(value => value > 0).Order()];
        return sorted.Length > 0 ? sorted[sorted.Length / 2] : 1;
    }

    private Span<float> Of(float[] cells, int bin) => cells.AsSpan(bin * _count, _count);

    private float[] Scales(CcpStack stack, Horizon horizon)
    {
        float[] weights = new float[_pulses.Length];
        float[] peaks = new float[_layout.Count];
        StackedBin stacked = stack.NewBin();
        for (int bin = 0; bin < _layout.Count; bin++)
        {
            stack.Stack(bin, EarthquakeGroups.EachOnce, stacked);
            Set(bin, stacked, horizon);
            stacked.Weights.Slice(_first, _count).CopyTo(Of(weights, bin));
            peaks[bin] = TensorPrimitives.Max<float>(Of(_evidence, bin));
        }

        float usualPeak = MedianOfPositive(peaks);
        float usualWeight = MedianOfPositive(weights);
        return Array.ConvertAll(weights, weight => Math.Min(1, MathF.Sqrt(weight / usualWeight)) / usualPeak);
    }

    private void SweepBothWays(int firstBin, int stride, int bins)
    {
        Sweep(firstBin, stride, bins);
        Sweep(firstBin + (bins - 1) * stride, -stride, bins);
    }

    /// <summary>Adds to each cell the score of the best path that leads to it from one side.</summary>
    private void Sweep(int firstBin, int stride, int bins)
    {
        float[] best = new float[_count];
        for (int passed = 0, bin = firstBin; passed < bins; passed++, bin += stride)
        {
            TensorPrimitives.Add(Of(_scores, bin), best, Of(_scores, bin));
            TensorPrimitives.Add(best, Of(_evidence, bin), best);

            // The best path goes on to any depth of the next bin, by a step or by a slope.
            TensorPrimitives.Subtract(best, TensorPrimitives.Max<float>(best), best);
            TensorPrimitives.Max(best, -_stepCost, best);
            for (int i = 1; i < best.Length; i++)
                best[i] = float.MaxNative(best[i], best[i - 1] - _costPerDepth);
            for (int i = best.Length - 2; i >= 0; i--)
                best[i] = float.MaxNative(best[i], best[i + 1] - _costPerDepth);
        }
    }

    /// <summary>Climbs to the nearest peak, and places it between depths by a parabola.</summary>
    private (float DepthKm, bool IsPeak) PeakNear(ReadOnlySpan<float> pulse, int start)
    {
        if (float.IsNaN(pulse[start]))
            return (float.NaN, false);
        int mostSteps = (int)Math.Ceiling(MaxClimbKm / _depths.Step);
        for (int i = start; i > 0 && i < _count - 1 && Math.Abs(i - start) <= mostSteps; )
        {
            float above = pulse[i - 1];
            float below = pulse[i + 1];
            float curvature = above - 2 * pulse[i] + below;
            if (pulse[i] >= above && pulse[i] >= below && curvature < 0)
                return ((float)(_depths[_first + i] + _depths.Step * (above - below) / (2 * curvature)), true);
            if (!(Math.Max(above, below) > pulse[i]))
                break;
            i += above > below ? -1 : 1;
        }
        return ((float)_depths[_first + start], false);
    }
}
