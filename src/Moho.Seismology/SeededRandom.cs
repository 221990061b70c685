namespace Moho.Seismology;

/// <summary>
/// SplitMix64 (Steele et al., 2014). Unlike <see cref="Random"/> it splits into named, independent streams,
/// so that parallel work draws the same numbers at any thread count.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private const ulong Golden = 0x9e3779b97f4a7c15;

    private readonly ulong _origin = Mix((ulong)seed + Golden);
    private ulong _draws;

    /// <summary>A stream that depends on the seed and the index, but not on what has been drawn.</summary>
    public SeededRandom Split(long index) => new((long)(_origin ^ Mix((ulong)index * Golden + 1)));

    public SeededRandom Split(string name) => name.Aggregate(this, (stream, letter) => stream.Split(letter));

    /// <summary>From 0 up to 1, with the 53 bits that a double holds.</summary>
    public double Uniform()
    {
        _draws++;
        ulong bits = Mix(_origin + _draws * Golden);
        return (bits >> 11) * (1.0 / (1L << 53));
    }

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    public bool Chance(double probability) => Uniform() < probability;

    public int Sign() => Chance(0.5) ? 1 : -1;

    /// <summary>By the Box-Muller transform, from two uniform draws.</summary>
    public double Normal(double mean = 0, double deviation = 1)
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - Uniform()));
        double angle = Math.Tau * Uniform();
        return mean + deviation * radius * Math.Cos(angle);
    }

    public double LogNormal(double median, double logDeviation) => median * Math.Exp(Normal(0, logDeviation));

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] result = [.. items];
        for (int i = result.Length - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (result[i], result[j]) = (result[j], result[i]);
        }

        return result;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }
}
