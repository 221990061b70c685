using System.Numerics;

namespace Moho.Seismology.Signal;

/// <summary>
/// A Butterworth filter as second-order sections, by the bilinear transform with pre-warped corners.
/// </summary>
internal sealed class Butterworth
{
    /// <summary>A corner at this share of the sample rate counts as the Nyquist frequency.</summary>
    private const double NearlyNyquist = 0.499;

    private readonly Section[] _sections;

    private Butterworth(IEnumerable<Section> sections) => _sections = [.. sections];

    /// <summary>
    /// A low corner of zero, or a high corner at or above the Nyquist frequency, leaves that side open.
    /// </summary>
    /// <param name="corners">The order of the low-pass prototype, as in SAC and ObsPy.</param>
    public static Butterworth BandPass(double lowHz, double highHz, double sampleRateHz, int corners)
    {
        bool cutsLow = lowHz > 0;
        bool cutsHigh = highHz < NearlyNyquist * sampleRateHz;
        double warpedLow = Math.Tan(Math.PI * lowHz / sampleRateHz);
        double warpedHigh = Math.Tan(Math.PI * highHz / sampleRateHz);

        List<Section> sections = [];
        for (int k = 0; 2 * k < corners; k++)
        {
            var pole = PrototypePole.Of(k, corners);
            if (cutsLow && cutsHigh)
                sections.AddRange(ToBandPass(pole, warpedLow, warpedHigh));
            else if (cutsLow)
                sections.Add(ToHighPass(pole, warpedLow));
            else if (cutsHigh)
                sections.Add(ToLowPass(pole, warpedHigh));
        }

        return new(sections);
    }

    /// <summary>
    /// Filters forward and then backward, in place: no phase shift, and the square of the amplitude response.
    /// </summary>
    public void ApplyZeroPhase(Span<float> samples)
    {
        ApplyCausal(samples);
        samples.Reverse();
        ApplyCausal(samples);
        samples.Reverse();
    }

    /// <summary>Filters in place, each section in transposed direct form II.</summary>
    public void ApplyCausal(Span<float> samples)
    {
        foreach (var (b0, b1, b2, a1, a2) in _sections)
        {
            double state1 = 0;
            double state2 = 0;
            for (int i = 0; i < samples.Length; i++)
            {
                double x = samples[i];
                double y = b0 * x + state1;
                state1 = b1 * x + state2 - a1 * y;
                state2 = b2 * x - a2 * y;
                samples[i] = (float)y;
            }
        }
    }

    /// <summary>s → s / corner.</summary>
    private static Section ToLowPass(PrototypePole pole, double corner) =>
        pole.IsReal
            ? Section.Bilinear(new(0, 0, corner), new(0, 1, corner))
            : Section.Bilinear(new(0, 0, corner * corner), Polynomial.WithRoot(corner * pole.Value));

    /// <summary>s → corner / s.</summary>
    private static Section ToHighPass(PrototypePole pole, double corner) =>
        pole.IsReal
            ? Section.Bilinear(new(0, 1, 0), new(0, 1, corner))
            : Section.Bilinear(new(1, 0, 0), Polynomial.WithRoot(corner / pole.Value));

    /// <summary>s → (s² + low × high) / (width × s), which makes two poles of each.</summary>
    private static Section[] ToBandPass(PrototypePole pole, double low, double high)
    {
        double width = high - low;
        Polynomial numerator = new(0, width, 0);
        if (pole.IsReal)
            return [Section.Bilinear(numerator, new(1, width, low * high))];

        Complex centre = pole.Value * width / 2;
        Complex offset = Complex.Sqrt(centre * centre - low * high);
        return
        [
            Section.Bilinear(numerator, Polynomial.WithRoot(centre + offset)),
            Section.Bilinear(numerator, Polynomial.WithRoot(centre - offset)),
        ];
    }

    /// <summary>
    /// A pole of the low-pass prototype. It stands for its conjugate too, unless it is the real pole of an odd order.
    /// </summary>
    private readonly record struct PrototypePole(Complex Value, bool IsReal)
    {
        public static PrototypePole Of(int k, int order)
        {
            double angle = Math.PI * (0.5 + (2 * k + 1) / (2.0 * order));
            return new(Complex.FromPolarCoordinates(1, angle), IsReal: 2 * k + 1 == order);
        }
    }

    /// <summary>S2 s² + S1 s + S0.</summary>
    private readonly record struct Polynomial(double S2, double S1, double S0)
    {
        /// <summary>(s − root)(s − root*).</summary>
        public static Polynomial WithRoot(Complex root) => new(1, -2 * root.Real, Fourier.Power(root));
    }

    /// <summary>(B0 + B1 z⁻¹ + B2 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²).</summary>
    private readonly record struct Section(double B0, double B1, double B2, double A1, double A2)
    {
        /// <summary>The analogue filter numerator(s) / denominator(s), with s = (z − 1)/(z + 1).</summary>
        public static Section Bilinear(Polynomial numerator, Polynomial denominator)
        {
            var (n2, n1, n0) = numerator;
            var (d2, d1, d0) = denominator;
            double a0 = d2 + d1 + d0;
            bool isFirstOrder = d2 == 0;
            if (isFirstOrder)
                return new(B0: (n1 + n0) / a0, B1: (n0 - n1) / a0, B2: 0, A1: (d0 - d1) / a0, A2: 0);

            return new(
                B0: (n2 + n1 + n0) / a0,
                B1: 2 * (n0 - n2) / a0,
                B2: (n2 - n1 + n0) / a0,
                A1: 2 * (d0 - d2) / a0,
                A2: (d2 - d1 + d0) / a0
            );
        }
    }
}
