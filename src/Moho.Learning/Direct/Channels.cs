namespace Moho.Learning.Direct;

/// <summary>
/// Traces of one length, as a <see cref="DirectLayer"/> reads and writes them. Each has room on both sides, so that the
/// layer needs no special case at its ends. In a layer's input that room must hold zeros: write only through the indexer.
/// </summary>
internal sealed class Channels
{
    /// <summary>The farthest that a convolution may look, in samples.</summary>
    public const int Margin = 16;

    /// <summary>Three of the widest vectors.</summary>
    private const int Block = 48;

    public Channels(int count, int length)
    {
        Count = count;
        Length = length;
        Stride = (length + Block - 1) / Block * Block + Margin;
        Values = new float[Margin + count * Stride];
    }

    public int Count { get; }

    public int Length { get; }

    /// <summary>From one channel to the next in <see cref="Values"/>. The first begins at <see cref="Margin"/>.</summary>
    public int Stride { get; }

    public float[] Values { get; }

    public Span<float> this[int channel] => Values.AsSpan(Margin + channel * Stride, Length);
}
