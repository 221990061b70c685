using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// A second radial RF for a record that long periods dominate, as those of displacement and of great earthquakes do.
/// The iterative method spends its spikes on the long periods, and stops before it has resolved the short ones. Ps then
/// comes up to 0.3 s early, which lowers κ. The time derivative of both components has the same true RF, and a flatter
/// spectrum.
/// </summary>
internal static class Sharpening
{
    /// <summary>The velocity of a P wave seldom has a lower RMS frequency.</summary>
    private const double LeastFrequencyHz = 0.2;

    private const double SignalToS = 30;

    /// <summary>Null where the usual RF is as good.</summary>
    public static Waveform? Radial(Seismogram record, RecordSettings records, DeconvolutionSettings settings)
    {
        if (settings.Method != DeconvolutionMethod.Iterative || records.Phase != IncidentPhase.P)
            return null;
        Waveform vertical = Derivative(record.Vertical);
        double rmsFrequencyHz = vertical.Rms(0, SignalToS) / record.Vertical.Rms(0, SignalToS) / Math.Tau;
        if (!(rmsFrequencyHz < LeastFrequencyHz))
            return null;
        Seismogram window = new Seismogram(vertical, Derivative(record.Radial), Transverse: null).Window(records);
        return new IterativeDeconvolution(window.Vertical, settings).Deconvolve(window.Radial).Waveform;
    }

    /// <summary>It is half a sample late, on both components alike.</summary>
    private static Waveform Derivative(Waveform waveform)
    {
        float[] samples = new float[waveform.Length];
        TensorPrimitives.Subtract(waveform.Samples.AsSpan(1), waveform.Samples.AsSpan(..^1), samples.AsSpan(1));
        TensorPrimitives.Divide(samples, (float)waveform.IntervalS, samples);
        return waveform with { Samples = samples };
    }
}
