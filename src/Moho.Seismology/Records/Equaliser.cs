using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Records;

/// <summary>A channel's counts for each m/s of ground velocity, at any frequency.</summary>
/// <param name="Gain">Multiplies the shape, to give counts for each SI unit of the motion.</param>
internal sealed record VelocityResponse(double Gain, PolesAndZeros Shape, Motion Motion)
{
    public Complex At(double frequencyHz)
    {
        Complex value = Gain * Shape.At(frequencyHz);
        Complex s = new(0, Math.Tau * frequencyHz);
        return Motion switch
        {
            Motion.Displacement => value / s,
            Motion.Acceleration => value * s,
            _ => value,
        };
    }
}

/// <summary>
/// Gives the channels of one sensor the same response. A common response cancels in the deconvolution, so none has to
/// be removed altogether.
/// </summary>
internal sealed class Equaliser
{
    /// <summary>
    /// No channel is raised by more, as that would raise its instrument's noise. The others are lowered instead.
    /// </summary>
    private const double MaxBoost = 30;

    /// <summary>Responses whose ratio stays this near to that of the sensitivities are alike.</summary>
    private const double Tolerance = 0.02;

    private const double TaperS = 3;

    /// <summary>These span the band of receiver functions.</summary>
    private static readonly double[] ProbesHz = [0.05, 0.1, 0.2, 0.5, 1, 2];

    private readonly VelocityResponse[] _responses;
    private readonly double[] _peaks;

    /// <summary>The channel with the flattest response, which the others are given.</summary>
    private readonly int _broadest;

    public Equaliser(VelocityResponse[] responses)
    {
        _responses = responses;
        _peaks = Array.ConvertAll(responses, response => ProbesHz.Max(hz => response.At(hz).Magnitude));
        double Flatness(int channel) => ProbesHz.Min(hz => responses[channel].At(hz).Magnitude) / _peaks[channel];
        _broadest = Enumerable.Range(0, responses.Length).MaxBy(Flatness);
    }

    /// <summary>Numbers that change when any response does.</summary>
    public IEnumerable<double> Signature =>
        _responses
            .SelectMany(response => ProbesHz.Select(response.At))
            .SelectMany(value => new[] { value.Real, value.Imaginary });

    /// <summary>Whether dividing each channel by its sensitivity would leave their responses different.</summary>
    public static bool IsNeeded(VelocityResponse[] responses, double[] sensitivities)
    {
        foreach (double hz in ProbesHz)
        {
            Complex first = responses[0].At(hz) / sensitivities[0];
            for (int i = 1; i < responses.Length; i++)
            {
                if ((responses[i].At(hz) / sensitivities[i] / first - 1).Magnitude > Tolerance)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The trace as the common instrument would have recorded it.</summary>
    public Trace Apply(Trace trace, int channel)
    {
        float[] samples = Trend.Remove(trace.Samples);
        int taper = Math.Min((int)(TaperS * trace.SampleRateHz), samples.Length / 4);
        Taper.Apply(samples, taper, taper);

        // The padding keeps the filter's long tail from wrapping around.
        int length = Fourier.LengthFor(3 * samples.Length);
        Complex[] spectrum = Fourier.Forward(samples, length);
        spectrum[0] = 0;
        for (int bin = 1; bin < spectrum.Length; bin++)
        {
            Complex filter = FilterAt(bin * trace.SampleRateHz / length, channel);
            spectrum[bin] *= Complex.IsFinite(filter) ? filter : 0;
        }

        spectrum[^1] = 0;
        float[] equalised = Fourier.Inverse(spectrum, 0, samples.Length);
        return trace with { Samples = Array.ConvertAll(equalised, sample => (double)sample) };
    }

    private Complex FilterAt(double hz, int channel)
    {
        double weakest = double.PositiveInfinity;
        for (int i = 0; i < _responses.Length; i++)
            weakest = Math.Min(weakest, _responses[i].At(hz).Magnitude / _peaks[i]);

        Complex target = _responses[_broadest].At(hz);
        double boost = target.Magnitude / _peaks[_broadest] / weakest;
        return target / _responses[channel].At(hz) / double.Hypot(1, boost / MaxBoost);
    }
}
