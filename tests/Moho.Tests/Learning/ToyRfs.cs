using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Tests.Learning;

/// <summary>RFs made of a few pulses: direct P and Ps in all, and random ones that are weak in the good and strong in the bad.</summary>
internal static class ToyRfs
{
    public static ReceiverFunction Make(bool good, SeededRandom random)
    {
        (double TimeS, double Size)[] pulses =
        [
            (0, 0.5),
            (4.5, 0.15),
            .. Enumerable.Range(0, 25).Select(_ => (random.Uniform(1, 50), random.Normal(0, good ? 0.015 : 0.2))),
        ];
        float[] samples =
        [
            .. Enumerable
                .Range(0, 601)
                .Select(i =>
                    (float)
                        pulses.Sum(p =>
                            p.Size * Gaussian.Peak(2.5) * Math.Exp(-Math.Pow(2.5 * (i * 0.1 - 10 - p.TimeS), 2))
                        )
                ),
        ];
        return new(new(samples, -10, 0.1), null, new(60, random.Uniform(0, 360), new Slowness(0.06)), 2.5, null, null);
    }

    public static LabelledRf[] Labelled(int count, long seed)
    {
        SeededRandom random = new(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new LabelledRf(Make(i % 3 == 0, random), i % 3 == 0, $"XX.S{i % 10}")),
        ];
    }
}
