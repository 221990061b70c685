using System.Numerics.Tensors;

namespace Moho.Seismology.Imaging;

/// <summary>How far resampled values fall from those of all the data.</summary>
internal sealed class Scatter(float[] values)
{
    private readonly float[] _squares = new float[values.Length];
    private readonly int[] _counts = new int[values.Length];

    /// <summary>A resample that leaves a cell empty says nothing of it.</summary>
    public void Add(int first, ReadOnlySpan<float> resampled)
    {
        for (int i = 0; i < resampled.Length; i++)
        {
            float difference = resampled[i] - values[first + i];
            if (float.IsNaN(difference))
                continue;
            _squares[first + i] += difference * difference;
            _counts[first + i]++;
        }
    }

    /// <summary>Resamples of n earthquakes vary too little, by a factor of (n − 1)/n. One has no error.</summary>
    /// <param name="pooled">The error is the RMS over so many values, from that index on.</param>
    public float Error(int index, int earthquakes, int pooled = 1)
    {
        float squares = TensorPrimitives.Sum<float>(_squares.AsSpan(index, pooled));
        int count = TensorPrimitives.Sum<int>(_counts.AsSpan(index, pooled));
        return earthquakes < 2 ? float.NaN : MathF.Sqrt(squares / count * earthquakes / (earthquakes - 1));
    }
}
