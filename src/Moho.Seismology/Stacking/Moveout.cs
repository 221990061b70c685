using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>Stretches RFs in time so that Ps from any depth arrives as it would at one reference slowness.</summary>
internal sealed class Moveout
{
    private const double StepKm = 2,
        MaxDepthKm = 1200;

    private readonly ModelNode[] _layers;
    private readonly double[] _referenceDelays;

    public Moveout(EarthModel model, Slowness reference)
    {
        List<ModelNode> layers = [];
        foreach (var (upper, lower) in model.Nodes.Zip(model.Nodes.Skip(1)))
        {
            for (double depth; (depth = (layers.Count + 0.5) * StepKm) < Math.Min(lower.DepthKm, MaxDepthKm); )
            {
                double along = (depth - upper.DepthKm) / (lower.DepthKm - upper.DepthKm);
                layers.Add(new(depth, double.Lerp(upper.Vp, lower.Vp, along), double.Lerp(upper.Vs, lower.Vs, along)));
            }
        }

        _layers = [.. layers.Where(layer => layer.Vs > 0)];
        (Reference, _referenceDelays) = (reference, PsDelays(reference));
    }

    public Slowness Reference { get; }

    /// <summary>The value at any time by Catmull-Rom interpolation, which unlike the linear kind leaves a narrow pulse its height. Zero outside the waveform.</summary>
    public static float Interpolate(Waveform rf, double timeS)
    {
        double position = (timeS - rf.StartS) / rf.IntervalS;
        if (!(position >= 1 && position < rf.Length - 2))
            return rf.At(timeS);
        int i = (int)position;
        float x = (float)(position - i),
            a = rf.Samples[i - 1],
            b = rf.Samples[i],
            c = rf.Samples[i + 1],
            d = rf.Samples[i + 2];
        return b + 0.5f * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
    }

    /// <summary>Times before P stay. Times beyond the deepest conversion keep its shift.</summary>
    public Waveform Correct(Waveform rf, Slowness slowness)
    {
        double[] delays = PsDelays(slowness);
        float[] samples = [.. rf.Samples];
        for (int i = 0, layer = 0; i < samples.Length; i++)
        {
            double time = rf.TimeOf(i);
            if (time <= 0)
                continue;
            while (layer < _layers.Length && _referenceDelays[layer + 1] < time)
                layer++;
            samples[i] = Interpolate(
                rf,
                layer == _layers.Length
                    ? time + delays[layer] - _referenceDelays[layer]
                    : double.Lerp(
                        delays[layer],
                        delays[layer + 1],
                        (time - _referenceDelays[layer]) / (_referenceDelays[layer + 1] - _referenceDelays[layer])
                    )
            );
        }

        return rf with
        {
            Samples = samples,
        };
    }

    private double[] PsDelays(Slowness surface)
    {
        double[] delays = new double[_layers.Length + 1];
        for (int i = 0; i < _layers.Length; i++)
        {
            Slowness local = new(surface.SecondsPerKm * 6371 / (6371 - _layers[i].DepthKm));
            delays[i + 1] = delays[i] + StepKm * (local.Vertical(_layers[i].Vs) - local.Vertical(_layers[i].Vp));
        }

        return delays;
    }
}
