using System.Numerics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// An RF on a grid, as bands of frequency that add up to it. It has samples from <paramref name="First"/> up to
/// <paramref name="End"/>.
/// </summary>
internal sealed record BandedTrace(float[][] Bands, int First, int End);

/// <summary>
/// A station's time axis. Its step follows the Gaussian, so that a pulse looks the same to the network whatever its
/// width and sample rate.
/// </summary>
internal sealed record TimeGrid(double StartS, double IntervalS, int Length)
{
    public const int Bands = 4;

    /// <summary>The Gaussian is down to 5e-5 at the Nyquist frequency of a step of this over its width.</summary>
    private const double StepTimesGaussian = 0.5;

    /// <summary>Zeros after a trace, so that filtering does not wrap its end around to its start.</summary>
    private const int Padding = 32;

    /// <summary>
    /// In cycles a sample. For a Gaussian of 2.5 they are 0.14, 0.3 and 0.6 Hz, which gives the microseism a band of
    /// its own.
    /// </summary>
    private static readonly double[] Corners = [0.028, 0.06, 0.12];

    public static TimeGrid For(IReadOnlyList<ReceiverFunction> rfs)
    {
        double finestS = rfs.Min(rf => rf.Radial.IntervalS);
        double intervalS = Math.Max(finestS, StepTimesGaussian / rfs.Max(rf => rf.GaussianWidth));
        double first = Math.Floor(rfs.Min(rf => rf.Radial.StartS) / intervalS + 1e-6);
        double last = Math.Ceiling(rfs.Max(rf => rf.Radial.EndS) / intervalS - 1e-6);
        return new(first * intervalS, intervalS, (int)(last - first) + 1);
    }

    public double TimeOf(int index) => StartS + index * IntervalS;

    /// <summary>From 0 to <see cref="Length"/>.</summary>
    public int IndexOf(double timeS) => (int)Math.Clamp(Math.Round((timeS - StartS) / IntervalS), 0, Length);

    public Waveform With(float[] samples) => new(samples, StartS, IntervalS);

    public float[] Sample(Waveform waveform) => Convert(waveform, StartS, IntervalS, Length);

    /// <summary>Band-limited, unless the samples already lie on the new axis.</summary>
    public static float[] Convert(Waveform waveform, double startS, double intervalS, int length)
    {
        bool hasSameInterval = Math.Abs(waveform.IntervalS / intervalS - 1) < 1e-5;
        bool isAligned = Math.Abs(Math.IEEERemainder((waveform.StartS - startS) / intervalS, 1)) < 1e-2;
        if (hasSameInterval && isAligned)
            return waveform.Sample(startS, intervalS, length);

        double nyquistHz = 0.5 / Math.Max(intervalS, waveform.IntervalS);
        return Resampler.Resample(waveform, startS, intervalS, length, nyquistHz).Samples;
    }

    /// <summary>Puts each trace on this grid, multiplies it by the factor, and splits it into the bands.</summary>
    public BandedTrace[] Split(IEnumerable<Waveform> traces, double factor)
    {
        int padded = Fourier.LengthFor(Length + Padding);
        double[][] filters = [.. Enumerable.Range(0, Bands).Select(band => BandPass(band, padded, factor))];
        var spectrum = new Complex[padded / 2 + 1];
        var filtered = new Complex[spectrum.Length];
        List<BandedTrace> split = [];
        foreach (Waveform trace in traces)
        {
            Fourier.Forward(Sample(trace), spectrum);
            float[][] bands = new float[Bands][];
            for (int band = 0; band < Bands; band++)
            {
                double[] filter = filters[band];
                for (int k = 0; k < filtered.Length; k++)
                    filtered[k] = spectrum[k] * filter[k];
                bands[band] = Fourier.Inverse(filtered, 0, Length);
            }

            split.Add(new(bands, IndexOf(trace.StartS), IndexOf(trace.EndS + IntervalS)));
        }

        return [.. split];
    }

    /// <summary>The difference of two low-pass filters, so that the bands add up to the whole.</summary>
    private static double[] BandPass(int band, int padded, double factor)
    {
        double[] filter = new double[padded / 2 + 1];
        for (int k = 0; k < filter.Length; k++)
        {
            double LowPass(double corner) => Math.Exp(-Math.Pow(k / (padded * corner), 4));
            double upper = band == Bands - 1 ? 1 : LowPass(Corners[band]);
            double lower = band == 0 ? 0 : LowPass(Corners[band - 1]);
            filter[k] = factor * (upper - lower);
        }

        return filter;
    }
}
