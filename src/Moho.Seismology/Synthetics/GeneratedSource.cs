using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>The P wave of an earthquake as it reaches the base of the crust: a rupture in pulses, its depth phases and coda, and the mantle's attenuation.</summary>
internal static class GeneratedSource
{
    private const double BeforeS = 5,
        AfterS = 110;

    /// <summary>Ground velocity, or one time in five displacement, in arbitrary units. It begins at time zero.</summary>
    public static Waveform Draw(double magnitude, double depthKm, double intervalS, SeededRandom random)
    {
        int before = (int)(BeforeS / intervalS),
            after = (int)(AfterS / intervalS);
        FrequencyAxis axis = new(Fourier.LengthFor((before + after) * 3 / 2), intervalS);
        Complex[] rupture = Fourier.Forward(MomentRate(magnitude, intervalS, random), axis.Length);
        Complex[] paths = Fourier.Forward(Paths(depthKm, intervalS, after, random), axis.Length);

        // Deep sources lie below the most attenuating mantle. Dispersion brings the onset forward by about t*.
        double tStarS = random.Uniform(0.3, 1) * (depthKm > 300 ? 0.6 : 1);
        Complex[] spectrum = Attenuation.Pulse(axis, tStarS, tStarS);
        bool isVelocity = random.Chance(0.8);
        for (int k = 0; k < spectrum.Length; k++)
        {
            // A seismometer's low corner, at 50 s, leaves no static offset.
            Complex s = new(0, k * axis.AngularStep);
            spectrum[k] *= rupture[k] * paths[k] * (isVelocity ? s : 1) * s / (s + Math.Tau / 50);
        }

        float[] samples = Fourier.Inverse(spectrum, -before, before + after);
        Taper.Apply(samples, before / 2, after / 4);
        return new(samples, -before * intervalS, intervalS);
    }

    /// <summary>Brune pulses spread over a duration that grows as the cube root of the moment.</summary>
    private static float[] MomentRate(double magnitude, double intervalS, SeededRandom random)
    {
        double durationS = Math.Clamp(random.LogNormal(4 * Math.Pow(10, (magnitude - 6) / 2), 0.4), 0.3, 60);
        float[] rate = new float[(int)(3 * durationS / intervalS) + 10];
        int pulses = 1 + random.Below(3 + (int)durationS);
        for (int pulse = 0; pulse < pulses; pulse++)
        {
            double startS = pulse == 0 ? 0 : random.Uniform(0, durationS),
                moment = random.LogUniform(0.2, 1);
            double riseS = Math.Max(intervalS / 2, durationS * random.LogUniform(0.03, 0.25) / Math.Sqrt(pulses));
            for (
                int i = (int)Math.Ceiling(startS / intervalS);
                i < rate.Length && i * intervalS < startS + 15 * riseS;
                i++
            )
            {
                double x = (i * intervalS - startS) / riseS;
                rate[i] += (float)(moment / riseS * x * Math.Exp(-x));
            }
        }

        return rate;
    }

    /// <summary>P, pP and sP with the amplitudes of a random mechanism, and scattering near the source.</summary>
    private static float[] Paths(double depthKm, double intervalS, int count, SeededRandom random)
    {
        float[] paths = new float[count];
        paths[0] = random.Sign();
        double vp = depthKm < 40 ? 6.3 : 8,
            p = 0.9 / vp,
            s = 0.97 * 1.76 / vp;
        foreach (double delayS in (ReadOnlySpan<double>)[depthKm * 2 * p, depthKm * (p + s)])
        {
            int index = 1 + (int)(delayS / intervalS);
            double amplitude = random.Normal(0, 0.6);
            if (index < count)
                paths[index] += (float)amplitude;
        }

        RandomSignal.AddCoda(
            paths,
            0,
            intervalS,
            random.LogUniform(0.1, 2) * (depthKm > 70 ? 0.3 : 1),
            random.Uniform(10, 40),
            random
        );
        return paths;
    }
}
