using System.Numerics.Tensors;

namespace Moho.Seismology.Imaging;

/// <summary>The weighted mean of one bin's <see cref="DepthTrace"/>s. It is NaN at a depth that no RF reaches.</summary>
internal sealed class StackedBin(int depths, int channels)
{
    // The multiples are weaker than Ps, and an error in the speeds moves them more.
    private const float PsWeight = 0.6f;
    private const float MultipleWeight = 0.2f;

    /// <summary>The weights, and then each channel.</summary>
    public float[] Sums { get; } = new float[(1 + channels) * depths];

    public ReadOnlySpan<float> Weights => Sums.AsSpan(0, depths);

    /// <summary>The linear stack of Ps, PpPs or PpSs.</summary>
    public ReadOnlySpan<float> Linear(ImagedPhase phase) => Channel((int)phase);

    public void DivideByWeights()
    {
        for (int channel = 0; channel < channels; channel++)
            TensorPrimitives.Divide(Channel(channel), Weights, Channel(channel));
    }

    /// <summary>How strongly the three linear stacks together speak for an interface.</summary>
    public void Evidence(int firstDepth, Span<float> evidence)
    {
        ReadOnlySpan<float> From(ImagedPhase phase, int count) => Linear(phase).Slice(firstDepth, count);

        TensorPrimitives.AddMultiply(
            From(ImagedPhase.Ppps, evidence.Length),
            From(ImagedPhase.Ppss, evidence.Length),
            MultipleWeight,
            evidence
        );
        TensorPrimitives.MultiplyAdd(From(ImagedPhase.Ps, evidence.Length), PsWeight, evidence, evidence);
    }

    /// <summary>What the image shows.</summary>
    public void Amplitudes(ImagedPhase phase, Span<float> amplitudes)
    {
        if (phase != ImagedPhase.Combined && channels == DepthTrace.Phases)
        {
            Linear(phase).CopyTo(amplitudes);
            return;
        }

        for (int depth = 0; depth < depths; depth++)
            amplitudes[depth] = phase == ImagedPhase.Combined ? Combined(depth) : Amplitude(phase, depth);
    }

    private static float WeightedSum(float ps, float ppps, float ppss) =>
        PsWeight * ps + MultipleWeight * (ppps + ppss);

    private Span<float> Channel(int channel) => Sums.AsSpan((1 + channel) * depths, depths);

    /// <summary>
    /// The weighted sum times the semblance of the three. That is 1 where they agree, and a third where only one of
    /// them has a pulse, as at the false interface that a multiple leaves in Ps.
    /// </summary>
    private float Combined(int depth)
    {
        float ps = Amplitude(ImagedPhase.Ps, depth);
        float ppps = Amplitude(ImagedPhase.Ppps, depth);
        float ppss = Amplitude(ImagedPhase.Ppss, depth);
        float sum = ps + ppps + ppss;
        float power = DepthTrace.Phases * (ps * ps + ppps * ppps + ppss * ppss);
        return power == 0 ? 0 : WeightedSum(ps, ppps, ppss) * sum * sum / power;
    }

    /// <summary>Phase weighting multiplies by the squared coherence (Schimmel and Paulssen, 1997).</summary>
    private float Amplitude(ImagedPhase phase, int depth)
    {
        float linear = Linear(phase)[depth];
        if (channels == DepthTrace.Phases)
            return linear;
        float cos = Channel(DepthTrace.Phases + (int)phase)[depth];
        float sin = Channel(2 * DepthTrace.Phases + (int)phase)[depth];
        return linear * (cos * cos + sin * sin);
    }
}
