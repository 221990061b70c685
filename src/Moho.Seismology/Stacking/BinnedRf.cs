using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>How a bin's RFs were made into one: by the denoiser, which gives a virtual RF, or by stacking.</summary>
internal enum BinKind
{
    Virtual,
    LinearStack,
    PhaseWeightedStack,
}

/// <summary>One RF that stands for a bin, in the amplitude units of ordinary RFs.</summary>
/// <param name="Rf">
/// Its ray has the bin's centre and the mean slowness of the bin's RFs, so multiples arrive when they should.
/// </param>
/// <param name="Count">Of the RFs in the bin.</param>
internal sealed record BinnedRf(BinKind Kind, ReceiverFunction Rf, int Count)
{
    public Bin Bin => new(Rf.Ray.BackAzimuthDeg, Rf.Ray.DistanceDeg);

    /// <summary>
    /// One station's bins less their mean, which leaves what varies with direction (Koireng and Bharadwaj, 2024,
    /// equation 18).
    /// </summary>
    public static List<BinnedRf> SubtractMean(IReadOnlyList<BinnedRf> bins)
    {
        Waveform? meanRadial = Mean(bins, RfComponent.Radial);
        Waveform? meanTransverse = Mean(bins, RfComponent.Transverse);
        ReceiverFunction LessMean(ReceiverFunction rf) =>
            rf with
            {
                Radial = Less(rf.Radial, meanRadial!),
                Transverse = rf.Transverse is null ? null : Less(rf.Transverse, meanTransverse!),
            };

        return [.. bins.Select(bin => bin with { Rf = LessMean(bin.Rf) })];
    }

    /// <summary>Null if no bin has the component.</summary>
    private static Waveform? Mean(IReadOnlyList<BinnedRf> bins, RfComponent component)
    {
        Waveform[] waveforms = [.. bins.Select(bin => component.Of(bin.Rf)).OfType<Waveform>()];
        return waveforms.Length > 0 ? Stack.Mean(waveforms) : null;
    }

    private static Waveform Less(Waveform waveform, Waveform mean)
    {
        float[] samples = mean.Sample(waveform.StartS, waveform.IntervalS, waveform.Length);
        TensorPrimitives.Subtract(waveform.Samples, samples, samples);
        return waveform with { Samples = samples };
    }
}
