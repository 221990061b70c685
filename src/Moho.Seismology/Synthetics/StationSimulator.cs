using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Makes a station's records. Each depends only on the seed, the station's name and the earthquake. So they may be
/// made in any order and on any thread, and stations with one seed see the same source for the same earthquake.
/// </summary>
internal sealed class StationSimulator
{
    /// <summary>A magnitude 6 gives about this many counts on a broadband station.</summary>
    private const double CountsAtMagnitude6 = 3000;

    /// <summary>Amplitude grows by this factor with each unit of magnitude.</summary>
    private const double GrowthPerMagnitude = 4;

    /// <summary>Spare time in which reverberations die away before they wrap around to the record's start.</summary>
    private const double PaddingS = 30;

    private const long NanosecondsPerMillisecond = 1_000_000;

    private static readonly TravelTimes Iasp91 = new(StandardModels.Iasp91);

    private readonly RecordingConditions _conditions;

    /// <summary>The same for all stations of one seed.</summary>
    private readonly SeededRandom _sources;

    /// <summary>This station's own.</summary>
    private readonly SeededRandom _site;
    private readonly GeneratedNoise _generatedNoise;

    /// <summary>Empty at a station whose noise is generated.</summary>
    private readonly RealNoise[] _realNoise;
    private readonly double _medianSnr;
    private readonly double _scattering;
    private readonly FieldFault _lastingFault;

    public StationSimulator(
        StationId station,
        Position position,
        LayeredModel model,
        RecordingConditions conditions,
        SeededRandom random
    )
    {
        Station = station;
        Position = position;
        Model = model;
        _conditions = conditions;
        _sources = random.Split("sources");
        _site = random.Split(station.ToString());
        _generatedNoise = GeneratedNoise.Draw(_site);
        _medianSnr = _site.LogNormal(conditions.MedianSnr, conditions.StationSpread);
        _scattering = _site.LogNormal(conditions.Scattering, conditions.StationSpread);
        _lastingFault = DrawFault(conditions.StationFaultChance, FieldFaults.Lasting, _site.Split("installation"));
        _realNoise = DrawRealNoise(conditions, _site);
    }

    public StationId Station { get; }
    public Position Position { get; }
    public LayeredModel Model { get; }

    private bool IsOfS => _conditions.Phase == IncidentPhase.S;
    private bool NoiseHoldsPCoda => IsOfS && _realNoise.Length > 0;
    private double IntervalS => 1 / _conditions.SampleRateHz;
    private int SamplesBeforeP => (int)Math.Round(_conditions.BeforeS / IntervalS);
    private int SampleCount => SamplesBeforeP + (int)Math.Round(_conditions.AfterS / IntervalS) + 1;

    /// <summary>Null where the direct wave does not reach the station.</summary>
    public SimulatedRecord? Record(Earthquake earthquake)
    {
        double distanceDeg = Position.DistanceDegTo(earthquake.Epicentre);
        if (Iasp91.Incident(_conditions.Phase, earthquake.DepthKm, distanceDeg) is not { } arrival)
            return null;
        Ray ray = new(distanceDeg, Position.AzimuthDegTo(earthquake.Epicentre), arrival.Slowness);
        FrequencyAxis axis = TransformAxis();
        SeededRandom random = _site.Split(earthquake.Origin.UnixNanoseconds);
        if (Respond(ray, axis, earthquake) is not { } response)
            return null;
        response = _conditions.WeakMultiples?.Apply(response, axis) ?? response;

        double magnitude = earthquake.Magnitude ?? 6;
        Waveform wavelet = Wavelet(earthquake, magnitude);
        var (twin, noisy) = Signal(wavelet, response, ray, axis, random);

        double relativeSize = Math.Pow(GrowthPerMagnitude, magnitude - 6);
        double snr = random.LogNormal(_medianSnr * relativeSize, _conditions.RecordSpread);
        if (double.IsFinite(snr) && NoiseHoldsPCoda)
            (noisy, snr) = WithNoiseFromBeforeS(noisy, ray, random.Split("noise"));
        else if (double.IsFinite(snr))
            noisy = SignalToNoise.Mix(noisy, Noise(twin.Up, random.Split("noise")), snr);
        if (IsOfS && !NoiseHoldsPCoda && _conditions.PCoda > 0)
            noisy = WithPCoda(noisy, wavelet, ray, axis, random.Split("P coda"));
        if (_conditions.Geophone is { } geophone)
        {
            twin = geophone.Record(twin);
            noisy = geophone.Record(noisy);
            GroundMotion selfNoise = Geophone.SelfNoise(twin.Up, random.Split("self-noise"));
            double level = SignalToNoise.SignalRms(twin.Up) / (geophone.SignalOverSelfNoise * relativeSize);
            noisy = noisy.Plus(selfNoise, level);
        }

        FieldFault fault = DrawFault(_conditions.FaultChance, _conditions.Faults, random);
        if (_lastingFault != FieldFault.None)
            noisy = FieldFaults.Apply(_lastingFault, noisy, _site.Split("lasting fault"));
        noisy = FieldFaults.Apply(fault, noisy, random.Split("fault"));

        double gain = CountsAtMagnitude6 * relativeSize / SignalToNoise.SignalRms(twin.Up);
        GroundMotion InCounts(GroundMotion motion) => motion.Select(component => component.Scaled(gain));
        Instant p = earthquake.Origin.AddSeconds(arrival.TimeS).RoundedTo(NanosecondsPerMillisecond);
        FieldFault reported = fault == FieldFault.None ? _lastingFault : fault;
        return new(Station, earthquake, ray, p, InCounts(noisy), InCounts(twin), snr, reported);
    }

