using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>Makes virtual RFs with the default network.</summary>
internal sealed class HarmonicDenoiser(ModelFile file, ComputeDevice device)
    : Denoiser<HarmonicNetwork>(file, device, () => new())
{
    private const int BinsAtOnce = 8;

    /// <summary>By pulse, then bin: traces on the decomposition's grid, in its units.</summary>
    public float[][][] Run(Decomposition station, IReadOnlyList<float[]> pulses)
    {
        var (network, target) = Start();
        using var whole = NewDisposeScope();
        Tensor context = HarmonicInput.ContextOf(station, target);
        List<float[]>[] traces = [.. pulses.Select(_ => new List<float[]>())];
        foreach (BinParts[] bins in Enumerable.Range(0, station.Bins.Count).Select(station.At).Chunk(BinsAtOnce))
        {
            using var scope = NewDisposeScope();
            using var noGradients = no_grad();
            var input = HarmonicInput.Of(bins, context, target);
            HarmonicCode coherent = network.Encode(input);
            for (int i = 0; i < pulses.Count; i++)
            {
                Tensor decoded = network.Decode(input, coherent, new[] { pulses[i] }.ToTensor(target));
                traces[i].AddRange(decoded.ToFloats().Chunk(station.Grid.Length));
            }
        }

        return [.. traces.Select(list => list.ToArray())];
    }

    protected override IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    )
    {
        foreach (Decomposition station in Decomposition.Of(bins))
        {
            float[][][] sets = Run(station, [.. nuisances.Select(station.Pulse)]);
            for (int nuisance = 0; nuisance < sets.Length; nuisance++)
            {
                foreach (var (bin, samples) in station.Bins.Zip(sets[nuisance]))
                {
                    Waveform onGrid = station.Grid.With(samples).Scaled(station.Scale);
                    Waveform trace = OnOwnAxis(onGrid, bin.Traces(station.Component));
                    yield return new(nuisance, bin.Bin, station.Component, trace);
                }
            }
        }
    }

    /// <summary>On the time axis that the stacks of these RFs have.</summary>
    private static Waveform OnOwnAxis(Waveform trace, Waveform[] rfs)
    {
        Waveform axis = Stack.Longest(rfs);
        return axis with { Samples = TimeGrid.Convert(trace, axis.StartS, axis.IntervalS, axis.Length) };
    }
}
