using System.Numerics;
using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Records;

/// <summary>
/// Takes the ground's motion apart into the P and SV waves that come up to it (Kennett, 1991). With α and β the speeds
/// at the surface, and qα and qβ the vertical slownesses,
/// P = (pβ²/α) R + (1 − 2p²β²)/(2α qα) Z and SV = (1 − 2p²β²)/(2β qβ) R − pβ Z.
/// </summary>
internal readonly record struct FreeSurface(Slowness Slowness, double VsKmS)
{
    private const double Kappa = 1.75;
    private const double UsualVsKmS = 3.4;
    private const double LeastVsKmS = 0.4;
    private const double GreatestVsKmS = 4.4;
    private const double VsStepKmS = 0.02;

    /// <summary>P that grazes the surface would be amplified without limit.</summary>
    private const double GreatestSineOfP = 0.9;

    /// <summary>As a share of SV's peak power. Weaker frequencies are mostly noise.</summary>
    private const double WaterLevel = 0.02;

    private double VpKmS => Kappa * VsKmS;

    /// <summary>1 − 2p²β².</summary>
    private double Obliquity => 1 - 2 * Math.Pow(Slowness.SecondsPerKm * VsKmS, 2);

    /// <summary>−Z/R of a pure SV wave.</summary>
    private double SvTilt => 2 * Slowness.SecondsPerKm * VsKmS * VsKmS * Slowness.Vertical(VpKmS) / Obliquity;

    /// <summary>The surface whose speed leaves least of the direct S wave on the P component.</summary>
    /// <param name="record">The vertical and the radial around S.</param>
    public static FreeSurface Fit(Seismogram record, Slowness slowness, double gaussianWidth)
    {
        double greatestVs = Math.Min(GreatestVsKmS, GreatestSineOfP / (Kappa * slowness.SecondsPerKm));
        FreeSurface best = new(slowness, Math.Min(UsualVsKmS, greatestVs));
        double tilt = best.MeasureTilt(record, gaussianWidth);
        for (double vs = LeastVsKmS; vs <= greatestVs; vs += VsStepKmS)
        {
            FreeSurface trial = new(slowness, vs);
            if (Math.Abs(trial.SvTilt - tilt) < Math.Abs(best.SvTilt - tilt))
                best = trial;
        }

        return best;
    }

    public Waveform P(Seismogram record) =>
        Mix(record, Slowness.SecondsPerKm * VsKmS * VsKmS / VpKmS, Obliquity / (2 * VpKmS * Slowness.Vertical(VpKmS)));

    public Waveform Sv(Seismogram record) =>
        Mix(record, Obliquity / (2 * VsKmS * Slowness.Vertical(VsKmS)), -Slowness.SecondsPerKm * VsKmS);

    private static Waveform Mix(Seismogram record, double ofRadial, double ofVertical)
    {
        Waveform mix = record.Radial.Scaled(ofRadial);
        TensorPrimitives.MultiplyAdd(record.Vertical.Samples, (float)ofVertical, mix.Samples, mix.Samples);
        return mix;
    }

    /// <summary>
    /// −Z/R of the direct wave alone: of the two components at time zero, once SV is deconvolved from them. A plain
    /// regression would take in the Moho's conversion, which overlaps a long S wave.
    /// </summary>
    private double MeasureTilt(Seismogram record, double gaussianWidth)
    {
        int length = Fourier.LengthFor(record.Radial.Length);
        Complex[] sv = Fourier.Forward(Sv(record).Samples, length);
        Complex[] radial = Fourier.Forward(record.Radial.Samples, length);
        Complex[] vertical = Fourier.Forward(record.Vertical.Samples, length);
        ReadOnlySpan<double> gaussian = Gaussian.Spectrum(gaussianWidth, length, record.Radial.IntervalS);
        double floor = WaterLevel * sv.Max(Fourier.Power);

        double onRadial = 0;
        double onVertical = 0;
        for (int k = 0; k < sv.Length; k++)
        {
            Complex inverse = Complex.Conjugate(sv[k]) * (gaussian[k] / Math.Max(Fourier.Power(sv[k]), floor));
            onRadial += (radial[k] * inverse).Real;
            onVertical += (vertical[k] * inverse).Real;
        }

        return -onVertical / onRadial;
    }
}
