using Moho.Seismology.Stacking;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// The symmetric autoencoder of Koireng and Bharadwaj (2024, figure 2), for one component. The paper says only that its encoders are like AlexNet,
/// with convolution, pooling and dense layers; the sizes here are ours.
/// </summary>
internal sealed class PublishedNetwork : nn.Module
{
    public const int MaxCode = 4096;

    private const int Steps = NormalisedRfs.Samples / 16;

    private static readonly int[] Channels = [1, 8, 16, 32, 32];

    private readonly ModuleList<TraceConvolution> coherent,
        nuisance,
        decoder;
    private readonly Linear coherentCode,
        nuisanceCode,
        expand;
    private readonly double _dropout;

    public PublishedNetwork(DenoiserArchitecture architecture)
        : base(nameof(PublishedNetwork))
    {
        static ModuleList<TraceConvolution> Layers(IEnumerable<int> channels) =>
            nn.ModuleList([.. channels.Zip(channels.Skip(1), (from, to) => new TraceConvolution(from, to, 5))]);
        (coherent, nuisance, decoder) = (Layers(Channels), Layers(Channels), Layers(Enumerable.Reverse(Channels)));
        int features = Steps * Channels[^1];
        (coherentCode, nuisanceCode) = (
            nn.Linear(features, architecture.CoherentCode),
            nn.Linear(features, architecture.NuisanceCode)
        );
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
    public Tensor Decode(Tensor coherentCodes, Tensor nuisanceCodes) =>
        decoder
            .Aggregate(
                expand.forward(cat([coherentCodes, nuisanceCodes], 1)).view(-1, Steps, Channels[^1]),
                (x, layer) =>
                    layer.forward(nn.functional.leaky_relu(x, 0.2).unsqueeze(2).expand(-1, -1, 2, -1).flatten(1, 2))
            )
            .squeeze(2);

    private static Tensor Encode(ModuleList<TraceConvolution> layers, Linear code, Tensor rfs) =>
        code.forward(
            layers
                .Aggregate(rfs.unsqueeze(2), (x, layer) =>
                    nn.functional.leaky_relu(TraceConvolution.Halve(layer.forward(x)), 0.2)
                )
                .flatten(1)
        );
}

/// <summary>The radial's network and the transverse's, which share nothing.</summary>
internal sealed class PublishedPair : nn.Module
{
    private readonly PublishedNetwork radial,
        transverse;

    public PublishedPair(DenoiserArchitecture architecture)
        : base(nameof(PublishedPair))
    {
        (radial, transverse) = (new(architecture), new(architecture));
        RegisterComponents();
    }

    public PublishedNetwork this[RfComponent component] => component == RfComponent.Radial ? radial : transverse;
}
