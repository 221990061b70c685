using System.Runtime.CompilerServices;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>Stretches RFs in time so that Ps from any depth arrives as it would at one reference slowness.</summary>
internal sealed class Moveout
{
    private const double LayerKm = 2;
    private const double MaxDepthKm = 1200;

    /// <summary>Thin uniform layers, each with the depth and speeds of its middle.</summary>
    private readonly ModelNode[] _layers;

    private readonly double[] _referenceDelays;

    public Moveout(EarthModel model, Slowness reference)
    {
        Reference = reference;
        _layers = [.. ThinLayers(model).Where(layer => layer.Vs > 0)];
        _referenceDelays = PsDelays(reference);
    }

    public Slowness Reference { get; }

    /// <summary>
    /// The value at any time by Catmull-Rom interpolation, which unlike the linear kind leaves a narrow pulse its
    /// height. Zero outside the waveform.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Interpolate(Waveform rf, double timeS)
    {
        double position = (timeS - rf.StartS) / rf.IntervalS;
        bool hasTwoOnEachSide = position >= 1 && position < rf.Length - 2;
        if (!hasTwoOnEachSide)
            return rf.At(timeS);

        // x runs from 0 at sample b to 1 at sample c.
        int i = (int)position;
        float x = (float)(position - i);
        float a = rf.Samples[i - 1];
        float b = rf.Samples[i];
        float c = rf.Samples[i + 1];
        float d = rf.Samples[i + 2];

        float linear = c - a;
        float quadratic = 2 * a - 5 * b + 4 * c - d;
        float cubic = 3 * (b - c) + d - a;
        return b + 0.5f * x * (linear + x * (quadratic + x * cubic));
    }

    /// <summary>Times before P stay. Times beyond the deepest conversion keep its shift.</summary>
    public Waveform Correct(Waveform rf, Slowness slowness)
    {
        double[] delays = PsDelays(slowness);
        float[] samples = [.. rf.Samples];
        int layer = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double referenceS = rf.TimeOf(i);
            if (referenceS <= 0)
                continue;
            while (layer < _layers.Length && _referenceDelays[layer + 1] < referenceS)
                layer++;
            samples[i] = Interpolate(rf, OwnDelay(referenceS, layer, delays));
        }

        return rf with
        {
            Samples = samples,
        };
    }

    private static IEnumerable<ModelNode> ThinLayers(EarthModel model)
    {
        double depthKm = LayerKm / 2;
        foreach (var (upper, lower) in model.Nodes.Zip(model.Nodes.Skip(1)))
        {
            while (depthKm < Math.Min(lower.DepthKm, MaxDepthKm))
            {
                double along = (depthKm - upper.DepthKm) / (lower.DepthKm - upper.DepthKm);
                yield return new(
                    depthKm,
                    double.Lerp(upper.Vp, lower.Vp, along),
                    double.Lerp(upper.Vs, lower.Vs, along)
                );
                depthKm += LayerKm;
            }
        }
    }

    /// <summary>When an RF with these delays has the conversion that the reference has at this time.</summary>
    private double OwnDelay(double referenceS, int layer, double[] delays)
    {
        double topS = _referenceDelays[layer];
        if (layer == _layers.Length)
            return referenceS + delays[layer] - topS;

        double along = (referenceS - topS) / (_referenceDelays[layer + 1] - topS);
        return double.Lerp(delays[layer], delays[layer + 1], along);
    }

    /// <summary>
    /// The delay of Ps from the top of each layer, and last from the base:
    /// Σ Δz (√(1/Vs² − p²) − √(1/Vp² − p²)).
    /// </summary>
    private double[] PsDelays(Slowness surface)
    {
        const double RadiusKm = EarthModel.MeanRadiusKm;
        double[] delays = new double[_layers.Length + 1];
        for (int i = 0; i < _layers.Length; i++)
        {
            // In a sphere, radius times horizontal slowness stays the same along a ray.
            ModelNode layer = _layers[i];
            Slowness local = new(surface.SecondsPerKm * RadiusKm / (RadiusKm - layer.DepthKm));
            delays[i + 1] = delays[i] + LayerKm * (local.Vertical(layer.Vs) - local.Vertical(layer.Vp));
        }

        return delays;
    }
}
