namespace Moho.Seismology.Signal;

/// <summary>Brings the ends of a signal smoothly to zero, so that they do not ring in a filter or a spectrum.</summary>
internal static class Taper
{
    /// <summary>Multiplies the first and last samples by half a Hann window, in place.</summary>
    public static void Apply(Span<float> samples, int head, int tail)
    {
        for (int i = 0; i < Math.Min(head, samples.Length); i++)
            samples[i] *= Ramp(i, head);
        for (int i = 0; i < Math.Min(tail, samples.Length); i++)
            samples[^(i + 1)] *= Ramp(i, tail);
    }

    private static float Ramp(int index, int length) => 0.5f - 0.5f * MathF.Cos(MathF.PI * index / length);
}
