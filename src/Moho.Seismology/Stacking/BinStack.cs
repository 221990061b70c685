using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

internal sealed record BinSettings
{
    [Setting("Width of a bin in back-azimuth.", 1, 360)]
    public double BackAzimuthDeg { get; init; } = 10;

    [Setting("Width of a bin in distance.", 1, 180)]
    public double DistanceDeg { get; init; } = 10;

    [Setting("Power of the phase coherence in phase-weighted bin stacks.", 0, 10)]
    public double PhasePower { get; init; } = 0.8;

    [Setting("The report's sections are corrected for Ps moveout to this slowness.", 0, 12)]
    public double ReferenceSlownessSPerDeg { get; init; } = 6.4;

    public Bin BinOf(Ray ray) =>
        new(
            (Math.Floor(Azimuth.Wrap(ray.BackAzimuthDeg) / BackAzimuthDeg) + 0.5) * BackAzimuthDeg,
            (Math.Floor(ray.DistanceDeg / DistanceDeg) + 0.5) * DistanceDeg
        );

    /// <summary>In order of back-azimuth, then distance.</summary>
    public IEnumerable<IGrouping<Bin, ReceiverFunction>> Group(IEnumerable<ReceiverFunction> rfs) =>
        rfs.GroupBy(rf => BinOf(rf.Ray)).OrderBy(bin => (bin.Key.BackAzimuthDeg, bin.Key.DistanceDeg));
}

/// <summary>A bin, by its centre.</summary>
internal readonly record struct Bin(double BackAzimuthDeg, double DistanceDeg);

/// <summary>The mean of some waveforms, and that mean weighted by the coherence of their phase (Schimmel and Paulssen, 1997).</summary>
internal sealed record Stack(Waveform Linear, Waveform PhaseWeighted, int Count)
{
    /// <summary>Among equals the most finely sampled, so that their order does not matter.</summary>
    public static Waveform Longest(IEnumerable<Waveform> waveforms) =>
        waveforms.MaxBy(waveform =>
            (Math.Round(waveform.EndS - waveform.StartS, 3), waveform.Length, waveform.StartS)
        )!;

    /// <summary>On the longest waveform's time axis. Each time is averaged over the waveforms that reach it.</summary>
    public static Waveform Mean(IReadOnlyList<Waveform> waveforms)
    {
        Waveform axis = Longest(waveforms);
        float[] sum = new float[axis.Length],
            count = new float[axis.Length];
        foreach (Waveform waveform in waveforms)
        {
            int first = Math.Max(0, axis.IndexOf(waveform.StartS)),
                last = Math.Min(axis.Length - 1, axis.IndexOf(waveform.EndS));
            for (int i = first; i <= last; i++)
            {
                sum[i] += waveform.At(Math.Clamp(axis.TimeOf(i), waveform.StartS, waveform.EndS));
                count[i]++;
            }
        }

        TensorPrimitives.Divide(sum, count, sum);
        return axis with { Samples = sum };
    }

    public static Stack Of(IReadOnlyList<Waveform> waveforms, double phasePower)
    {
        var phases = waveforms.Select(waveform => Fourier.InstantaneousPhase(waveform.Samples)).ToList();
        Waveform mean = Mean(waveforms);
        float[] cos = Mean([.. waveforms.Select((waveform, i) => waveform with { Samples = phases[i].Cos })]).Samples;
        float[] sin = Mean([.. waveforms.Select((waveform, i) => waveform with { Samples = phases[i].Sin })]).Samples;
        return new(
            mean,
            mean with
            {
                Samples =
                [
                    .. mean.Samples.Select(
                        (value, i) => value * MathF.Pow(float.Hypot(cos[i], sin[i]), (float)phasePower)
                    ),
                ],
            },
            waveforms.Count
        );
    }
}

/// <summary>The stacks of one bin's RFs after Ps moveout.</summary>
internal sealed record BinStack(Bin Bin, Stack Radial, Stack? Transverse)
{
    /// <summary>All at the reference slowness, so that Ps lines up across a section.</summary>
    public static IReadOnlyList<BinStack> Of(IEnumerable<ReceiverFunction> rfs, BinSettings settings, EarthModel model)
    {
        Moveout moveout = new(model, Slowness.FromSecondsPerDegree(settings.ReferenceSlownessSPerDeg));
        return [.. settings.Group(rfs).Select(bin => BinGather.Of(bin, moveout).Stack(settings.PhasePower))];
    }
}
