using System.Numerics;
using System.Runtime.CompilerServices;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The inner loop of the bootstrap, which finds each resample's highest cell. It takes a tile of neighbouring cells at
/// a time. No cell of a resample can exceed the resample of the groups' highest values in the tile. That bound is
/// quick to find, and most tiles fall short of the best cell so far, so few are ever stacked.
/// </summary>
internal sealed class ResampleKernel
{
    /// <summary>So that rounding cannot put a bound under the value that it bounds.</summary>
    private const float RoundingMargin = 1.0001f;

    private readonly float[][] _counts;

    /// <summary>The same counts by block of resamples, then group. Each lane is one resample.</summary>
    private readonly Vector<float>[][] _countsByBlock;

    private readonly float _phasePower;

    // The tile in hand, for each group: its cells, the highest amplitude and the highest coherence.
    private readonly Vector<float>[] _amplitude;
    private readonly Vector<float>[] _cos;
    private readonly Vector<float>[] _sin;
    private readonly float[] _highest;
    private readonly float[] _mostCoherent;

    /// <param name="counts">How often each resample takes each group.</param>
    public ResampleKernel(float[][] counts, double phasePower)
    {
        int groups = counts[0].Length;
        _counts = counts;
        _countsByBlock = [.. counts.Chunk(Lanes).Select(ByGroup)];
        _phasePower = (float)phasePower;
        _amplitude = new Vector<float>[groups];
        _cos = new Vector<float>[groups];
        _sin = new Vector<float>[groups];
        _highest = new float[groups];
        _mostCoherent = new float[groups];
    }

    /// <summary>The cells in a tile, and the resamples in a block.</summary>
    public static int Lanes => Vector<float>.Count;

    /// <summary>Offers to the maxima whatever in this row could be a resample's highest cell.</summary>
    /// <param name="weighted">Null unless the groups have phases.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(GroupStacks groups, int row, HkMaxima linear, HkMaxima? weighted)
    {
        for (int column = 0; column < groups.Width; column += Lanes)
        {
            TakeTile(groups, column);
            for (int block = 0; block < _countsByBlock.Length; block++)
            {
                Vector<float> bound = Sum(_countsByBlock[block], _highest);
                Vector<int> mayWin = Vector.GreaterThan(bound, linear.HeightsFrom(block * Lanes));
                if (weighted is not null)
                {
                    Vector<float> coherence = Sum(_countsByBlock[block], _mostCoherent) * RoundingMargin;
                    bound = Vector.MaxNative(bound, Vector<float>.Zero) * PhaseWeight(coherence * coherence);
                    mayWin |= Vector.GreaterThan(bound, weighted.HeightsFrom(block * Lanes));
                }

                if (mayWin == Vector<int>.Zero)
                    continue;
                for (int lane = 0; lane < Lanes; lane++)
                {
                    if (mayWin[lane] != 0)
                        StackTile(block * Lanes + lane, row * groups.Width + column, linear, weighted);
                }
            }
        }
    }

    private static Vector<float>[] ByGroup(float[][] resamples)
    {
        var byGroup = new Vector<float>[resamples[0].Length];
        for (int group = 0; group < byGroup.Length; group++)
        {
            for (int lane = 0; lane < resamples.Length; lane++)
                byGroup[group] = byGroup[group].WithElement(lane, resamples[lane][group]);
        }

        return byGroup;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sum(Vector<float>[] vectors, float[] factors)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int i = 0; i < vectors.Length; i++)
            sum = Vector.MultiplyAddEstimate(vectors[i], new(factors[i]), sum);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Highest(Vector<float> values)
    {
        float highest = values[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
            highest = float.MaxNative(highest, values[lane]);
        return highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTile(GroupStacks groups, int column)
    {
        for (int group = 0; group < _amplitude.Length; group++)
        {
            _amplitude[group] = new(groups.Row(group, GroupStacks.Amplitude)[column..]);
            _highest[group] = Highest(_amplitude[group]);
            if (!groups.HasPhases)
                continue;
            Vector<float> cos = _cos[group] = new(groups.Row(group, GroupStacks.Cos)[column..]);
            Vector<float> sin = _sin[group] = new(groups.Row(group, GroupStacks.Sin)[column..]);
            _mostCoherent[group] = MathF.Sqrt(Highest(cos * cos + sin * sin));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StackTile(int resample, int firstCell, HkMaxima linear, HkMaxima? weighted)
    {
        float[] counts = _counts[resample];
        Vector<float> amplitude = Sum(_amplitude, counts);
        linear.Offer(resample, firstCell, amplitude);
        if (weighted is null)
            return;
        Vector<float> cos = Sum(_cos, counts);
        Vector<float> sin = Sum(_sin, counts);
        weighted.Offer(resample, firstCell, amplitude * PhaseWeight(cos * cos + sin * sin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> PhaseWeight(Vector<float> squaredCoherence) =>
        _phasePower == 2 ? squaredCoherence : Power(squaredCoherence, _phasePower / 2);

    /// <summary>Zero has no logarithm, so the least number stands in for it.</summary>
    private static Vector<float> Power(Vector<float> values, float power) =>
        Vector.Exp(Vector.Log(Vector.Max(values, new(float.Epsilon))) * power);
}
