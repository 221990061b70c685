using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>One site's way of ruining clear records: its noise, how strong that is, and how often its instruments fail.</summary>
internal sealed class Spoiler
{
    /// <summary>Beyond <see cref="FieldFaults"/>: the more kinds a network has met, the likelier it is to reject one that it has not.</summary>
    private static readonly Func<GroundMotion, SeededRandom, GroundMotion>[] Mishaps =
    [
        ZeroedGap,
        Hum,
        SwappedVertical,
        CopiedChannel,
        WrongResponse,
    ];

    private readonly GeneratedNoise _generated;
    private readonly RealNoise[] _recorded;
    private readonly double _medianSnr,
        _horizontalGain,
        _faultChance;
    private readonly long? _lastingFaultSeed;

    /// <param name="recordedChance">That the noise is from the harvest, if that has any.</param>
    public Spoiler(SignalLibrary harvest, double recordedChance, bool withFaults, SeededRandom random)
    {
        _generated = GeneratedNoise.Draw(random);
        var donor = harvest.Noise.Count > 0 && random.Chance(recordedChance) ? random.Pick(harvest.Noise) : null;
        _recorded = [.. harvest.Noise.Where(noise => noise.Station == donor?.Station)];
        (_medianSnr, _horizontalGain, _faultChance) = (
            random.Chance(0.03) ? random.LogUniform(30, 1000) : random.LogNormal(6, 0.7),
            random.LogNormal(1, 0.3),
            random.Uniform(0, withFaults ? 0.45 : 0)
        );
        _lastingFaultSeed = random.Chance(withFaults ? 0.06 : 0) ? random.Below(int.MaxValue) : null;
    }

    public GroundMotion Spoil(GroundMotion clear, SeededRandom random)
    {
        GroundMotion noise =
            _recorded.Length > 0
                ? RecordedNoise.Sample(random.Pick(_recorded).Motion, clear.Up, random)
                : _generated.Sample(clear.Up, random);
        double gain = random.LogNormal(_horizontalGain, 0.3),
            snr = random.LogNormal(_medianSnr, 1.2);
        GroundMotion spoiled = SignalToNoise.Mix(
            clear,
            new(noise.Up, noise.North.Scaled(gain), noise.East.Scaled(gain)),
            random.Chance(0.03) ? 0.01 : snr
        );

        // A miswired or turned sensor spoils a whole season alike, and the station's other RFs then agree with the bad one.
        if (_lastingFaultSeed is long seed && random.Chance(0.8))
        {
            SeededRandom same = new(seed);
            return FieldFaults.Apply(
                same.Pick([
                    FieldFault.ReversedHorizontals,
                    FieldFault.ReversedChannel,
                    FieldFault.SwappedHorizontals,
                    FieldFault.Misoriented,
                ]),
                spoiled,
                same
            );
        }

        return !random.Chance(_faultChance) ? spoiled
            : random.Chance(0.75) ? FieldFaults.Apply(random.Pick(FieldFaults.All), spoiled, random)
            : random.Pick(Mishaps)(spoiled, random);
    }

    /// <summary>A gap that was filled with a constant, or with a straight line.</summary>
    private static GroundMotion ZeroedGap(GroundMotion record, SeededRandom random)
    {
        double fromS = random.Uniform(-5, 35),
            toS = fromS + random.LogUniform(1, 30),
            level = random.Chance(0.5) ? 0 : Peak(record) * random.Normal();
        Waveform Fill(Waveform component) =>
            Map(component, (time, sample) => time < fromS || time > toS ? sample : level + sample * 0.01);
        return random.Chance(0.5) ? record.Select(Fill) : record.With(random.Below(3), Fill);
    }

    /// <summary>One frequency, from a slow tilt to a machine.</summary>
    private static GroundMotion Hum(GroundMotion record, SeededRandom random)
    {
        double omega = Math.Tau * random.LogUniform(0.02, 2),
            size = Peak(record) * random.LogUniform(0.03, 2);
        return record.Select(component =>
        {
            double amplitude = random.Chance(0.6) ? size * random.Normal() : 0,
                phase = random.Uniform(0, Math.Tau);
            return Map(component, (time, sample) => sample + amplitude * Math.Sin(omega * time + phase));
        });
    }

    private static GroundMotion SwappedVertical(GroundMotion record, SeededRandom random) =>
        random.Chance(0.5) ? new(record.North, record.Up, record.East) : new(record.East, record.North, record.Up);

    private static GroundMotion CopiedChannel(GroundMotion record, SeededRandom random)
    {
        int to = random.Below(3);
        return record.With(to, _ => record.Components[(to + 1 + random.Below(2)) % 3]);
    }

    /// <summary>One channel through another filter than the rest, as when its sensor fails at long or short periods.</summary>
    private static GroundMotion WrongResponse(GroundMotion record, SeededRandom random) =>
        record.With(random.Below(3), component =>
        {
            float[] samples = [.. component.Samples];
            double cornerHz = random.LogUniform(0.1, 1),
                rateHz = 1 / component.IntervalS;
            (
                random.Chance(0.5)
                    ? Butterworth.BandPass(cornerHz, double.MaxValue, rateHz, 2)
                    : Butterworth.BandPass(0, cornerHz, rateHz, 2)
            ).ApplyCausal(samples);
            return component with { Samples = samples };
        });

    private static double Peak(GroundMotion record) =>
        Math.Abs(TensorPrimitives.MaxMagnitude<float>(record.Up.Samples));

    private static Waveform Map(Waveform component, Func<double, double, double> change) =>
        component with
        {
            Samples = [.. component.Samples.Select((sample, i) => (float)change(component.TimeOf(i), sample))],
        };
}
