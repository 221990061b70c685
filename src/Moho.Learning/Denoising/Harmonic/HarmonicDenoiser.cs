using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>Makes virtual RFs with the default network, which is small enough to run on the processor always.</summary>
internal sealed class HarmonicDenoiser(ModelFile file) : Denoiser(file)
{
    public TrainedHarmonicNetwork Network { get; } = new(file);

    public override void Dispose() { }

    protected override IEnumerable<VirtualTrace> Traces(
        IReadOnlyList<BinGather> bins,
        IReadOnlyList<ReceiverFunction> nuisances
    )
    {
        foreach (Decomposition station in Decomposition.Of(bins))
        {
            float[][][] sets = Network.Run(station, [.. nuisances.Select(station.Pulse)]);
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
