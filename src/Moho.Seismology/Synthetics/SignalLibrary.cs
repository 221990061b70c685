using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>A real P wave and its coda: the vertical of a clear record, tapered.</summary>
internal sealed record RealWavelet(StationId Station, Instant EventTime, Waveform Waveform);

/// <summary>Real ground noise from before a P wave.</summary>
internal sealed record RealNoise(StationId Station, Instant EventTime, GroundMotion Motion);

/// <summary>
/// Sources and noise taken from real records.
/// Each piece names its record, so that training and test sets can be kept apart.
/// </summary>
internal sealed record SignalLibrary(IReadOnlyList<RealWavelet> Wavelets, IReadOnlyList<RealNoise> Noise)
{
    // How much of a record is of use, in seconds from P.
    public const double FromS = -200;
    public const double ToS = 110;

    /// <summary>Below this a wavelet would bring its own noise into a twin that is meant to have none.</summary>
    public const double MinWaveletSnr = 8;

    public const double MinNoiseS = 20;

    /// <summary>P may come this much before its predicted time.</summary>
    private const double LeadS = 5;

    /// <summary>A wavelet's record must run on for this long after P.</summary>
    private const double MinWaveletS = 40;

    public static SignalLibrary Empty { get; } = new([], []);

    /// <summary>What one record yields: its noise if there is enough before P, and its wavelet if clear.</summary>
    public static SignalLibrary From(StationId station, Instant eventTime, GroundMotion record)
    {
        Waveform up = record.Up;
        GroundMotion noise = record.Select(component => Detrended(component.Cut(up.StartS + 2, -LeadS)));
        bool isLongNoise = noise.Up.Length * up.IntervalS >= MinNoiseS;
        bool hasNoise = isLongNoise && noise.Components.All(component => component.Rms(FromS, 0) > 0);
        bool coversWavelet = up.StartS <= -2 * LeadS && up.EndS >= MinWaveletS;
        bool isClear = coversWavelet && SignalToNoise.Of(up) >= MinWaveletSnr;
        return new(
            Wavelets: isClear ? [new(station, eventTime, WaveletOf(up))] : [],
            Noise: hasNoise ? [new(station, eventTime, noise)] : []
        );
    }

    public static SignalLibrary Join(IReadOnlyCollection<SignalLibrary> parts) =>
        new([.. parts.SelectMany(part => part.Wavelets)], [.. parts.SelectMany(part => part.Noise)]);

    /// <summary>The pieces whose station and event time pass.</summary>
    public SignalLibrary Where(Func<StationId, Instant, bool> keep) =>
        new(
            [.. Wavelets.Where(wavelet => keep(wavelet.Station, wavelet.EventTime))],
            [.. Noise.Where(noise => keep(noise.Station, noise.EventTime))]
        );

    private static Waveform WaveletOf(Waveform vertical)
    {
        // Drift would be cut into a step by the taper; a causal filter removes it and puts nothing before P.
        float[] samples = [.. vertical.Samples.Select(sample => sample - vertical.Samples[0])];
        var highPass = Butterworth.BandPass(0.02, double.MaxValue, 1 / vertical.IntervalS, 2);
        highPass.ApplyCausal(samples);
        Waveform wavelet = (vertical with { Samples = samples }).Cut(-LeadS - 2, ToS);
        Taper.Apply(wavelet.Samples, (int)(3 / wavelet.IntervalS), wavelet.Length / 4);
        return wavelet;
    }

    private static Waveform Detrended(Waveform waveform)
    {
        double[] samples = [.. waveform.Samples.Select(sample => (double)sample)];
        return waveform with { Samples = Trend.Remove(samples) };
    }
}
