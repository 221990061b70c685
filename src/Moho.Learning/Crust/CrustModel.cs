using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

internal enum CrustNetwork
{
    /// <summary>Moho's own <see cref="StackTransformer"/>. The others are those of the paper.</summary>
    Stacks,
    Vit,
    Resnet18,
    Vgg16,
    Vgg19,
}

internal enum NetworkSize
{
    Compact,
    Full,
}

/// <param name="Denoises">Whether the image passes through the denoising network first.</param>
internal sealed record CrustArchitecture(
    CrustNetwork Network,
    NetworkSize Size = NetworkSize.Compact,
    bool Denoises = false
)
{
    public const string Section = "architecture";
}

/// <summary>A trained estimator of H and κ. libtorch loads at the first estimate, which works on the calling thread alone.</summary>
internal abstract class CrustModel(ModelFile file, ComputeDevice device) : IDisposable
{
    public const string Task = "hk";

    /// <summary>Its row in <c>crust.csv</c>.</summary>
    public const string Method = "hk-vit";

    private readonly List<nn.Module> _built = [];

    public ModelFile File => file;

    public CrustArchitecture Architecture { get; } = file.Get<CrustArchitecture>(CrustArchitecture.Section);

    public static CrustModel Of(ModelFile file, ComputeDevice device = ComputeDevice.Cpu) =>
        file.Get<CrustArchitecture>(CrustArchitecture.Section).Network == CrustNetwork.Stacks
            ? new StackModel(file, device)
            : new PublishedModel(file, device);

    public static CrustModel Shipped(ComputeDevice device = ComputeDevice.Cpu) => Of(ModelFile.Shipped(Task), device);

    /// <param name="vpErrorKmS">The standard deviation of the settings' Vp, which widens the error of H.</param>
    public abstract CrustEstimate Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, double vpErrorKmS);

    public void Dispose() => _built.ForEach(network => network.Dispose());

    protected Device Start() => TorchRuntime.Start(device, 1);

    /// <param name="prefix">Of the names of its tensors in the file.</param>
    protected Lazy<T> Restored<T>(Func<T> construct, string prefix = "")
        where T : nn.Module =>
        new(() =>
        {
            Device target = Start();
            T network = Initialisation.Build(construct, Initialiser.Torch, 0);
            Weights.Restore(
                network,
                file.Weights.Where(w => w.Key.StartsWith(prefix, StringComparison.Ordinal))
                    .ToDictionary(w => w.Key[prefix.Length..], w => w.Value),
                file.Source
            );
            network.eval();
            lock (_built)
                _built.Add(network);
            return TorchSharp.ModuleExtensionMethods.to(network, target);
        });
}
