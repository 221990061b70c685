using System.Numerics;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A crust that differs from place to place. Ps converts close to the station, but the multiples cross the crust
/// three times and tens of kilometres away, and lose their coherence on the way.
/// </summary>
/// <param name="AfterS">Arrivals until this long after direct P are whole.</param>
/// <param name="Share">What is left of those that come half as late again.</param>
internal sealed record WeakMultiples(double AfterS, double Share)
{
    /// <summary>The end of the transform is the time before P.</summary>
    private const double BeforePS = 10;

    /// <summary>The response that is given is overwritten.</summary>
    public Response Apply(Response response, FrequencyAxis axis) =>
        new(Weakened(response.Up, axis), Weakened(response.North, axis), Weakened(response.East, axis));

    private Complex[] Weakened(Complex[] spectrum, FrequencyAxis axis)
    {
        float[] samples = Fourier.Inverse(spectrum, 0, axis.Length);
        int end = axis.Length - (int)(BeforePS / axis.IntervalS);
        for (int i = 0; i < end; i++)
        {
            double fade = Math.Clamp(2 * (i * axis.IntervalS / AfterS - 1), 0, 1);
            samples[i] *= (float)double.Lerp(1, Share, fade);
        }

        return Fourier.Forward(samples, axis.Length);
    }
}
