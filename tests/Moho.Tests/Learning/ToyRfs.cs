using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Tests.Learning;

/// <summary>
/// RFs made of a few pulses: direct P and Ps in all, and random ones that are weak in the good and strong in the bad.
/// </summary>
internal static class ToyRfs
{
    private const double GaussianWidth = 2.5;
    private const double StartS = -10;
    private const double IntervalS = 0.1;

    public static ReceiverFunction Make(bool good, SeededRandom random)
    {
        List<Pulse> pulses = [new(TimeS: 0, Size: 0.5), new(TimeS: 4.5, Size: 0.15)];
        for (int i = 0; i < 25; i++)
            pulses.Add(new(random.Uniform(1, 50), random.Normal(0, good ? 0.015 : 0.2)));

        float[] samples = new float[601];
        for (int i = 0; i < samples.Length; i++)
            samples[i] = (float)pulses.Sum(pulse => pulse.At(StartS + i * IntervalS));

        Ray ray = new(DistanceDeg: 60, BackAzimuthDeg: random.Uniform(0, 360), new Slowness(0.06));
        return new(new(samples, StartS, IntervalS), Transverse: null, ray, GaussianWidth, Snr: null, FitPercent: null);
    }

    /// <summary>Every third is good, and they come from ten stations.</summary>
    public static LabelledRf[] Labelled(int count, long seed)
    {
        SeededRandom random = new(seed);
        var rfs = new LabelledRf[count];
        for (int i = 0; i < count; i++)
        {
            bool good = i % 3 == 0;
            rfs[i] = new(Make(good, random), good, Group: $"XX.S{i % 10}");
        }

        return rfs;
    }

    /// <summary>Each RF as the only one at its station.</summary>
    public static Example[] Examples(LabelledRf[] rfs, Preparation preparation) =>
        [.. rfs.Select(rf => new Example(preparation.Rows([rf.Rf])[0], rf.Good ? 1 : 0))];

    private sealed record Pulse(double TimeS, double Size)
    {
        public double At(double timeS) =>
            Size * Gaussian.Peak(GaussianWidth) * Math.Exp(-Math.Pow(GaussianWidth * (timeS - TimeS), 2));
    }
}
