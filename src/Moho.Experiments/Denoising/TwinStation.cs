using System.Numerics;
using Moho.Experiments.Sets;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Denoising;

/// <summary>A simulated station that gives each RF beside its noise-free twin.</summary>
internal sealed record TwinStation(LayeredModel Model, Position Position, RecordingConditions Conditions)
{
    private const double DepthKm = 30;

    private static readonly Instant Epoch = Instant.From(new DateTime(2020, 1, 1));

    public List<RfPair> Simulate(IEnumerable<Earthquake> earthquakes, Processing processing, SeededRandom random)
    {
        RecordingConditions conditions = Conditions with
        {
            SampleRateHz = processing.Records.SampleRateHz,
            AfterS = processing.Records.ReadAfterS,
            BeforeS = processing.Records.ReadBeforeS,
        };
        StationSimulator simulator = new(new(StationPrior.Network, "TWIN"), Position, Model, conditions, random);
        RfPair? PairOf(Earthquake earthquake) =>
            simulator.Record(earthquake)?.ReceiverFunctions(processing.Records, processing.Deconvolution).Value;
        return [.. earthquakes.Select(PairOf).OfType<RfPair>()];
    }

    /// <summary>Earthquakes of magnitude 6 from these directions, an hour apart.</summary>
    public static IEnumerable<Earthquake> Earthquakes(
        Position station,
        IEnumerable<(double BackAzimuthDeg, double DistanceDeg)> directions
    )
    {
        foreach (var (hour, direction) in directions.Index())
        {
            Position epicentre = station.Travel(direction.BackAzimuthDeg, direction.DistanceDeg);
            yield return new(Epoch.AddSeconds(3600.0 * hour), epicentre, DepthKm, 6);
        }
    }

    /// <summary>
    /// Gaussian noise from a made-up station, whose amplitude spectrum falls as frequency to this power. Zero is white.
    /// </summary>
    public static RealNoise GaussianNoise(double slope, SeededRandom random)
    {
        const int Length = 16384;
        const double IntervalS = 0.1;
        Waveform Component()
        {
            var spectrum = new Complex[Length / 2 + 1];
            for (int k = 0; k < spectrum.Length; k++)
            {
                double frequencyHz = k / (Length * IntervalS);
                spectrum[k] = RandomSignal.Phasor(random) * Math.Pow(0.1 + frequencyHz, -slope);
            }

            return new(Fourier.Inverse(spectrum, 0, Length), 0, IntervalS);
        }

        return new(new(StationPrior.Network, "GAUSS"), Epoch, GroundMotion.Of(_ => Component()));
    }
}