    private static FieldFault DrawFault(double chance, IReadOnlyList<FieldFault> faults, SeededRandom random) =>
        random.Chance(chance) ? random.Pick(faults) : FieldFault.None;

    /// <summary>All of a station's noise comes from one real station, as a site's would.</summary>
    private static RealNoise[] DrawRealNoise(RecordingConditions conditions, SeededRandom random)
    {
        IReadOnlyList<RealNoise> all = conditions.SignalLibrary.Noise;
        if (all.Count == 0 || !random.Chance(conditions.RealSignalChance))
            return [];
        StationId donor = random.Pick(all).Station;
        return [.. all.Where(noise => noise.Station == donor)];
    }

    /// <summary>A source sends as much SH as SV, on average.</summary>
    private Response? Respond(Ray ray, FrequencyAxis axis, Earthquake earthquake)
    {
        if (!IsOfS)
            return Response.Of(Model, ray, axis);
        double shAmplitude = _sources.Split("mechanism").Split(earthquake.Origin.UnixNanoseconds).Normal();
        return Reflectivity.Respond(Model, ray, axis, shAmplitude);
    }

    /// <summary>Long enough for the record and for the longest wavelet, with padding.</summary>
    private FrequencyAxis TransformAxis()
    {
        int waveletEnd = SamplesBeforeP + (int)(SignalLibrary.ToS / IntervalS);
        int padding = (int)(PaddingS / IntervalS);
        return new(Fourier.LengthFor(Math.Max(SampleCount, waveletEnd) + padding), IntervalS);
    }

    private Waveform Wavelet(Earthquake earthquake, double magnitude)
    {
        SeededRandom random = _sources.Split(earthquake.Origin.UnixNanoseconds);
        IReadOnlyList<RealWavelet> real = _conditions.SignalLibrary.Wavelets;
        if (real.Count == 0 || !random.Chance(_conditions.RealSignalChance))
            return GeneratedSource.Draw(magnitude, earthquake.DepthKm, IntervalS, random, _conditions.Phase);

        Waveform wavelet = RecordedNoise.AtInterval(random.Pick(real).Waveform, IntervalS);
        return wavelet.Scaled(random.Sign());
    }

