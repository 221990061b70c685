using System.Numerics;
using System.Numerics.Tensors;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Spoils a record, simulated or real, as stations in the field do.
/// A fault may be too slight to harm the receiver function.
/// </summary>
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
        double peak = record.Components.Max(Peak);
        return fault switch
        {
            FieldFault.ReversedHorizontals => record.Turned(180),
            FieldFault.ReversedChannel => record.With(channel, component => component.Scaled(-1)),
            FieldFault.SwappedHorizontals => new(record.Up, record.East, record.North),
            FieldFault.Misoriented => record.Turned(random.Sign() * random.Uniform(20, 160)),
            FieldFault.ClockOffset => ClockOffset(record, random.Sign() * random.LogUniform(3, 60)),
            FieldFault.ChannelDelay => record.With(channel, component => Delayed(component, random)),
            FieldFault.WrongGain => record.With(channel, component => WrongGain(component, random)),
            FieldFault.Step => record.With(channel, component => Step(component, peak, random)),
            FieldFault.Spikes => record.With(channel, component => Spikes(component, peak, random)),
            FieldFault.Clipping => Clipped(record, peak, random),
            FieldFault.DeadChannel => record.With(channel, component => Dead(component, peak, random)),
            FieldFault.SecondEarthquake => SecondEarthquake(record, random),
            _ => record,
        };
    }

    private static GroundMotion ClockOffset(GroundMotion record, double lateS) =>
        record.Select(component => Shifted(component, lateS));

    /// <summary>
    /// The window stays where it was, and the part that the record does not reach is filled with its mirror image.
    /// </summary>
    private static Waveform Shifted(Waveform component, double lateS)
    {
        int last = component.Length - 1;
        int shift = Math.Clamp((int)(lateS / component.IntervalS), -last / 2, last / 2);

        // A late record is filled from the noise before P alone, which must not be mirrored into a second P.
        int noiseEnd = Math.Max(1, component.IndexOf(-3));
        int Mirrored(int index)
        {
            if (index < 0)
                return noiseEnd - Math.Abs(-index % (2 * noiseEnd) - noiseEnd);
            return index > last ? 2 * last - index : index;
        }

        float[] samples = new float[component.Length];
        for (int i = 0; i <= last; i++)
            samples[i] = component.Samples[Mirrored(i - shift)];
        return component with { Samples = samples };
    }

    private static Waveform Delayed(Waveform component, SeededRandom random)
    {
        double delayS = random.Sign() * random.LogUniform(0.3, 4);
        return component with { StartS = component.StartS + delayS };
    }

    /// <summary>Too high or too low, by a factor of 2 to 20.</summary>
    private static Waveform WrongGain(Waveform component, SeededRandom random)
    {
        double factor = random.LogUniform(2, 20);
        return component.Scaled(Math.Pow(factor, random.Sign()));
    }

    /// <summary>A jump that stays, or that dies away as a seismometer's mass settles.</summary>
    private static Waveform Step(Waveform component, double peak, SeededRandom random)
    {
        float[] samples = [.. component.Samples];
        double level = random.Sign() * peak * random.LogUniform(0.5, 20);
        bool stays = random.Chance(0.5);
        double decay = stays ? 1 : Math.Exp(-component.IntervalS / random.LogUniform(3, 40));
        for (int i = RandomOnset(component, random); i < samples.Length; i++)
        {
            samples[i] += (float)level;
            level *= decay;
        }
        return component with { Samples = samples };
    }

    private static Waveform Spikes(Waveform component, double peak, SeededRandom random)
    {
        float[] samples = [.. component.Samples];
        int count = 1 + random.Below(5);
        for (int spike = 0; spike < count; spike++)
        {
            int index = RandomOnset(component, random);
            samples[index] += (float)(random.Sign() * peak * random.LogUniform(2, 50));
        }
        return component with { Samples = samples };
    }

    /// <summary>A digitiser clips flat; a sensor saturates smoothly, which is harder to see.</summary>
    private static GroundMotion Clipped(GroundMotion record, double peak, SeededRandom random)
    {
        float limit = (float)(peak * random.LogUniform(0.08, 0.6));
        bool isFlat = random.Chance(0.3);
        if (limit == 0)
            return record;

        float Flat(float sample) => Math.Clamp(sample, -limit, limit);
        float Smooth(float sample) => limit * sample / MathF.Sqrt(limit * limit + sample * sample);
        Func<float, float> clip = isFlat ? Flat : Smooth;
        return record.Select(component => component with { Samples = [.. component.Samples.Select(clip)] });
    }

    /// <summary>Nothing but the electronics' hiss, if that.</summary>
    private static Waveform Dead(Waveform component, double peak, SeededRandom random)
    {
        double hiss = random.Chance(0.3) ? 0 : peak * random.LogUniform(1e-3, 3e-2);
        float[] samples = [.. component.Samples.Select(_ => (float)(hiss * random.Uniform(-1, 1)))];
        return component with { Samples = samples };
    }

    /// <summary>Another P wave from another direction, followed by its own scattered waves.</summary>
    private static GroundMotion SecondEarthquake(GroundMotion record, SeededRandom random)
    {
        Waveform like = record.Up;
        double magnitude = random.Uniform(4, 6.5);
        double depthKm = random.LogUniform(5, 200);
        Waveform source = GeneratedSource.Draw(magnitude, depthKm, like.IntervalS, random);
        int length = Fourier.LengthFor(like.Length + source.Length);
        Complex[] sourceSpectrum = Fourier.Forward(source.Samples, length);
        int onset = RandomOnset(like, random);
        var polarisation = Direction.From(azimuthDeg: random.Uniform(0, 360), dipDeg: random.Uniform(-75, -20));

        Waveform Component(int index)
        {
            float[] arrivals = new float[like.Length];
            arrivals[onset] = (float)polarisation.Dot(GroundMotion.Axes[index]);
            double codaEnergy = random.LogUniform(0.05, 1);
            double decayS = random.Uniform(8, 30);
            RandomSignal.AddCoda(arrivals, onset, like.IntervalS, codaEnergy, decayS, random);

            Complex[] spectrum = Fourier.Forward(arrivals, length);
            for (int k = 0; k < spectrum.Length; k++)
                spectrum[k] *= sourceSpectrum[k];
            return like with { Samples = Fourier.Inverse(spectrum, source.IndexOf(0), like.Length) };
        }

        GroundMotion second = GroundMotion.Of(Component);
        double relativePeak = random.LogUniform(0.5, 5);
        return record.Plus(second, relativePeak * Peak(record.Up) / Peak(second.Up));
    }

    private static double Peak(Waveform component) => Math.Abs(TensorPrimitives.MaxMagnitude<float>(component.Samples));

    /// <summary>The index of a sample within the part that is deconvolved.</summary>
    private static int RandomOnset(Waveform component, SeededRandom random)
    {
        double earliestS = Math.Max(component.StartS, -10);
        double latestS = Math.Min(component.EndS - 1, 70);
        return component.IndexOf(random.Uniform(earliestS, latestS));
    }
}
