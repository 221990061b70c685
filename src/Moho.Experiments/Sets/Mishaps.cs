using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>
/// Rarer faults than <see cref="FieldFaults"/>: the more kinds a network has met, the likelier it is to reject one
/// that it has not.
/// </summary>
internal static class Mishaps
{
    private static readonly Func<GroundMotion, SeededRandom, GroundMotion>[] All =
    [
        FilledGap,
        Hum,
        SwappedVertical,
        CopiedChannel,
        WrongResponse,
    ];

    public static GroundMotion ApplyAny(GroundMotion record, SeededRandom random) => random.Pick(All)(record, random);

    /// <summary>A gap that was filled with a constant, or with a straight line.</summary>
    private static GroundMotion FilledGap(GroundMotion record, SeededRandom random)
    {
        double fromS = random.Uniform(-5, 35);
        double toS = fromS + random.LogUniform(1, 30);
        double level = random.Chance(0.5) ? 0 : Peak(record) * random.Normal();
        double Filled(double timeS, double sample) => timeS < fromS || timeS > toS ? sample : level + sample * 0.01;
        Waveform Fill(Waveform component) => Map(component, Filled);

        bool onAllChannels = random.Chance(0.5);
        return onAllChannels ? record.Select(Fill) : record.With(component: random.Below(3), Fill);
    }

    /// <summary>One frequency, from a slow tilt to a machine.</summary>
    private static GroundMotion Hum(GroundMotion record, SeededRandom random)
    {
        double omega = Math.Tau * random.LogUniform(0.02, 2);
        double size = Peak(record) * random.LogUniform(0.03, 2);
        return record.Select(AddHum);

        Waveform AddHum(Waveform component)
        {
            double amplitude = random.Chance(0.6) ? size * random.Normal() : 0;
            double phase = random.Uniform(0, Math.Tau);
            return Map(component, (timeS, sample) => sample + amplitude * Math.Sin(omega * timeS + phase));
        }
    }

    private static GroundMotion SwappedVertical(GroundMotion record, SeededRandom random) =>
        random.Chance(0.5) ? new(record.North, record.Up, record.East) : new(record.East, record.North, record.Up);

    private static GroundMotion CopiedChannel(GroundMotion record, SeededRandom random)
    {
        int overwritten = random.Below(3);
        int source = (overwritten + 1 + random.Below(2)) % 3;
        return record.With(overwritten, _ => record.Components[source]);
    }

    /// <summary>
    /// One channel through another filter than the rest, as when its sensor fails at long or short periods.
    /// </summary>
    private static GroundMotion WrongResponse(GroundMotion record, SeededRandom random)
    {
        return record.With(component: random.Below(3), Filter);

        Waveform Filter(Waveform component)
        {
            double cornerHz = random.LogUniform(0.1, 1);
            double rateHz = 1 / component.IntervalS;
            bool losesLongPeriods = random.Chance(0.5);
            var filter = losesLongPeriods
                ? Butterworth.BandPass(cornerHz, double.MaxValue, rateHz, 2)
                : Butterworth.BandPass(0, cornerHz, rateHz, 2);
            float[] samples = [.. component.Samples];
            filter.ApplyCausal(samples);
            return component with { Samples = samples };
        }
    }

    private static double Peak(GroundMotion record) =>
        Math.Abs(TensorPrimitives.MaxMagnitude<float>(record.Up.Samples));

    private static Waveform Map(Waveform component, Func<double, double, double> change) =>
        component with
        {
            Samples = [.. component.Samples.Select((sample, i) => (float)change(component.TimeOf(i), sample))],
        };
}
