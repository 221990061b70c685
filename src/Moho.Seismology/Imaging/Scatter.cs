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
    public float Error(int index, int earthquakes) =>
        earthquakes < 2 ? float.NaN : MathF.Sqrt(_squares[index] / _counts[index] * earthquakes / (earthquakes - 1));
}
