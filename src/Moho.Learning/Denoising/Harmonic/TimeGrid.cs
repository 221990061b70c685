using System.Numerics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>An RF on a grid, as bands of frequency that add up to it. It has samples from <paramref name="First"/> up to <paramref name="End"/>.</summary>
internal sealed record BandedTrace(float[][] Bands, int First, int End);

/// <summary>A station's time axis. Its step follows the Gaussian, so that a pulse looks the same to the network whatever its width and sample rate.</summary>
internal sealed record TimeGrid(double StartS, double IntervalS, int Length)
{
    public const int Bands = 4;

    /// <summary>The Gaussian is down to 5e-5 at the Nyquist frequency of a step of this over its width.</summary>
    private const double StepTimesGaussian = 0.5;

    /// <summary>In cycles a sample. For a Gaussian of 2.5 they are 0.14, 0.3 and 0.6 Hz, which gives the microseism a band of its own.</summary>
    private static readonly double[] Corners = [0.028, 0.06, 0.12];

    public static TimeGrid For(IReadOnlyList<ReceiverFunction> rfs)
    {
        double interval = Math.Max(
            rfs.Min(rf => rf.Radial.IntervalS),
            StepTimesGaussian / rfs.Max(rf => rf.GaussianWidth)
        );
        double first = Math.Floor(rfs.Min(rf => rf.Radial.StartS) / interval + 1e-6),
            last = Math.Ceiling(rfs.Max(rf => rf.Radial.EndS) / interval - 1e-6);
        return new(first * interval, interval, (int)(last - first) + 1);
    }

    public double TimeOf(int index) => StartS + index * IntervalS;

    /// <summary>From 0 to <see cref="Length"/>.</summary>
    public int IndexOf(double timeS) => (int)Math.Clamp(Math.Round((timeS - StartS) / IntervalS), 0, Length);

    public Waveform With(float[] samples) => new(samples, StartS, IntervalS);

    public float[] Sample(Waveform waveform) => Convert(waveform, StartS, IntervalS, Length);

    /// <summary>Band-limited, unless the samples already lie on the new axis.</summary>
    public static float[] Convert(Waveform waveform, double startS, double intervalS, int length) =>
        Math.Abs(waveform.IntervalS / intervalS - 1) < 1e-5
        && Math.Abs(Math.IEEERemainder((waveform.StartS - startS) / intervalS, 1)) < 1e-2
            ? waveform.Sample(startS, intervalS, length)
            : Resampler
                .Resample(waveform, startS, intervalS, length, 0.5 / Math.Max(intervalS, waveform.IntervalS))
                .Samples;

    public BandedTrace[] Split(IEnumerable<Waveform> traces, double factor)
    {
        int padded = Fourier.LengthFor(Length + 32);
        double Below(int band, int k) =>
            band < 0 ? 0
            : band == Bands - 1 ? 1
            : Math.Exp(-Math.Pow(k / (padded * Corners[band]), 4));
        double[][] gains =
        [
            .. Enumerable
                .Range(0, Bands)
                .Select(band =>
                    Enumerable
                        .Range(0, padded / 2 + 1)
                        .Select(k => factor * (Below(band, k) - Below(band - 1, k)))
                        .ToArray()
                ),
        ];
        Complex[] spectrum = new Complex[padded / 2 + 1],
            product = new Complex[spectrum.Length];
        return
        [
            .. traces.Select(trace =>
            {
                Fourier.Forward(Sample(trace), spectrum);
                return new BandedTrace(Array.ConvertAll(gains, gain =>
                    {
                        for (int k = 0; k < product.Length; k++)
                            product[k] = spectrum[k] * gain[k];
                        return Fourier.Inverse(product, 0, Length);
                    }), IndexOf(trace.StartS), IndexOf(trace.EndS + IntervalS));
            }),
        ];
    }
}
