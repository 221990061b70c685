using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Makes a station's records. Each depends only on the seed, the station's name and the earthquake, so they may be made in any order
/// and on any thread, and stations with one seed see the same source for the same earthquake.
/// </summary>
internal sealed class StationSimulator
{
    /// <summary>A magnitude 6 gives about this many counts on a broadband station.</summary>
    private const double CountsAtMagnitude6 = 3000;

    private static readonly TravelTimes Iasp91 = new(StandardModels.Iasp91);

    private readonly RecordingConditions _conditions;
    private readonly SeededRandom _sources,
        _site;
    private readonly GeneratedNoise _generatedNoise;
    private readonly RealNoise[] _harvestedNoise = [];
    private readonly double _medianSnr,
        _scattering;
    private readonly FieldFault _lastingFault;

    public StationSimulator(
        StationId station,
        Position position,
        LayeredModel model,
        RecordingConditions conditions,
        SeededRandom random
    )
    {
        (Station, Position, Model, _conditions) = (station, position, model, conditions);
        (_sources, _site) = (random.Split("sources"), random.Split(station.ToString()));
        _generatedNoise = GeneratedNoise.Draw(_site);
        _medianSnr = _site.LogNormal(conditions.MedianSnr, conditions.StationSpread);
        _scattering = _site.LogNormal(conditions.Scattering, conditions.StationSpread);
        SeededRandom installation = _site.Split("installation");
        _lastingFault = installation.Chance(conditions.StationFaultChance)
            ? installation.Pick(FieldFaults.Lasting)
            : FieldFault.None;
        if (conditions.SignalLibrary.Noise.Count > 0 && _site.Chance(conditions.RealSignalChance))
        {
            // All of a station's noise comes from one real station, as a site's would.
            StationId donor = _site.Pick(conditions.SignalLibrary.Noise).Station;
            _harvestedNoise = [.. conditions.SignalLibrary.Noise.Where(noise => noise.Station == donor)];
        }
    }

    public StationId Station { get; }
    public Position Position { get; }
    public LayeredModel Model { get; }

    /// <summary>Null where no direct P reaches the station.</summary>
    public SimulatedRecord? Record(Earthquake earthquake)
    {
        double distanceDeg = Position.DistanceDegTo(earthquake.Epicentre),
            magnitude = earthquake.Magnitude ?? 6,
            intervalS = 1 / _conditions.SampleRateHz;
        if (Iasp91.FirstP(earthquake.DepthKm, distanceDeg) is not { } arrival)
            return null;
        Ray ray = new(distanceDeg, Position.AzimuthDegTo(earthquake.Epicentre), arrival.Slowness);

        // The transform is long enough that reverberations have died away before they wrap around to the record's start.
        int before = (int)Math.Round(_conditions.BeforeS / intervalS),
            count = before + (int)Math.Round(_conditions.AfterS / intervalS) + 1;
        FrequencyAxis axis = new(
            Fourier.LengthFor(Math.Max(count, before + (int)(SignalLibrary.ToS / intervalS)) + (int)(30 / intervalS)),
            intervalS
        );
        if (Response.Of(Model, ray, axis) is not { } response)
            return null;

        SeededRandom random = _site.Split(earthquake.Origin.UnixNanoseconds);
        Waveform wavelet = Wavelet(earthquake, magnitude, intervalS);
        Complex[] source = Fourier.Forward(wavelet.Samples, axis.Length);
        int first = wavelet.IndexOf(0) - before - (int)Math.Round(random.Normal(0, _conditions.ResidualS) / intervalS);
        GroundMotion Convolve(Response spectra) =>
            GroundMotion.Of(i =>
            {
                Complex[] product = spectra[i];
                for (int k = 0; k < product.Length; k++)
                    product[k] *= source[k];
                return new(Fourier.Inverse(product, first, count), -before * intervalS, intervalS);
            });

        Response? scattered = _scattering > 0 ? Scattered(response, axis, random.Split("scattering")) : null;
        GroundMotion twin = Convolve(response),
            noisy = scattered is null ? twin : twin.Plus(Convolve(scattered), 1);
        double size = Math.Pow(4, magnitude - 6),
            snr = random.LogNormal(_medianSnr * size, _conditions.RecordSpread);
        if (double.IsFinite(snr))
            noisy = SignalToNoise.Mix(noisy, Noise(twin.Up, random.Split("noise")), snr);
        FieldFault fault = random.Chance(_conditions.FaultChance) ? random.Pick(_conditions.Faults) : FieldFault.None;
        if (_lastingFault != FieldFault.None)
            noisy = FieldFaults.Apply(_lastingFault, noisy, _site.Split("lasting fault"));
        noisy = FieldFaults.Apply(fault, noisy, random.Split("fault"));

        double counts = CountsAtMagnitude6 * size / SignalToNoise.SignalRms(twin.Up);
        GroundMotion InCounts(GroundMotion motion) => motion.Select(component => component.Scaled(counts));
        return new(
            Station,
            earthquake,
            ray,
            earthquake.Origin.AddSeconds(arrival.TimeS).RoundedTo(1_000_000),
            InCounts(noisy),
            InCounts(twin),
            snr,
            fault == FieldFault.None ? _lastingFault : fault
        );
    }

    private Waveform Wavelet(Earthquake earthquake, double magnitude, double intervalS)
    {
        SeededRandom random = _sources.Split(earthquake.Origin.UnixNanoseconds);
        return _conditions.SignalLibrary.Wavelets.Count > 0 && random.Chance(_conditions.RealSignalChance)
            ? RecordedNoise
                .AtInterval(random.Pick(_conditions.SignalLibrary.Wavelets).Waveform, intervalS)
                .Scaled(random.Sign())
            : GeneratedSource.Draw(magnitude, earthquake.DepthKm, intervalS, random);
    }

    private GroundMotion Noise(Waveform like, SeededRandom random) =>
        _harvestedNoise.Length > 0
            ? RecordedNoise.Sample(random.Pick(_harvestedNoise).Motion, like, random)
            : _generatedNoise.Sample(like, random);

    /// <summary>Random arrivals after P, which pass through the same layers. They are mostly shear waves, and so weaker on the vertical.</summary>
    private Response Scattered(Response direct, FrequencyAxis axis, SeededRandom random)
    {
        double amplitude = random.LogNormal(_scattering, 0.3),
            decayS = random.Uniform(15, 50);
        Complex[] Component(double share)
        {
            float[] arrivals = new float[(int)(_conditions.AfterS / axis.IntervalS)];
            RandomSignal.AddCoda(arrivals, 0, axis.IntervalS, Math.Pow(share * amplitude, 2), decayS, random);
            Taper.Apply(arrivals, 0, arrivals.Length / 2);
            Complex[] spectrum = Fourier.Forward(arrivals, axis.Length);
            for (int k = 0; k < spectrum.Length; k++)
                spectrum[k] *= direct.Up[k];
            return spectrum;
        }

        return new(Component(0.5), Component(1), Component(1));
    }
}
