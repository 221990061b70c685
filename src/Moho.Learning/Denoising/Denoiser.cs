using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Denoising.Published;
using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising;

/// <summary>One component of one virtual RF.</summary>
/// <param name="Nuisance">Which of the nuisance RFs it was made with.</param>
internal readonly record struct VirtualTrace(int Nuisance, Bin Bin, RfComponent Component, Waveform Trace);

/// <summary>A trained symmetric autoencoder. It works on the calling thread alone, so stations can run side by side.</summary>
internal abstract class Denoiser(ModelFile file) : IDisposable
{
    public const string Task = "denoise";

    private const string ArchitectureSection = "architecture";

    public ModelFile File => file;

    public static ModelFile Shipped() => ModelFile.Shipped(Task);

    public static Denoiser Of(ModelFile file, ComputeDevice device)
    {
        var architecture = file.Get<DenoiserArchitecture>(ArchitectureSection);
        if (architecture.Network == DenoisingNetwork.Harmonic)
            return new HarmonicDenoiser(file);

        static bool IsPossible(int codeLength) => codeLength is >= 1 and <= PublishedNetwork.MaxCode;
        if (!IsPossible(architecture.CoherentCode) || !IsPossible(architecture.NuisanceCode))
            throw SafeTensors.Damaged(file.Source, "the lengths of its codes are impossible");
        if (!PublishedDesign.Of(architecture).IsPossible())
            throw SafeTensors.Damaged(file.Source, "its layers are impossible");
        return new PublishedDenoiser(file, architecture, device);
    }

    public static ModelFile Describe(
        DenoiserArchitecture architecture,
        IReadOnlyDictionary<string, StoredTensor> weights
    ) => new ModelFile(Task, weights).With(ArchitectureSection, architecture);

    /// <summary>
    /// For each nuisance RF, the virtual RFs of one station's bins (Koireng and Bharadwaj, 2024, equation 17).
    /// </summary>
    public List<BinnedRf>[] Virtual(IReadOnlyList<BinGather> bins, IReadOnlyList<ReceiverFunction> nuisances)
    {
        var traces = Traces(bins, nuisances)
            .ToDictionary(trace => (trace.Nuisance, trace.Bin, trace.Component), trace => trace.Trace);
        BinnedRf VirtualRf(BinGather bin, int nuisance)
        {
            Waveform radial = traces[(nuisance, bin.Bin, RfComponent.Radial)];
            Waveform? transverse = traces.GetValueOrDefault((nuisance, bin.Bin, RfComponent.Transverse));
            return bin.As(BinKind.Virtual, radial, transverse);
        }

        var sets = new List<BinnedRf>[nuisances.Count];
        for (int nuisance = 0; nuisance < sets.Length; nuisance++)
            sets[nuisance] = [.. bins.Select(bin => VirtualRf(bin, nuisance))];
        return sets;
    }

    /// <summary>With the best nuisance RF.</summary>
    public List<BinnedRf> Virtual(IReadOnlyList<BinGather> bins) => Virtual(bins, [NuisanceChoice.Best(bins)[0]])[0];

    public abstract void Dispose();

    protected abstract IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    );
}
