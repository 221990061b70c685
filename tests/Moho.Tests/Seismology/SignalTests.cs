using System.Numerics;
using CsCheck;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Tests.Seismology;

/// <summary>Filtering, resampling, transforms and rotation, each against its textbook formula.</summary>
public sealed class SignalTests
{
    [Fact]
    public void The_filter_has_butterworth_s_gain_and_no_phase() =>
        Gen.Select(Gen.Double[0.03, 4], Gen.Int[1, 5])
            .ForAll(
                (hz, corners) =>
                {
                    // The bilinear transform's band-pass, run twice: 1 / (1 + x^2n).
                    static double Warped(double f) => Math.Tan(Math.PI * f / 10);
                    double low = Warped(0.1);
                    double high = Warped(2);
                    double x = (Warped(hz) * Warped(hz) - low * high) / (Warped(hz) * (high - low));
                    double gain = 1 / (1 + Math.Pow(x, 2 * corners));
                    float[] input = Sine(hz, 0, 0.1, 8000);

                    float[] filtered = [.. input];
                    Butterworth.BandPass(0.1, 2, 10, corners).ApplyZeroPhase(filtered);

                    // In the middle, far from the ringing of both ends.
                    for (int i = 4000; i < 4100; i++)
                        Assert.Equal(gain * input[i], filtered[i], 1e-3);
                },
                cases: 30
            );

    [Fact]
    public void Resampling_keeps_the_band_and_folds_nothing_into_it() =>
        Gen.Select(
                Gen.Int[0, 4].Select(i => new[] { 20, 25, 40, 100, 19.9999 }[i]),
                Gen.Double[0, 1],
                Gen.Double[0.05, 3],
                Gen.Double[5.2, 9.5]
            )
            .ForAll(
                (rate, start, wanted, unwanted) =>
                {
                    int count = (int)(30 * rate);
                    float[] inBand = Sine(wanted, start, 1 / rate, count);
                    float[] aboveBand = Sine(unwanted, start, 1 / rate, count);
                    Waveform input = new([.. inBand.Zip(aboveBand, (a, b) => a + b)], start, 1 / rate);

                    Waveform output = Resampler.Resample(input, startS: 10, intervalS: 0.1, count: 100, bandHz: 5);

                    foreach (var (expected, actual) in Sine(wanted, 10, 0.1, 100).Zip(output.Samples))
                        Assert.Equal(expected, actual, 5e-3);
                },
                cases: 30
            );

    [Fact]
    public void Resampling_sees_zeros_beyond_the_ends_whatever_was_resampled_before()
    {
        Waveform loud = new([.. Enumerable.Repeat(1e6f, 850)], 0, 0.05);
        Waveform silent = new(new float[600], 0, 0.05);
        Resampler.Resample(loud, startS: 0, intervalS: 0.1, count: 10, bandHz: 5);

        Waveform output = Resampler.Resample(silent, startS: -1, intervalS: 0.1, count: 320, bandHz: 5);

        Assert.All(output.Samples, sample => Assert.Equal(0, sample));
    }

    [Fact]
    public void A_transform_follows_its_definition_and_its_inverse_is_periodic() =>
        Gen.Select(Gen.Float[-1, 1].Array[1, 32], Gen.Int[-70, 70], Gen.Int[0, 80])
            .ForAll(
                (samples, first, count) =>
                {
                    const int Length = 32;
                    Complex[] usedBuffer = [.. Enumerable.Repeat(new Complex(7, 7), Length / 2 + 1)];
                    Complex[] spectrum = Fourier.Forward(samples, usedBuffer);
                    for (int k = 0; k < spectrum.Length; k++)
                    {
                        Complex expected = 0;
                        for (int n = 0; n < samples.Length; n++)
                            expected += Complex.FromPolarCoordinates(samples[n], -Math.Tau * k * n / Length);
                        Assert.Equal(0, (spectrum[k] - expected).Magnitude, 1e-9);
                    }

                    float[] back = Fourier.Inverse(spectrum, first, count);
                    for (int i = 0; i < count; i++)
                    {
                        int inPeriod = (first + i + 3 * Length) % Length;
                        Assert.Equal(samples.ElementAtOrDefault(inPeriod), back[i], 1e-6);
                    }
                }
            );

    [Fact]
    public void Detrending_removes_a_line_under_a_large_offset()
    {
        static double Spike(int i) => i == 500 ? 1 : 0;
        double[] samples = [.. Enumerable.Range(0, 1001).Select(i => 2e9 + 3.0 * i + Spike(i))];

        float[] detrended = Trend.Remove(samples);

        for (int i = 0; i < samples.Length; i++)
            Assert.Equal(Spike(i), detrended[i], 0.01);
    }

    [Fact]
    public void Radial_and_transverse_follow_obspy_s_signs() =>
        Gen.Select(Gen.Double[0, 360], Gen.Float[-1, 1], Gen.Float[-1, 1])
            .ForAll(
                (backAzimuth, north, east) =>
                {
                    var (sin, cos) = Math.SinCos(double.DegreesToRadians(backAzimuth));
                    var (_, radial, transverse) = Rotation.Axes(Frame.Zrt, new(60, backAzimuth, new(0.06)), 5.8);
                    float[] z = [0.3f];
                    float[] n = [north];
                    float[] e = [east];
                    Direction[] axes = [Direction.Vertical, Direction.From(0, 0), Direction.From(90, 0)];
                    float Along(Direction axis) => Rotation.Project([z, n, e], axes, axis)[0];

                    Assert.Equal(-north * cos - east * sin, Along(radial), 1e-5);
                    Assert.Equal(north * sin - east * cos, Along(transverse), 1e-5);
                }
            );

    [Fact]
    public void P_motion_along_its_ray_leaves_nothing_on_q()
    {
        Ray ray = new(60, 90, new(0.5 / 5.8));
        var (l, q, _) = Rotation.Axes(Frame.Lqt, ray, 5.8);
        Direction motion = new(Math.Sqrt(0.75), 0, -0.5);
        Assert.Equal(1, l.Dot(motion), 1e-9);
        Assert.Equal(0, q.Dot(motion), 1e-9);
        Assert.True(q.East < 0, "Q points away from the source.");
    }

    private static float[] Sine(double hz, double startS, double intervalS, int count) =>
        [.. Enumerable.Range(0, count).Select(i => (float)Math.Sin(Math.Tau * hz * (startS + i * intervalS)))];
}
