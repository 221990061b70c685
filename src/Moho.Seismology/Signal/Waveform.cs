using System.Numerics.Tensors;

namespace Moho.Seismology.Signal;

/// <summary>
/// Evenly spaced samples on a time axis whose zero is the direct wave. Nothing changes the array once it is here.
/// </summary>
public sealed record Waveform(float[] Samples, double StartS, double IntervalS)
{
    /// <summary>The fraction of a sample by which rounding may put a time on the wrong side of it.</summary>
    internal const double SampleTolerance = 1e-6;

    internal int Length => Samples.Length;
    internal double EndS => TimeOf(Length - 1);

    /// <summary>A sample's time after the direct wave.</summary>
    public double TimeOf(int index) => StartS + index * IntervalS;

    internal int IndexOf(double timeS) => (int)Math.Round((timeS - StartS) / IntervalS);

    /// <summary>Interpolated linearly, and zero outside the waveform.</summary>
    public float At(double timeS)
    {
        double position = (timeS - StartS) / IntervalS;
        bool isInside = position > -SampleTolerance && position < Length - 1 + SampleTolerance;
        if (!isInside)
            return 0;

        int index = (int)position;
        return index + 1 < Length
            ? float.Lerp(Samples[index], Samples[index + 1], (float)(position - index))
            : Samples[index];
    }

    /// <summary>The samples that exist between two times, both included.</summary>
    internal ReadOnlySpan<float> Between(double fromS, double toS)
    {
        int first = IndexOf(Math.Max(fromS, StartS));
        int last = IndexOf(Math.Min(toS, EndS));
        return last < first ? [] : Samples.AsSpan(first..(last + 1));
    }

    internal Waveform Cut(double fromS, double toS)
    {
        int first = IndexOf(Math.Max(fromS, StartS));
        return new([.. Between(fromS, toS)], TimeOf(first), IntervalS);
    }

    /// <summary>
    /// Values on another time axis, by linear interpolation: for smooth waveforms such as receiver functions.
    /// </summary>
    internal float[] Sample(double startS, double intervalS, int count)
    {
        float[] values = new float[count];
        for (int i = 0; i < count; i++)
            values[i] = At(startS + i * intervalS);
        return values;
    }

    internal double Rms(double fromS, double toS)
    {
        ReadOnlySpan<float> window = Between(fromS, toS);
        return window.IsEmpty ? 0 : Math.Sqrt(TensorPrimitives.SumOfSquares(window) / window.Length);
    }

    /// <summary>Mirrored about time zero.</summary>
    internal Waveform Reversed()
    {
        float[] samples = [.. Samples];
        Array.Reverse(samples);
        return new(samples, -EndS, IntervalS);
    }

    internal Waveform Scaled(double factor)
    {
        float[] scaled = new float[Length];
        TensorPrimitives.Multiply(Samples, (float)factor, scaled);
        return this with { Samples = scaled };
    }
}
