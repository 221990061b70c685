using System.Numerics.Tensors;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>Data sets store these numbers, so new ones go at the end.</summary>
internal enum FieldFault
{
    None,
    ReversedHorizontals,
    ReversedChannel,
    SwappedHorizontals,
    Misoriented,
    ClockOffset,
    ChannelDelay,
    WrongGain,
    Step,
    Spikes,
    Clipping,
    DeadChannel,
    SecondEarthquake,
}

/// <summary>Spoils a record, simulated or real, as stations in the field do. A fault may be too slight to harm the receiver function.</summary>
internal static class FieldFaults
{
    public static IReadOnlyList<FieldFault> All { get; } = Enum.GetValues<FieldFault>()[1..];

    /// <summary>Those of a sensor's installation or wiring, which no stacking averages away.</summary>
    public static IReadOnlyList<FieldFault> Lasting { get; } =
    [
        FieldFault.ReversedHorizontals,
        FieldFault.ReversedChannel,
        FieldFault.SwappedHorizontals,
        FieldFault.Misoriented,
        FieldFault.WrongGain,
    ];

    /// <summary>Faults of timing move the components' start times, so add noise first.</summary>
    public static GroundMotion Apply(FieldFault fault, GroundMotion record, SeededRandom random)
    {
        int channel = random.Below(3);
        double peak = record.Components.Max(component =>
            Math.Abs(TensorPrimitives.MaxMagnitude<float>(component.Samples))
        );
        return fault switch
        {
            FieldFault.ReversedHorizontals => record.Turned(180),
            FieldFault.ReversedChannel => record.With(channel, component => component.Scaled(-1)),
            FieldFault.SwappedHorizontals => new(record.Up, record.East, record.North),
            FieldFault.Misoriented => record.Turned(random.Sign() * random.Uniform(20, 160)),
            FieldFault.ClockOffset => ClockOffset(record, random.Sign() * random.LogUniform(3, 60)),
            FieldFault.ChannelDelay => record.With(channel, component =>
                component with
                {
                    StartS = component.StartS + random.Sign() * random.LogUniform(0.3, 4),
                }
            ),
            FieldFault.WrongGain => record.With(channel, component =>
                component.Scaled(Math.Pow(random.LogUniform(2, 20), random.Sign()))
            ),
            FieldFault.Step => record.With(channel, component => Step(component, peak, random)),
            FieldFault.Spikes => record.With(channel, component => Spikes(component, peak, random)),
            FieldFault.Clipping => Clip(
                record,
                (float)(peak * random.LogUniform(0.08, 0.6)),
                isHard: random.Chance(0.3)
            ),
            FieldFault.DeadChannel => record.With(channel, component =>
                Dead(component, random.Chance(0.3) ? 0 : peak * random.LogUniform(1e-3, 3e-2), random)
            ),
            FieldFault.SecondEarthquake => SecondEarthquake(record, random),
            _ => record,
        };
    }

    /// <summary>The window stays where it was, and the part that the record does not reach is filled with its mirror image.</summary>
    private static GroundMotion ClockOffset(GroundMotion record, double lateS) =>
        record.Select(component =>
        {
            int last = component.Length - 1;

            // A late record is filled from the noise before P alone, which must not be mirrored into a second P.
            int shift = Math.Clamp((int)(lateS / component.IntervalS), -last / 2, last / 2),
                quiet = Math.Max(1, component.IndexOf(-3));
            float[] samples = new float[component.Length];
            for (int i = 0, from = -shift; i <= last; i++, from++)
            {
                samples[i] = component.Samples[
                    from < 0 ? quiet - Math.Abs(-from % (2 * quiet) - quiet)
                    : from > last ? 2 * last - from
                    : from
                ];
            }
            return component with { Samples = samples };
        });

    /// <summary>A jump that stays, or that dies away as a seismometer's mass settles.</summary>
    private static Waveform Step(Waveform component, double peak, SeededRandom random)
    {
        float[] samples = [.. component.Samples];
        double level = random.Sign() * peak * random.LogUniform(0.5, 20),
            decay = random.Chance(0.5) ? 1 : Math.Exp(-component.IntervalS / random.LogUniform(3, 40));
        for (int i = Somewhere(component, random); i < samples.Length; i++, level *= decay)
            samples[i] += (float)level;
        return component with { Samples = samples };
    }

    private static Waveform Spikes(Waveform component, double peak, SeededRandom random)
    {
        float[] samples = [.. component.Samples];
        for (int count = 1 + random.Below(5); count > 0; count--)
            samples[Somewhere(component, random)] += (float)(random.Sign() * peak * random.LogUniform(2, 50));
        return component with { Samples = samples };
    }

    /// <summary>A digitiser clips flat; a sensor saturates smoothly, which is harder to see.</summary>
    private static GroundMotion Clip(GroundMotion record, float limit, bool isHard) =>
        limit == 0
            ? record
            : record.Select(component =>
                component with
                {
                    Samples =
                    [
                        .. component.Samples.Select(sample =>
                            isHard
                                ? Math.Clamp(sample, -limit, limit)
                                : limit * sample / MathF.Sqrt(limit * limit + sample * sample)
                        ),
                    ],
                }
            );

    /// <summary>Nothing but the electronics' hiss, if that.</summary>
    private static Waveform Dead(Waveform component, double hiss, SeededRandom random) =>
        component with
        {
            Samples = [.. component.Samples.Select(_ => (float)(hiss * random.Uniform(-1, 1)))],
        };

    /// <summary>Another P wave from another direction, followed by its own scattered waves.</summary>
    private static GroundMotion SecondEarthquake(GroundMotion record, SeededRandom random)
    {
        Waveform like = record.Up,
            source = GeneratedSource.Draw(random.Uniform(4, 6.5), random.LogUniform(5, 200), like.IntervalS, random);
        int length = Fourier.LengthFor(like.Length + source.Length),
            onset = Somewhere(like, random);
        var wavelet = Fourier.Forward(source.Samples, length);
        var polarisation = Records.Direction.From(random.Uniform(0, 360), random.Uniform(-75, -20));
        GroundMotion other = GroundMotion.Of(i =>
        {
            float[] arrivals = new float[like.Length];
            arrivals[onset] = (float)polarisation.Dot(GroundMotion.Axes[i]);
            RandomSignal.AddCoda(
                arrivals,
                onset,
                like.IntervalS,
                random.LogUniform(0.05, 1),
                random.Uniform(8, 30),
                random
            );
            var spectrum = Fourier.Forward(arrivals, length);
            for (int k = 0; k < spectrum.Length; k++)
                spectrum[k] *= wavelet[k];
            return like with { Samples = Fourier.Inverse(spectrum, source.IndexOf(0), like.Length) };
        });
        double Peak(GroundMotion motion) => Math.Abs(TensorPrimitives.MaxMagnitude<float>(motion.Up.Samples));
        return record.Plus(other, random.LogUniform(0.5, 5) * Peak(record) / Peak(other));
    }

    /// <summary>A sample within the part that is deconvolved.</summary>
    private static int Somewhere(Waveform component, SeededRandom random) =>
        component.IndexOf(random.Uniform(Math.Max(component.StartS, -10), Math.Min(component.EndS - 1, 70)));
}
