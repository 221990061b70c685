using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// Makes many examples of one simulated station, and adds what real stations have and simulated ones lack.
/// </summary>
internal static class StationAugmentation
{
    public static (PhaseStacks Stacks, CrustLabel Label) Draw(CrustExample example, SeededRandom random)
    {
        // Stretching time gives exactly the RFs of a thicker crust. A stretch for each RF is a Moho whose depth
        // differs with direction, which blurs the multiples.
        double stretch = DrawStretch(random);
        double roughness = random.Chance(0.3) ? random.Uniform(0, 0.035) : 0;
        ReceiverFunction[] rfs = Thin(Select(example, random), random);
        rfs = Array.ConvertAll(rfs, rf => Stretched(rf, stretch * random.LogNormal(1, roughness)));

        double assumedVpKmS = random.LogNormal(example.Truth.VpKmS, 0.02);
        PhaseStacks stacks = PhaseStacks.Of(rfs, assumedVpKmS);
        Spoil(stacks, isOnSediment: example.Truth.SedimentKm > 0, random);
        return (stacks, CrustLabel.Of(example.Truth).Stretched(stretch));
    }

    public static double DrawStretch(SeededRandom random) => random.LogUniform(0.85, 1.18);

    private static ReceiverFunction Stretched(ReceiverFunction rf, double factor) =>
        rf with
        {
            Radial = new(rf.Radial.Samples, rf.Radial.StartS * factor, rf.Radial.IntervalS * factor),
            GaussianWidth = rf.GaussianWidth / factor,
        };

    /// <summary>
    /// By the rules, by fit, by a careless person or not at all, so that the network leans on no one kind of quality
    /// control.
    /// </summary>
    private static ReceiverFunction[] Select(CrustExample example, SeededRandom random)
    {
        double kind = random.Uniform();
        double minFit = random.Uniform(50, 90);
        double minSnr = random.Uniform(1, 3);
        double leniency = random.Uniform(0, 0.6);
        ReceiverFunction[] rfs = kind switch
        {
            < 0.5 => example.Selected,
            < 0.75 => Array.FindAll(example.Rfs, rf => rf.FitPercent >= minFit && rf.Snr >= minSnr),
            < 0.92 => [.. example.Rfs.Where((_, i) => example.Usable[i] || random.Chance(leniency))],
            _ => example.Rfs,
        };
        return rfs.Length > 0 ? rfs : example.Selected;
    }

    /// <summary>Now and then leaves out some of the RFs, as if the station had run for less time.</summary>
    private static ReceiverFunction[] Thin(ReceiverFunction[] rfs, SeededRandom random)
    {
        if (!random.Chance(0.3))
            return rfs;
        ReceiverFunction[] shuffled = random.Shuffled(rfs);
        int count = random.Below(rfs.Length + 1);
        return count > 0 ? shuffled[..count] : rfs;
    }

    /// <summary>
    /// Late arrivals fade, arrivals that no layer explains survive stacking, and RFs end early. Now and then nothing of
    /// the crust is left. The stacks are changed in place, since nothing else has seen them.
    /// </summary>
    private static void Spoil(PhaseStacks stacks, bool isOnSediment, SeededRandom random)
    {
        bool isOnlyNoise = random.Chance(0.012);
        double fadeS = isOnlyNoise ? 0.3 : DrawFadeS(random);
        double endS = random.Chance(0.08) ? random.Uniform(25, 45) : 100;
        float[] clutter = DrawClutter(stacks, isOnlyNoise, random);
        TensorPrimitives.Add(clutter, SiteCoda.Draw(stacks, isOnSediment, random), clutter);

        Waveform timeAxis = stacks.Means[0];
        int directP = timeAxis.IndexOf(0);
        int end = Math.Min(PhaseStacks.Length, timeAxis.IndexOf(endS));
        float fadePerSample = (float)Math.Exp(-PhaseStacks.IntervalS / fadeS);
        foreach (Waveform mean in stacks.Means)
        {
            float[] samples = mean.Samples;
            float gain = 1;
            for (int i = 0; i < end; i++)
            {
                // The gain stops short of the subnormal numbers, which are slow.
                if (i > directP && gain > 1e-6f)
                    gain *= fadePerSample;
                samples[i] = gain * samples[i] + clutter[i];
            }

            samples.AsSpan(end).Clear();
        }

        stacks.Error.Samples.AsSpan(end).Clear();
    }

    /// <summary>The time in which arrivals fade by a factor of e. At most stations they do not fade.</summary>
    private static double DrawFadeS(SeededRandom random) =>
        random.Chance(0.25) ? random.LogUniform(15, 100) : double.PositiveInfinity;

    /// <summary>Pulses at random times after direct P, which weaken with time.</summary>
    private static float[] DrawClutter(PhaseStacks stacks, bool isOnlyNoise, SeededRandom random)
    {
        int fewestArrivals = isOnlyNoise ? 30 : 3;
        int arrivals = isOnlyNoise || random.Chance(0.4) ? (int)random.LogUniform(fewestArrivals, 80) : 0;
        double size = random.LogUniform(0.04, 0.2) / Math.Sqrt(arrivals + 10) / Gaussian.Peak(stacks.GaussianWidth);
        double decayS = random.LogUniform(15, 100);

        Waveform timeAxis = stacks.Means[0];
        float[] pulse = Gaussian.Pulse(stacks.GaussianWidth, PhaseStacks.IntervalS);
        float[] clutter = new float[PhaseStacks.Length];
        for (int n = 0; n < arrivals; n++)
        {
            double timeS = random.Uniform(0.5, timeAxis.EndS);
            double amplitude = random.Normal(0, size) * Math.Exp(-timeS / decayS);
            int first = timeAxis.IndexOf(timeS) - pulse.Length / 2;
            for (int i = Math.Max(0, -first); i < Math.Min(pulse.Length, clutter.Length - first); i++)
                clutter[first + i] += (float)amplitude * pulse[i];
        }

        return clutter;
    }
}
