using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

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
            Tensor codes = network.Nuisance(
                nuisances
                    .Select(rf => station.Row(rf, component) ?? new float[NormalisedRfs.Samples])
                    .ToArray()
                    .ToTensor(target)
            );
            foreach (BinGather bin in bins)
            {
                using var scope = NewDisposeScope();
                if (station.Rows(bin, component) is not [_, ..] rows)
                    continue;
                float[] decoded = network
                    .Decode(network.Coherent(rows.ToTensor(target)).expand(nuisances.Count, -1), codes)
                    .ToFloats();
                traces.AddRange(
                    decoded
                        .Chunk(NormalisedRfs.Samples)
                        .Select((row, n) => new VirtualTrace(n, bin.Bin, component, station.Restore(row, bin)))
                );
            }
        }

        return traces;
    }
}
