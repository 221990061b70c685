using System.Numerics;

namespace Moho.Seismology.Signal;

/// <summary>A Butterworth filter as second-order sections, by the bilinear transform with pre-warped corners.</summary>
internal sealed class Butterworth
{
    private readonly Section[] _sections;

    private Butterworth(IEnumerable<Section> sections) => _sections = [.. sections];

    /// <summary>A low corner of zero, or a high corner at or above the Nyquist frequency, leaves that side open.</summary>
    /// <param name="corners">The order of the low-pass prototype, as in SAC and ObsPy.</param>
    public static Butterworth BandPass(double lowHz, double highHz, double sampleRateHz, int corners)
    {
        double low = Math.Tan(Math.PI * lowHz / sampleRateHz),
            high = Math.Tan(Math.PI * highHz / sampleRateHz);
        bool cutsLow = lowHz > 0,
            cutsHigh = highHz < 0.499 * sampleRateHz;
        List<Section> sections = [];
        for (int k = 0; 2 * k < corners && (cutsLow || cutsHigh); k++)
        {
            // Each prototype pole stands for its conjugate too, except the real pole of an odd order.
            Complex pole = Complex.FromPolarCoordinates(1, Math.PI * (0.5 + (2 * k + 1) / (2.0 * corners)));
            bool isReal = 2 * k + 1 == corners;
            if (cutsLow && cutsHigh)
            {
                double width = high - low;
                Complex half = pole * width / 2,
                    root = Complex.Sqrt(half * half - low * high);
                sections.AddRange(
                    isReal
                        ? [Section.Analogue(0, width, 0, 1, width, low * high)]
                        : [Section.WithPole(half + root, 0, width, 0), Section.WithPole(half - root, 0, width, 0)]
                );
            }
            else if (cutsLow)
            {
                sections.Add(isReal ? Section.Analogue(0, 1, 0, 0, 1, low) : Section.WithPole(low / pole, 1, 0, 0));
            }
            else
            {
                sections.Add(
                    isReal ? Section.Analogue(0, 0, high, 0, 1, high) : Section.WithPole(high * pole, 0, 0, high * high)
                );
            }
        }

        return new(sections);
    }

    /// <summary>Filters forward and then backward, in place: no phase shift, and the square of the amplitude response.</summary>
    public void ApplyZeroPhase(Span<float> samples)
    {
        ApplyCausal(samples);
        samples.Reverse();
        ApplyCausal(samples);
        samples.Reverse();
    }

    public void ApplyCausal(Span<float> samples)
    {
        foreach (var (b0, b1, b2, a1, a2) in _sections)
        {
            double first = 0,
                second = 0;
            for (int i = 0; i < samples.Length; i++)
            {
                double x = samples[i],
                    y = b0 * x + first;
                first = b1 * x + second - a1 * y;
                second = b2 * x - a2 * y;
                samples[i] = (float)y;
            }
        }
    }

    private readonly record struct Section(double B0, double B1, double B2, double A1, double A2)
    {
        public static Section WithPole(Complex pole, double n2, double n1, double n0) =>
            Analogue(n2, n1, n0, 1, -2 * pole.Real, Fourier.Power(pole));

        /// <summary>(n2 s² + n1 s + n0) / (d2 s² + d1 s + d0), with s = (z − 1)/(z + 1).</summary>
        public static Section Analogue(double n2, double n1, double n0, double d2, double d1, double d0)
        {
            double a0 = d2 + d1 + d0;
            return d2 == 0
                ? new((n1 + n0) / a0, (n0 - n1) / a0, 0, (d0 - d1) / a0, 0)
                : new(
                    (n2 + n1 + n0) / a0,
                    2 * (n0 - n2) / a0,
                    (n2 - n1 + n0) / a0,
                    2 * (d0 - d2) / a0,
                    (d2 - d1 + d0) / a0
                );
        }
    }
}
