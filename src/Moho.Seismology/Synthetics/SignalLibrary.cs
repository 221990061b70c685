using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>A real wave and its coda, tapered: the vertical of a clear P record, or the radial of an S one.</summary>
internal sealed record RealWavelet(StationId Station, Instant EventTime, Waveform Waveform);

/// <summary>Real noise from before the onset. That before S is turned so that its north is the radial.</summary>
internal sealed record RealNoise(StationId Station, Instant EventTime, GroundMotion Motion)
{
    /// <summary>Of the record that it comes from, on the vertical.</summary>
    public double Snr { get; init; }
}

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

    /// <summary>The strong conversions come less than this before S, and are no noise.</summary>
    private const double ConversionsS = 25;

    /// <summary>S may come this much earlier than P would.</summary>
    private const double EarlierOfS = 3;

    /// <summary>A wavelet's record must run on for this long after P.</summary>
    private const double MinWaveletS = 40;

    public static SignalLibrary Empty { get; } = new([], []);

    /// <summary>What one record yields: its noise if there is enough before P, and its wavelet if clear.</summary>
    public static SignalLibrary From(StationId station, Instant eventTime, GroundMotion record) =>
        From(station, eventTime, record, record.Up, noiseToS: -LeadS);

    /// <summary>The same of a record around S.</summary>
    public static SignalLibrary AroundS(StationId station, Instant eventTime, GroundMotion record, Ray ray)
    {
        GroundMotion turned = record.Turned(ray.BackAzimuthDeg + 180);
        Waveform radial = turned.North with { StartS = turned.North.StartS + EarlierOfS };
        return From(station, eventTime, turned, radial, noiseToS: -ConversionsS);
    }

    private static SignalLibrary From(
        StationId station,
        Instant eventTime,
        GroundMotion record,
        Waveform wave,
        double noiseToS
    )
    {
        GroundMotion noise = record.Select(component => Detrended(component.Cut(component.StartS + 2, noiseToS)));
        bool isLongNoise = noise.Up.Length * wave.IntervalS >= MinNoiseS;
        bool hasNoise = isLongNoise && noise.Components.All(component => component.Rms(FromS, 0) > 0);
        bool coversWavelet = wave.StartS <= -2 * LeadS && wave.EndS >= MinWaveletS;
        bool isClear = coversWavelet && SignalToNoise.Of(wave) >= MinWaveletSnr;
        return new(
            Wavelets: isClear ? [new(station, eventTime, WaveletOf(wave))] : [],
            Noise: hasNoise ? [new(station, eventTime, noise) { Snr = SignalToNoise.Of(record.Up, noise.Up) }] : []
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
