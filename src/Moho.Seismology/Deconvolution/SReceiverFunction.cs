using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>
/// P over SV, reversed in time and in sign. So, as with P, a speed that rises with depth is a positive pulse at a
/// positive time.
/// </summary>
internal static class SReceiverFunction
{
    // In true time. S may come several seconds before its predicted time.
    private const double NoiseFromS = -50;
    private const double NoiseToS = -10;
    private const double SignalFromS = -2;
    private const double SignalToS = 20;

    /// <param name="record">The vertical and the radial.</param>
    public static ReceiverFunction Compute(
        Seismogram record,
        Ray ray,
        RecordSettings records,
        DeconvolutionSettings settings
    )
    {
        Seismogram window = record.Window(records);
        FreeSurface surface = FreeSurface.Fit(window, ray.Slowness, settings.Gaussian);
        Waveform wholeSv = surface.Sv(record);
        Waveform source = surface.Sv(window).Reversed();
        Waveform response = surface.P(window).Reversed().Scaled(-1);

        ReadOnlySpan<float> noise = wholeSv.Between(wholeSv.StartS, NoiseToS);
        var (rf, fitPercent) = settings.For(source, noise, Lags.BothSides).Deconvolve(response);
        return new(rf, Transverse: null, ray, settings.Gaussian, SnrOf(wholeSv), fitPercent, Frame.Lqt)
        {
            Phase = IncidentPhase.S,
        };
    }

    /// <summary>The RMS of the signal after S over that of the noise before it.</summary>
    public static double SnrOf(Waveform sv)
    {
        double noise = Math.Max(sv.Rms(NoiseFromS, NoiseToS), double.Epsilon);
        return Math.Min(Seismogram.MaxSnr, sv.Rms(SignalFromS, SignalToS) / noise);
    }
}
