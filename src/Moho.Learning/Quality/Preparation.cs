using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Learning.Quality;

/// <summary>What a network is shown of an RF, and on what scale.</summary>
internal enum InputKind
{
    /// <summary>The radial as a ratio to the vertical's pulse.</summary>
    Ratio,

    /// <summary>The radial over its own peak.</summary>
    Peak,

    /// <summary>See <see cref="ContextInput"/>.</summary>
    Context,
}

/// <summary>
/// How RFs become a network's input. A model carries its own, so that scoring repeats what training did.
/// </summary>
internal sealed record Preparation
{
    public static Preparation Gong { get; } = new();

    [Setting(
        "ratio: the radial over the vertical's pulse. peak: the radial over its own peak. "
            + "context: for the context network."
    )]
    public InputKind Input { get; init; } = InputKind.Ratio;

    [Setting("Time of the first sample.", -300, 0)]
    public double StartS { get; init; } = -10;

    [Setting("Time between samples.", 0.01, 2)]
    public double IntervalS { get; init; } = 0.1;

    [Setting("Samples in a trace.", 32, 4096)]
    public int Samples { get; init; } = 600;

    /// <summary>Of the RFs that the network knows. A model file that does not say is for P.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IncidentPhase Phase { get; init; }

    /// <summary>A row for each RF of one station. Every row begins with the radial.</summary>
    public float[][] Rows(IReadOnlyList<ReceiverFunction> station)
    {
        if (station.FirstOrDefault(rf => rf.Phase != Phase) is { } other)
        {
            throw new UsageException(
                $"The network is for {Phase} receiver functions, and these are of {other.Phase}. "
                    + $"Choose or train one for them, with --phase {other.Phase}."
            );
        }

        return Input switch
        {
            InputKind.Context => ContextInput.Rows(station, this),
            InputKind.Peak => [.. station.Select(rf => OverPeak(Sample(rf.Radial)))],
            _ => [.. station.Select(rf => Sample(rf.RadialRatio()))],
        };
    }

    public float[] Sample(Waveform waveform) => waveform.Sample(StartS, IntervalS, Samples);

    public int IndexOf(double timeS) => Math.Clamp((int)Math.Round((timeS - StartS) / IntervalS), 0, Samples);

    private static float[] OverPeak(float[] samples)
    {
        float peak = Math.Abs(TensorPrimitives.MaxMagnitude(samples));
        if (peak > 0)
            TensorPrimitives.Divide(samples, peak, samples);
        return samples;
    }
}
