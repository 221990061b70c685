using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>Makes virtual RFs with the published network: each bin's coherent code, and one nuisance code.</summary>
internal sealed class PublishedDenoiser(ModelFile file, DenoiserArchitecture architecture, ComputeDevice device)
    : Denoiser<PublishedPair>(file, device, () => new(architecture))
{
    /// <summary>A survey of radials alone leaves the transverse network untrained.</summary>
    private readonly RfComponent[] _trained = file.Get<RfComponent[]>(PublishedTraining.ComponentsSection);

    protected override IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    )
    {
        var (pair, target) = Start();
        NormalisedRfs station = new(bins);
        List<VirtualTrace> traces = [];
        using var noGradients = no_grad();
        foreach (RfComponent component in _trained)
        {
            using var outer = NewDisposeScope();
            PublishedNetwork network = pair[component];
            float[] Row(ReceiverFunction rf) => station.Row(rf, component) ?? new float[NormalisedRfs.Samples];
            Tensor nuisanceCodes = network.Nuisance(nuisances.Select(Row).ToArray().ToTensor(target));
            foreach (BinGather bin in bins)
            {
                float[][] rows = station.Rows(bin, component);
                if (rows.Length == 0)
                    continue;
                using var scope = NewDisposeScope();
                Tensor coherentCodes = network.Coherent(rows.ToTensor(target)).expand(nuisances.Count, -1);
                float[] decoded = network.Decode(coherentCodes, nuisanceCodes).ToFloats();
                foreach (var (nuisance, row) in decoded.Chunk(NormalisedRfs.Samples).Index())
                    traces.Add(new(nuisance, bin.Bin, component, station.Restore(row, bin)));
            }
        }

        return traces;
    }
}
