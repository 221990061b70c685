using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

internal enum BinKind
{
    Virtual,
    LinearStack,
    PhaseWeightedStack,
}

internal enum RfComponent
{
    Radial,
    Transverse,
}

internal static class RfComponents
{
    public static Waveform? Of(this RfComponent component, ReceiverFunction rf) =>
        component == RfComponent.Radial ? rf.Radial : rf.Transverse;
}

/// <summary>One RF that stands for a bin, in the amplitude units of ordinary RFs.</summary>
/// <param name="Rf">Its ray has the bin's centre and the mean slowness of the bin's RFs, so multiples arrive when they should.</param>
/// <param name="Count">Of the RFs in the bin.</param>
internal sealed record BinnedRf(BinKind Kind, ReceiverFunction Rf, int Count)
{
    public Bin Bin => new(Rf.Ray.BackAzimuthDeg, Rf.Ray.DistanceDeg);

    /// <summary>One station's bins less their mean, which leaves what varies with direction (Koireng and Bharadwaj, 2024, equation 18).</summary>
    public static List<BinnedRf> SubtractMean(IReadOnlyList<BinnedRf> bins)
    {
        Waveform? radial = Mean([.. bins.Select(bin => bin.Rf.Radial)]),
            transverse = Mean([.. bins.Select(bin => bin.Rf.Transverse).OfType<Waveform>()]);
        return
        [
            .. bins.Select(bin =>
                bin with
                {
                    Rf = bin.Rf with
                    {
                        Radial = Less(bin.Rf.Radial, radial!),
                        Transverse = bin.Rf.Transverse is { } own ? Less(own, transverse!) : null,
                    },
                }
            ),
        ];
    }

    private static Waveform? Mean(Waveform[] waveforms) => waveforms.Length > 0 ? Stack.Mean(waveforms) : null;

    private static Waveform Less(Waveform waveform, Waveform mean)
    {
        float[] samples = mean.Sample(waveform.StartS, waveform.IntervalS, waveform.Length);
        TensorPrimitives.Subtract(waveform.Samples, samples, samples);
        return waveform with { Samples = samples };
    }
}
