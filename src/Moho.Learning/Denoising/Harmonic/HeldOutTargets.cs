using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// Targets that need no labels: the weighted stacks of RFs that the network was not given. Noise shrinks RFs, so they
/// are scaled to, and take their station mean from, the network's present output. Only the variation with direction is
/// then learnt.
/// </summary>
internal sealed class HeldOutTargets
{
    private readonly List<BinTarget> _stacks = [];
    private readonly float[] _observedMean;
    private readonly float[] _predictedMean;

    /// <param name="input">The RFs that the network was given.</param>
    /// <param name="outputs">What it made of each of their bins.</param>
    /// <param name="heldOut">The station's other RFs.</param>
    public HeldOutTargets(Decomposition input, float[][] outputs, Decomposition heldOut)
    {
        var indexInHeldOut = heldOut.Bins.Index().ToDictionary(bin => bin.Item.Bin, bin => bin.Index);
        foreach (var (index, bin) in input.Bins.Index())
        {
            if (!indexInHeldOut.TryGetValue(bin.Bin, out int other))
                continue;
            var (trace, variance) = heldOut.WeightedStack(other);
            Waveform stack = heldOut.Grid.With(trace).Scaled(heldOut.Scale / input.Scale);
            _stacks.Add(new(index, input.Grid.Sample(stack), 1 / variance));
        }

        _observedMean = WeightedMean(stack => stack.Trace, input.Grid.Length);
        _predictedMean = WeightedMean(stack => outputs[stack.Bin], input.Grid.Length);
    }

    /// <summary>The factor from the held-out RFs to the outputs, judged by their station means.</summary>
    public double Gain()
    {
        double overlap = TensorPrimitives.Dot<float>(_observedMean, _predictedMean);
        return overlap > 0 ? Math.Clamp(TensorPrimitives.SumOfSquares<float>(_predictedMean) / overlap, 0.5, 3) : 1;
    }

    public IEnumerable<BinTarget> Scaled(double gain)
    {
        float Target(float value, int t) => (float)gain * (value - _observedMean[t]) + _predictedMean[t];
        return _stacks.Select(stack => stack with { Trace = [.. stack.Trace.Select(Target)] });
    }

    private float[] WeightedMean(Func<BinTarget, float[]> traceOf, int length)
    {
        float[] mean = new float[length];
        double total = _stacks.Sum(stack => stack.Weight);
        foreach (BinTarget stack in _stacks)
            TensorPrimitives.MultiplyAdd(traceOf(stack), (float)(stack.Weight / total), mean, mean);
        return mean;
    }
}
