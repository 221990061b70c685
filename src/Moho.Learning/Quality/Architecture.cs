using System.Text.Json.Serialization;
using Moho.Learning.Quality.Networks;
using Moho.Seismology;

namespace Moho.Learning.Quality;

/// <summary>The four networks of Gong et al. (2022), DeepRFQC's U-Net, and Moho's own.</summary>
internal enum NetworkKind
{
    Fc,
    Cnn,
    CnnBilstm,
    CnnBilstmTransformer,
    Deeprfqc,
    Context,
}

/// <summary>Which quality-control network, and how large.</summary>
internal sealed record Architecture(NetworkKind Network)
{
    private const int MaxKernel = 63;
    private const int MaxFilters = 128;

    [Setting("Length of the convolutions, in samples. Odd.", 1, MaxKernel)]
    public int Kernel { get; init; } = 11;

    [Setting("Filters of the first convolution.", 1, MaxFilters)]
    public int Filters { get; init; } = 8;

    /// <summary>
    /// Whether a U-Net ends in the published layers. A model file that does not say so has the other ending that
    /// <see cref="DeepRfqc"/> describes.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool PublishedHead { get; init; }

    /// <summary>Why this network cannot be built for this input, or null.</summary>
    public string? Misfit(Preparation input)
    {
        if (Kernel is < 1 or > MaxKernel || Kernel % 2 == 0)
            return $"the kernel must be odd and at most {MaxKernel}, not {Kernel}";
        if (Filters is < 1 or > MaxFilters)
            return $"the filters must number from 1 to {MaxFilters}, not {Filters}";
        if (input is not { Samples: >= 32 and <= 4096, IntervalS: > 0 })
            return "the input must have from 32 to 4096 samples, a positive time apart";

        // These networks halve the trace several times, and must leave no sample over.
        int multiple = Network switch
        {
            NetworkKind.Deeprfqc => 1 << DeepRfqc.Levels,
            NetworkKind.Context => 1 << ContextNetwork.Halvings,
            _ => 1,
        };
        if (input.Samples % multiple != 0)
            return $"the samples of this network must be a multiple of {multiple}, not {input.Samples}";

        bool isContextNetwork = Network == NetworkKind.Context;
        bool isContextInput = input.Input == InputKind.Context;
        if (isContextNetwork != isContextInput)
            return "the context network and the context input go only with each other";
        double endS = input.StartS + input.Samples * input.IntervalS;
        if (isContextInput && endS < 5)
            return "the context input must reach at least 5 s after P";
        return null;
    }

    public QualityNetwork Build(Preparation input) =>
        Network switch
        {
            NetworkKind.Fc => new GongDense(input.Samples),
            NetworkKind.Deeprfqc => new DeepRfqc(input.Samples, Filters, Kernel, PublishedHead),
            NetworkKind.Context => new ContextNetwork(input.Samples, Filters, Kernel),
            _ => new GongConvolutional(Network, input.Samples, Filters, Kernel),
        };
}
