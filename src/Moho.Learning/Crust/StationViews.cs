using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>Makes many examples of one simulated station, and adds what real stations have and simulated ones lack.</summary>
internal static class StationViews
{
    public static (PhaseStacks Stacks, CrustLabel Label) Draw(CrustExample example, SeededRandom random)
    {
        // Stretching time gives exactly the RFs of a thicker crust. A stretch for each RF is a Moho whose depth differs with direction, which blurs the multiples.
        double stretch = random.LogUniform(0.85, 1.18),
            roughness = random.Chance(0.3) ? random.Uniform(0, 0.035) : 0;
        ReceiverFunction[] rfs = Array.ConvertAll(Select(example, random), rf =>
        {
            double own = stretch * random.LogNormal(1, roughness);
            return rf with
            {
                Radial = new(rf.Radial.Samples, rf.Radial.StartS * own, rf.Radial.IntervalS * own),
                GaussianWidth = rf.GaussianWidth / own,
            };
        });
        return (
            Spoil(PhaseStacks.Of(rfs, random.LogNormal(example.Truth.VpKmS, 0.02)), random),
            CrustLabel.Of(example.Truth).Stretched(stretch)
        );
    }

    /// <summary>By the rules, by fit, by a careless person or not at all, so that the network leans on no one kind of quality control.</summary>
    private static ReceiverFunction[] Select(CrustExample example, SeededRandom random)
    {
        double kind = random.Uniform(),
            minFit = random.Uniform(50, 90),
            minSnr = random.Uniform(1, 3),
            leniency = random.Uniform(0, 0.6);
        ReceiverFunction[] rfs = kind switch
        {
            < 0.5 => example.Selected,
            < 0.75 => Array.FindAll(example.Rfs, rf => rf.FitPercent >= minFit && rf.Snr >= minSnr),
            < 0.92 => [.. example.Rfs.Where((_, i) => example.Usable[i] || random.Chance(leniency))],
            _ => example.Rfs,
        };
        rfs = rfs.Length > 0 ? rfs : example.Selected;
        return random.Chance(0.3)
            ? random.Shuffled(rfs)[..random.Below(rfs.Length + 1)] is [_, ..] some
                ? some
                : rfs
            : rfs;
    }

    /// <summary>Late arrivals fade, arrivals that no layer explains survive stacking, and RFs end early. Now and then nothing of the crust is left.</summary>
    private static PhaseStacks Spoil(PhaseStacks stacks, SeededRandom random)
    {
        bool isNoise = random.Chance(0.012);
        double fadeS = isNoise ? 0.3
            : random.Chance(0.25) ? random.LogUniform(15, 100)
            : double.PositiveInfinity,
            endS = random.Chance(0.08) ? random.Uniform(25, 45) : 100;
        float[] clutter = new float[PhaseStacks.Length],
            pulse = Gaussian.Pulse(stacks.GaussianWidth, PhaseStacks.IntervalS);
        Waveform axis = stacks.Means[0];
        int arrivals = isNoise || random.Chance(0.4) ? (int)random.LogUniform(isNoise ? 30 : 3, 80) : 0;
        double size = random.LogUniform(0.04, 0.2) / Math.Sqrt(arrivals + 10) / Gaussian.Peak(stacks.GaussianWidth),
            decayS = random.LogUniform(15, 100);
        for (int n = 0; n < arrivals; n++)
        {
            double timeS = random.Uniform(0.5, axis.EndS),
                amplitude = random.Normal(0, size) * Math.Exp(-timeS / decayS);
            int first = axis.IndexOf(timeS) - pulse.Length / 2;
            for (int i = Math.Max(0, -first); i < Math.Min(pulse.Length, clutter.Length - first); i++)
                clutter[first + i] += (float)amplitude * pulse[i];
        }

        // The arrays are changed in place, since nothing else has seen them.
        int start = axis.IndexOf(0),
            end = Math.Min(PhaseStacks.Length, axis.IndexOf(endS));
        float step = (float)Math.Exp(-PhaseStacks.IntervalS / fadeS);
        foreach (float[] samples in stacks.Means.Select(mean => mean.Samples))
        {
            float gain = 1;
            for (int i = 0; i < end; i++, gain *= i > start && gain > 1e-6f ? step : 1)
                samples[i] = gain * samples[i] + clutter[i];
            samples.AsSpan(end).Clear();
        }

        stacks.Error.Samples.AsSpan(end).Clear();
        return stacks;
    }
}
