namespace Moho.Learning.Denoising.Published;

/// <summary>Our choices for the published network where the paper gives none. A model file records them.</summary>
/// <param name="IntervalS">The sample interval of the input.</param>
/// <param name="RmsMultiple">An RF is divided by the larger of its direct P and this multiple of its RMS.</param>
/// <param name="Channels">Of the trace, and after each convolution of an encoder. The decoder's are reversed.</param>
/// <param name="Kernel">The width of each convolution, in samples.</param>
internal sealed record PublishedDesign(double IntervalS, double RmsMultiple, int[] Channels, int Kernel)
{
    public const int MaxLayers = 4;

    /// <summary>
    /// The paper filters its RFs below 1 Hz, so 5 samples a second hold all of them. A clean RF's direct P is usually
    /// over five times its RMS, so it is the noisy RFs that are scaled down, which would otherwise rule the loss. With
    /// more than two poolings the network learns slowly, and blurs arrivals.
    /// </summary>
    public static PublishedDesign ForTraining { get; } = new(IntervalS: 0.2, RmsMultiple: 5, [1, 8, 16], Kernel: 9);

    /// <summary>That of a model file which records none.</summary>
    public static PublishedDesign Unrecorded { get; } =
        new(IntervalS: 0.1, RmsMultiple: 1, [1, 8, 16, 32, 32], Kernel: 5);

    public static PublishedDesign Of(DenoiserArchitecture architecture) => architecture.Design ?? Unrecorded;

    /// <summary>Whether a network can be built from this, in reasonable memory.</summary>
    public bool IsPossible()
    {
        bool hasInput = IntervalS is >= 0.05 and <= 1 && RmsMultiple is >= 1 and <= 100;
        bool hasLayers = Channels is { Length: >= 2 and <= MaxLayers + 1 } && Channels[0] == 1;
        bool hasKernel = Kernel is >= 1 and <= 99 && int.IsOddInteger(Kernel);
        return hasInput && hasLayers && hasKernel && Channels.All(count => count is >= 1 and <= 256);
    }
}