    /// <summary>The wavelet through the layers, a little off its predicted time. The response is overwritten.</summary>
    private (GroundMotion Twin, GroundMotion WithScattering) Signal(
        Waveform wavelet,
        Response response,
        Ray ray,
        FrequencyAxis axis,
        SeededRandom random
    )
    {
        Complex[] source = Fourier.Forward(wavelet.Samples, axis.Length);
        int residual = (int)Math.Round(random.Normal(0, _conditions.ResidualS) / IntervalS);
        int first = wavelet.IndexOf(0) - SamplesBeforeP - residual;
        Waveform Convolve(Complex[] spectrum)
        {
            for (int k = 0; k < spectrum.Length; k++)
                spectrum[k] *= source[k];
            return new(Fourier.Inverse(spectrum, first, SampleCount), -SamplesBeforeP * IntervalS, IntervalS);
        }

        // The scattered waves are made from the response, so they come before it is overwritten.
        Complex[] direct = IsOfS ? response.Along(Direction.Radial(ray.BackAzimuthDeg)) : response.Up;
        Response? scattered = _scattering > 0 ? Scattered(direct, axis, random.Split("scattering")) : null;
        GroundMotion twin = GroundMotion.Of(i => Convolve(response[i]));
        if (scattered is null)
            return (twin, twin);
        GroundMotion coda = GroundMotion.Of(i => Convolve(scattered[i]));
        return (twin, twin.Plus(coda, 1));
    }

    private GroundMotion Noise(Waveform like, SeededRandom random) =>
        _realNoise.Length > 0
            ? RecordedNoise.Sample(random.Pick(_realNoise).Motion, like, random)
            : _generatedNoise.Sample(like, random);

    /// <summary>
    /// Such noise is mostly the coda of P, which grows with the earthquake and comes from its side. So it keeps the size
    /// that it had beside its own S wave, and its direction to the ray.
    /// </summary>
    private (GroundMotion Noisy, double Snr) WithNoiseFromBeforeS(GroundMotion record, Ray ray, SeededRandom random)
    {
        RealNoise real = random.Pick(_conditions.SignalLibrary.Noise);
        GroundMotion noise = RecordedNoise.Sample(real.Motion, record.Up, random, turnDeg: -(ray.BackAzimuthDeg + 180));
        return (SignalToNoise.Mix(record, noise, real.Snr), real.Snr);
    }

    /// <summary>
    /// P waves that the mantle and the surface have scattered. They come up through the same layers, from about the
    /// earthquake's side and with the source's spectrum, all through the record.
    /// </summary>
    private GroundMotion WithPCoda(
        GroundMotion record,
        Waveform wavelet,
        Ray ray,
        FrequencyAxis axis,
        SeededRandom random
    )
    {
        Ray scattered = new(ray.DistanceDeg, random.Normal(ray.BackAzimuthDeg, 20), new(random.Uniform(0.06, 0.1)));
        if (Response.Of(Model, scattered, axis) is not { } response)
            return record;

        // P has lost less of its short periods than S.
        Complex[] arrivals = Fourier.Forward(wavelet.Samples, axis.Length);
        double tStarGainS = random.Uniform(0, 2.5);
        for (int k = 0; k < arrivals.Length; k++)
            arrivals[k] *= RandomSignal.Phasor(random) * Math.Exp(Math.PI * Math.Min(axis.Hz(k), 0.5) * tStarGainS);

        Waveform Component(int index) =>
            record.Up with
            {
                Samples = Fourier.Inverse([.. response[index].Zip(arrivals, Complex.Multiply)], 0, SampleCount),
            };

        double size = random.LogNormal(_conditions.PCoda, _conditions.RecordSpread);
        return SignalToNoise.Mix(record, GroundMotion.Of(Component), 1 / size);
    }

    /// <summary>
    /// Random arrivals after the direct wave, which pass through the same layers.
    /// They are mostly shear waves, and so weaker on the vertical.
    /// </summary>
    private Response Scattered(Complex[] direct, FrequencyAxis axis, SeededRandom random)
    {
        double amplitude = random.LogNormal(_scattering, 0.3);
        double decayS = random.Uniform(15, 50);
        Complex[] Component(double share)
        {
            float[] arrivals = new float[(int)(_conditions.AfterS / axis.IntervalS)];
            double energy = Math.Pow(share * amplitude, 2);
            RandomSignal.AddCoda(arrivals, first: 0, axis.IntervalS, energy, decayS, random);
            Taper.Apply(arrivals, 0, arrivals.Length / 2);
            Complex[] spectrum = Fourier.Forward(arrivals, axis.Length);
            for (int k = 0; k < spectrum.Length; k++)
                spectrum[k] *= direct[k];
            return spectrum;
        }

        return new(Up: Component(0.5), North: Component(1), East: Component(1));
    }
}
