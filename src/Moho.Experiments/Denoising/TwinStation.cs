using Moho.Experiments.Sets;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Denoising;

/// <summary>Simulated RFs, each beside its noise-free twin.</summary>
internal static class TwinStation
{
    private const double DepthKm = 30;

    private static readonly Instant Epoch = Instant.From(new DateTime(2020, 1, 1));

    public static List<RfPair> Simulate(
        LayeredModel model,
        Position position,
        IEnumerable<Earthquake> earthquakes,
        RecordingConditions conditions,
        Processing processing,
        SeededRandom random
    )
    {
        StationSimulator simulator = new(
            new StationId(StationPrior.Network, "TWIN"),
            position,
            model,
            conditions with
            {
                SampleRateHz = processing.Records.SampleRateHz,
                AfterS = processing.Records.ReadAfterS,
                BeforeS = processing.Records.ReadBeforeS,
            },
            random
        );
        return
        [
            .. earthquakes
                .Select(earthquake =>
                    simulator.Record(earthquake)?.ReceiverFunctions(processing.Records, processing.Deconvolution).Value
                )
                .OfType<RfPair>(),
        ];
    }

    /// <summary>Earthquakes of magnitude 6 from these directions.</summary>
    public static IEnumerable<Earthquake> Earthquakes(
        Position station,
        IEnumerable<(double BackAzimuthDeg, double DistanceDeg)> directions
    ) =>
        directions.Select(
            (direction, i) =>
                new Earthquake(
                    Epoch.AddSeconds(3600.0 * i),
                    station.Travel(direction.BackAzimuthDeg, direction.DistanceDeg),
                    DepthKm,
                    6
                )
        );

    /// <summary>Gaussian noise from a made-up station, whose amplitude spectrum falls as frequency to this power. Zero is white.</summary>
    public static RealNoise GaussianNoise(double slope, SeededRandom random)
    {
        const int Length = 16384;
        const double IntervalS = 0.1;
        return new(
            new(StationPrior.Network, "GAUSS"),
            Epoch,
            GroundMotion.Of(_ =>
                new(
                    Fourier.Inverse(
                        [
                            .. Enumerable
                                .Range(0, Length / 2 + 1)
                                .Select(k =>
                                    RandomSignal.Phasor(random) * Math.Pow(0.1 + k / (Length * IntervalS), -slope)
                                ),
                        ],
                        0,
                        Length
                    ),
                    0,
                    IntervalS
                )
            )
        );
    }
}
