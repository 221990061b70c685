using Moho.Seismology.Stacking;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// The symmetric autoencoder of Koireng and Bharadwaj (2024, figure 2), for one component. The paper says only that its
/// encoders are like AlexNet, with convolution, pooling and dense layers; the sizes are in
/// <see cref="PublishedDesign"/>.
/// </summary>
internal sealed class PublishedNetwork : nn.Module
{
    public const int MaxCode = 4096;

    private const double NegativeSlope = 0.2;

    // These names are those of the tensors in model files.
    private readonly ModuleList<TraceConvolution> coherent;
    private readonly ModuleList<TraceConvolution> nuisance;
    private readonly ModuleList<TraceConvolution> decoder;
    private readonly Linear coherentCode;
    private readonly Linear nuisanceCode;
    private readonly Linear expand;

    private readonly int _pooledSamples;
    private readonly double _dropout;

    public PublishedNetwork(DenoiserArchitecture architecture)
        : base(nameof(PublishedNetwork))
    {
        var design = PublishedDesign.Of(architecture);
        coherent = Convolutions(design.Channels, design.Kernel);
        nuisance = Convolutions(design.Channels, design.Kernel);
        decoder = Convolutions([.. Enumerable.Reverse(design.Channels)], design.Kernel);

        // Each layer of an encoder halves the trace.
        _pooledSamples = NormalisedRfs.SamplesAt(design.IntervalS) / (1 << coherent.Count);
        int features = _pooledSamples * design.Channels[^1];
        coherentCode = nn.Linear(features, architecture.CoherentCode);
        nuisanceCode = nn.Linear(features, architecture.NuisanceCode);
        expand = nn.Linear(architecture.CoherentCode + architecture.NuisanceCode, features);
        _dropout = architecture.Dropout;
        RegisterComponents();
    }

    /// <summary>What each RF adds to its bin's coherent code: the paper's CEnc.</summary>
    public Tensor CoherentOfEach(Tensor rfs) => Encode(coherent, coherentCode, rfs);

    /// <summary>Each bin's code: the mean over its RFs, which their order cannot change (equation 11).</summary>
    /// <param name="counts">Of the RFs in each bin. The bins follow one another.</param>
    public Tensor Coherent(Tensor rfs, long[] counts) =>
        stack(CoherentOfEach(rfs).split(counts).Select(codes => codes.mean([0])));

    /// <summary>A code for each RF (equation 12).</summary>
    public Tensor Nuisance(Tensor rfs) =>
        nn.functional.dropout(Encode(nuisance, nuisanceCode, rfs), _dropout, training);

    /// <summary>Equations 13 and 14.</summary>
    public Tensor Decode(Tensor coherentCodes, Tensor nuisanceCodes)
    {
        Tensor x = expand
            .forward(cat([coherentCodes, nuisanceCodes], 1))
            .view(coherentCodes.shape[0], _pooledSamples, -1);
        foreach (TraceConvolution layer in decoder)
            x = layer.forward(RepeatSamples(nn.functional.leaky_relu(x, NegativeSlope)));
        return x.squeeze(2);
    }

    private static Tensor Encode(ModuleList<TraceConvolution> layers, Linear code, Tensor rfs)
    {
        Tensor x = rfs.unsqueeze(2);
        foreach (TraceConvolution layer in layers)
            x = nn.functional.leaky_relu(TraceConvolution.Halve(layer.forward(x)), NegativeSlope);
        return code.forward(x.flatten(1));
    }

    /// <summary>Doubles the length in time.</summary>
    private static Tensor RepeatSamples(Tensor traces) => traces.unsqueeze(2).expand(-1, -1, 2, -1).flatten(1, 2);

    private static ModuleList<TraceConvolution> Convolutions(int[] channels, int kernel) =>
        nn.ModuleList([.. channels.Zip(channels.Skip(1), (from, to) => new TraceConvolution(from, to, kernel))]);
}

/// <summary>The radial's network and the transverse's, which share nothing.</summary>
internal sealed class PublishedPair : nn.Module
{
    private readonly PublishedNetwork radial;
    private readonly PublishedNetwork transverse;

    public PublishedPair(DenoiserArchitecture architecture)
        : base(nameof(PublishedPair))
    {
        radial = new(architecture);
        transverse = new(architecture);
        RegisterComponents();
    }

    public PublishedNetwork this[RfComponent component] => component == RfComponent.Radial ? radial : transverse;
}
