using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>Cheap draws for signals that need thousands. Once filtered, they are Gaussian.</summary>
internal static class RandomSignal
{
    private static readonly Complex[] Phasors =
    [
        .. Enumerable.Range(0, 256).Select(i => Complex.FromPolarCoordinates(1, Math.Tau * i / 256)),
    ];

    /// <summary>A complex number of magnitude 1 and random phase.</summary>
    public static Complex Phasor(SeededRandom random) => Phasors[random.Below(Phasors.Length)];

    /// <summary>
    /// Adds white scattered arrivals of this total energy,
    /// which build up from index <paramref name="first"/> and then die away.
    /// </summary>
    public static void AddCoda(
        Span<float> samples,
        int first,
        double intervalS,
        double energy,
        double decayS,
        SeededRandom random
    )
    {
        const double RiseS = 1;
        double decay = Math.Exp(-intervalS / decayS);
        double rise = Math.Exp(-intervalS / RiseS);

        // A uniform draw within ±√3 has unit variance,
        // and the squared envelope integrates to about half the decay time.
        double level = Math.Sqrt(3 * energy * 2 * intervalS / decayS);
        double stillToRise = 1;
        for (int i = Math.Max(0, first); i < samples.Length; i++)
        {
            samples[i] += (float)(level * (1 - stillToRise) * random.Uniform(-1, 1));
            level *= decay;
            stillToRise *= rise;
        }
    }
}
