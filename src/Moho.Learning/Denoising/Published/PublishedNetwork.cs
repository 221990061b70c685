using Moho.Seismology.Stacking;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// The symmetric autoencoder of Koireng and Bharadwaj (2024, figure 2), for one component. The paper says only that its
/// encoders are like AlexNet, with convolution, pooling and dense layers; the sizes here are ours.
/// </summary>
internal sealed class PublishedNetwork : nn.Module
{
    public const int MaxCode = 4096;

    private const int Kernel = 5;
    private const double NegativeSlope = 0.2;

    /// <summary>The length of a trace after four layers have each halved it.</summary>
    private const int PooledSamples = NormalisedRfs.Samples / 16;

    private static readonly int[] Channels = [1, 8, 16, 32, 32];

    // These names are those of the tensors in model files.
    private readonly ModuleList<TraceConvolution> coherent;
    private readonly ModuleList<TraceConvolution> nuisance;
    private readonly ModuleList<TraceConvolution> decoder;
    private readonly Linear coherentCode;
    private readonly Linear nuisanceCode;
    private readonly Linear expand;

    private readonly double _dropout;

    public PublishedNetwork(DenoiserArchitecture architecture)
        : base(nameof(PublishedNetwork))
    {
        coherent = Convolutions(Channels);
        nuisance = Convolutions(Channels);
        decoder = Convolutions([.. Enumerable.Reverse(Channels)]);

        int features = PooledSamples * Channels[^1];
        coherentCode = nn.Linear(features, architecture.CoherentCode);
        nuisanceCode = nn.Linear(features, architecture.NuisanceCode);
        expand = nn.Linear(architecture.CoherentCode + architecture.NuisanceCode, features);
        _dropout = architecture.Dropout;
        RegisterComponents();
    }

    /// <summary>One bin's code: the mean over its RFs, which their order cannot change (equation 11).</summary>
    public Tensor Coherent(Tensor rfs) => Coherent(rfs, [rfs.shape[0]]);

    /// <summary>A code for each of several bins, whose RFs follow one another.</summary>
    public Tensor Coherent(Tensor rfs, long[] counts) =>
        stack(Encode(coherent, coherentCode, rfs).split(counts).Select(codes => codes.mean([0])));

    /// <summary>A code for each RF (equation 12).</summary>
    public Tensor Nuisance(Tensor rfs) =>
        nn.functional.dropout(Encode(nuisance, nuisanceCode, rfs), _dropout, training);

    /// <summary>Equations 13 and 14.</summary>
    public Tensor Decode(Tensor coherentCodes, Tensor nuisanceCodes)
    {
        Tensor x = expand.forward(cat([coherentCodes, nuisanceCodes], 1)).view(-1, PooledSamples, Channels[^1]);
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

    private static ModuleList<TraceConvolution> Convolutions(int[] channels) =>
        nn.ModuleList([.. channels.Zip(channels.Skip(1), (from, to) => new TraceConvolution(from, to, Kernel))]);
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
