using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The P or S wave of an earthquake as it reaches the base of the crust:
/// a rupture in pulses, its depth phases and coda, and the mantle's attenuation.
/// </summary>
internal static class GeneratedSource
{
    private const double BeforeS = 5;
    private const double AfterS = 110;

    /// <summary>The period of a seismometer's low corner, which leaves no static offset.</summary>
    private const double CornerPeriodS = 50;

    /// <summary>As a multiple of P's.</summary>
    private const double TStarOfS = 4.5;

    /// <summary>Ground velocity, or one time in five displacement, in arbitrary units. It begins at 0 s.</summary>
    public static Waveform Draw(
        double magnitude,
        double depthKm,
        double intervalS,
        SeededRandom random,
        IncidentPhase phase = IncidentPhase.P
    )
    {
        int before = (int)(BeforeS / intervalS);
        int after = (int)(AfterS / intervalS);
        FrequencyAxis axis = new(Fourier.LengthFor((before + after) * 3 / 2), intervalS);
        Complex[] rupture = Fourier.Forward(MomentRate(magnitude, intervalS, random), axis.Length);
        Complex[] paths = Fourier.Forward(
            Paths(DepthPhaseDelaysS(depthKm, phase), depthKm, intervalS, after, random),
            axis.Length
        );

        // Deep sources lie below the most attenuating mantle. Dispersion brings the onset forward by about t*.
        double tStarS = random.Uniform(0.3, 1) * (depthKm > 300 ? 0.6 : 1) * (phase == IncidentPhase.P ? 1 : TStarOfS);
        Complex[] spectrum = Attenuation.Pulse(axis, delayS: tStarS, tStarS);
        bool isVelocity = random.Chance(0.8);
        for (int k = 0; k < spectrum.Length; k++)
        {
            // With s = iω, a factor s differentiates, and s / (s + ω₀) is the seismometer's high-pass.
            Complex s = new(0, k * axis.AngularStep);
            Complex groundMotion = rupture[k] * paths[k] * (isVelocity ? s : 1);
            spectrum[k] *= groundMotion * s / (s + Math.Tau / CornerPeriodS);
        }

        float[] samples = Fourier.Inverse(spectrum, -before, before + after);
        Taper.Apply(samples, before / 2, after / 4);
        return new(samples, -before * intervalS, intervalS);
    }

    /// <summary>Brune pulses spread over a duration that grows as the cube root of the moment.</summary>
    private static float[] MomentRate(double magnitude, double intervalS, SeededRandom random)
    {
        double typicalS = 4 * Math.Pow(10, (magnitude - 6) / 2);
        double durationS = Math.Clamp(random.LogNormal(typicalS, 0.4), 0.3, 60);
        float[] rate = new float[(int)(3 * durationS / intervalS) + 10];
        int pulses = 1 + random.Below(3 + (int)durationS);
        for (int pulse = 0; pulse < pulses; pulse++)
        {
            double startS = pulse == 0 ? 0 : random.Uniform(0, durationS);
            double moment = random.LogUniform(0.2, 1);
            double riseS = Math.Max(intervalS / 2, durationS * random.LogUniform(0.03, 0.25) / Math.Sqrt(pulses));

            // Brune's pulse is x exp(−x), with x the time over the rise time. Next to nothing is left at x = 15.
            int first = (int)Math.Ceiling(startS / intervalS);
            double endS = startS + 15 * riseS;
            for (int i = first; i < rate.Length && i * intervalS < endS; i++)
            {
                double x = (i * intervalS - startS) / riseS;
                rate[i] += (float)(moment / riseS * x * Math.Exp(-x));
            }
        }

        return rate;
    }

    /// <summary>Of pP and sP, or of sS.</summary>
    private static double[] DepthPhaseDelaysS(double depthKm, IncidentPhase phase)
    {
        // Vertical slownesses above the source, for steep rays and a Vp/Vs of 1.76.
        double vp = depthKm < 40 ? 6.3 : 8;
        double pSlowness = 0.9 / vp;
        double sSlowness = 0.97 * 1.76 / vp;
        return phase == IncidentPhase.P
            ? [depthKm * 2 * pSlowness, depthKm * (pSlowness + sSlowness)]
            : [depthKm * 2 * 1.76 * pSlowness];
    }

    /// <summary>The direct wave and its depth phases with a random mechanism, and scattering near the source.</summary>
    private static float[] Paths(
        double[] depthPhaseDelaysS,
        double depthKm,
        double intervalS,
        int count,
        SeededRandom random
    )
    {
        float[] paths = new float[count];
        paths[0] = random.Sign();
        foreach (double delayS in depthPhaseDelaysS)
        {
            int index = 1 + (int)(delayS / intervalS);
            double amplitude = random.Normal(0, 0.6);
            if (index < count)
                paths[index] += (float)amplitude;
        }

        double codaEnergy = random.LogUniform(0.1, 2) * (depthKm > 70 ? 0.3 : 1);
        double decayS = random.Uniform(10, 40);
        RandomSignal.AddCoda(paths, first: 0, intervalS, codaEnergy, decayS, random);
        return paths;
    }
}
