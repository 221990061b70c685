using Moho.Learning.Crust.Published;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust;

/// <param name="Evidence">Null for a network that gives no distribution.</param>
internal sealed record NetworkEstimate(CrustEstimate Estimate, CrustEvidence? Evidence);

/// <summary>
/// A trained estimator of H and κ. libtorch loads at the first estimate, which works on the calling thread alone.
/// </summary>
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

    /// <summary>The estimate, with what else is known of the station and for use by its neighbours.</summary>
    public virtual NetworkEstimate Assess(
        IReadOnlyList<ReceiverFunction> rfs,
        HkSettings settings,
        double vpErrorKmS,
        ElevationPrior? elevation
    ) => new(Estimate(rfs, settings, vpErrorKmS), Evidence: null);

    public void Dispose() => _built.ForEach(network => network.Dispose());

    protected Device StartTorch() => TorchRuntime.Start(device, threads: 1);

    /// <summary>A network that is built, and given the file's weights, when it is first used.</summary>
    /// <param name="prefix">Of the names of its tensors in the file.</param>
    protected Lazy<T> Restored<T>(Func<T> construct, string prefix = "")
        where T : nn.Module => new(() => Restore(construct, prefix));

    private T Restore<T>(Func<T> construct, string prefix)
        where T : nn.Module
    {
        Device target = StartTorch();
        T network = Initialisation.Build(construct, Initialiser.Torch, seed: 0);
        Dictionary<string, StoredTensor> weights = file
            .Weights.Where(weight => weight.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(weight => weight.Key[prefix.Length..], weight => weight.Value);
        Weights.Restore(network, weights, file.Source);
        network.eval();
        lock (_built)
            _built.Add(network);
        return TorchSharp.ModuleExtensionMethods.to(network, target);
    }
}
