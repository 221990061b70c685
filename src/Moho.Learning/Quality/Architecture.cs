using Moho.Learning.Quality.Networks;
using Moho.Seismology;

namespace Moho.Learning.Quality;

internal enum NetworkKind
{
    Fc,
    Cnn,
    CnnBilstm,
    CnnBilstmTransformer,
    Deeprfqc,
    Context,
}

internal sealed record Architecture(NetworkKind Network)
{
    private const int MaxKernel = 63,
        MaxFilters = 128;

    [Setting("Length of the convolutions, in samples. Odd.", 1, MaxKernel)]
    public int Kernel { get; init; } = 11;

    [Setting("Filters of the first convolution.", 1, MaxFilters)]
    public int Filters { get; init; } = 8;

    /// <summary>Why this network cannot be built for this input, or null.</summary>
    public string? Misfit(Preparation input)
    {
        int multiple = Network switch
        {
            NetworkKind.Deeprfqc => 1 << DeepRfqc.Levels,
            NetworkKind.Context => 1 << ContextNetwork.Halvings,
            _ => 1,
        };
        return Kernel is < 1 or > MaxKernel || Kernel % 2 == 0
                ? $"the kernel must be odd and at most {MaxKernel}, not {Kernel}"
            : Filters is < 1 or > MaxFilters ? $"the filters must number from 1 to {MaxFilters}, not {Filters}"
            : input is not { Samples: >= 32 and <= 4096, IntervalS: > 0 }
                ? "the input must have from 32 to 4096 samples, a positive time apart"
            : input.Samples % multiple != 0
                ? $"the samples of this network must be a multiple of {multiple}, not {input.Samples}"
            : Network == NetworkKind.Context != (input.Input == InputKind.Context)
                ? "the context network and the context input go only with each other"
            : input.Input == InputKind.Context && input.StartS + input.Samples * input.IntervalS < 5
                ? "the context input must reach at least 5 s after P"
            : null;
    }

    public QualityNetwork Build(Preparation input) =>
        Network switch
        {
            NetworkKind.Fc => new GongDense(input.Samples),
            NetworkKind.Deeprfqc => new DeepRfqc(input.Samples, Filters, Kernel),
            NetworkKind.Context => new ContextNetwork(input.Samples, Filters, Kernel),
            _ => new GongConvolutional(
                input.Samples,
                Filters,
                Kernel,
                Network != NetworkKind.Cnn,
                Network == NetworkKind.CnnBilstmTransformer
            ),
        };
}
