using System.Collections.Concurrent;
using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>Constant Q: a path with t* = ∫dt/Q multiplies a spectrum by exp(−ωt*/2 + i(ωt*/π) ln(ω/2π)) (Futterman, 1962).</summary>
internal static class Attenuation
{
    private static readonly ConcurrentDictionary<FrequencyAxis, Vector<double>[]> Dispersions = new();

    /// <summary>The phase for each second of t*, zero at 1 Hz.</summary>
    public static ReadOnlySpan<Vector<double>> Dispersion(FrequencyAxis axis) =>
        Dispersions.GetOrAdd(axis, axis =>
            [
                .. Enumerable
                    .Range(0, axis.Blocks)
                    .Select(block => axis.AngularFrequencies(block * ComplexLanes.Count))
                    .Select(omega => omega / Math.PI * Vector.Log(Vector.Max(omega, Vector.Create(1e-12)) / Math.Tau)),
            ]
        );

    /// <summary>For a wave that goes this far along the normal of the plane it was found for; negative if it is going the other way.</summary>
    public static double TStarS(Layer layer, WaveMode mode, in PlaneWave wave, double distanceKm) =>
        // The flux is density times the group velocity along the normal.
        distanceKm * layer.Density / wave.Flux.Real / (mode == WaveMode.P ? layer.Qp : layer.Qs);

    /// <summary>The spectrum of a unit impulse after such a path.</summary>
    public static Complex[] Pulse(FrequencyAxis axis, double delayS, double tStarS)
    {
        var lanes = new ComplexLanes[axis.Blocks];
        Pulse(axis, delayS, tStarS, lanes);
        var spectrum = new Complex[axis.Bins];
        for (int block = 0; block < lanes.Length; block++)
            lanes[block].AddTo(spectrum, block * ComplexLanes.Count);
        return spectrum;
    }

    public static void Pulse(FrequencyAxis axis, double delayS, double tStarS, Span<ComplexLanes> spectrum)
    {
        ReadOnlySpan<Vector<double>> dispersion = Dispersion(axis);
        for (int block = 0; block < spectrum.Length; block++)
        {
            Vector<double> omega = axis.AngularFrequencies(block * ComplexLanes.Count);
            spectrum[block] = ComplexLanes.Exp(omega * (-tStarS / 2), dispersion[block] * tStarS - omega * delayS);
        }
    }
}
