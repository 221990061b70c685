using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

internal sealed class HarmonicDenoiser(ModelFile file, ComputeDevice device)
    : Denoiser<HarmonicNetwork>(file, device, () => new())
{
    private const int BinsAtOnce = 8;

    /// <summary>By pulse, then bin: traces on the decomposition's grid, in its units.</summary>
    public float[][][] Run(Decomposition station, IReadOnlyList<float[]> pulses)
    {
        var (network, target) = Start();
        int length = station.Grid.Length;
        using var whole = NewDisposeScope();
        Tensor context = new[] { HarmonicExample.Interleave(station.Context, 0, length) }
            .ToTensor(target)
            .view(1, length, -1);
        List<float[]>[] traces = [.. pulses.Select(_ => new List<float[]>())];
        foreach (BinParts[] bins in Enumerable.Range(0, station.Bins.Count).Select(station.At).Chunk(BinsAtOnce))
        {
            using var scope = NewDisposeScope();
            using var noGradients = no_grad();
            Tensor Of(Func<BinParts, float[]> field) => bins.Select(field).ToArray().ToTensor(target).unsqueeze(0);
            HarmonicInput input = new(
                HarmonicExample.Interleave(bins, length).to(target),
                Of(bin => bin.Noise),
                Of(bin => bin.Facts),
                context
            );
            var coherent = network.Encode(input);
            foreach (var (pulse, list) in pulses.Zip(traces))
            {
                list.AddRange(
                    network.Decode(input, coherent, new[] { pulse }.ToTensor(target)).ToFloats().Chunk(length)
                );
            }
        }

        return [.. traces.Select(list => list.ToArray())];
    }

    protected override IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    ) =>
        from station in Decomposition.Of(bins)
        from set in Run(station, [.. nuisances.Select(station.Pulse)]).Index()
        from pair in station.Bins.Zip(set.Item)
        select new VirtualTrace(
            set.Index,
            pair.First.Bin,
            station.Component,
            OnOwnAxis(station.Grid.With(pair.Second).Scaled(station.Scale), pair.First.Traces(station.Component))
        );

    /// <summary>The axis of the bin's stacks.</summary>
    private static Waveform OnOwnAxis(Waveform trace, Waveform[] rfs)
    {
        Waveform axis = Stack.Longest(rfs);
        return axis with { Samples = TimeGrid.Convert(trace, axis.StartS, axis.IntervalS, axis.Length) };
    }
}
