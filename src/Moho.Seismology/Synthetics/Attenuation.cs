using System.Collections.Concurrent;
using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Constant Q: a path with t* = ∫dt/Q multiplies a spectrum by exp(−ωt*/2 + i(ωt*/π) ln(ω/2π)) (Futterman, 1962).
/// </summary>
internal static class Attenuation
{
    /// <summary>Stands in for zero frequency, which has no logarithm.</summary>
    private const double MinOmega = 1e-12;

    private static readonly ConcurrentDictionary<FrequencyAxis, Vector<double>[]> Dispersions = new();

    /// <summary>The phase for each second of t*, zero at 1 Hz.</summary>
    public static ReadOnlySpan<Vector<double>> Dispersion(FrequencyAxis axis) =>
        Dispersions.GetOrAdd(axis, ComputeDispersion);

    /// <summary>
    /// The t* of a wave that goes this far along the normal of the plane it was found for.
    /// It is negative if the wave is going the other way.
    /// </summary>
    public static double TStarS(Layer layer, WaveMode mode, in PlaneWave wave, double distanceKm)
    {
        // The flux is density times the group velocity along the normal.
        double travelTimeS = distanceKm * layer.Density / wave.Flux.Real;
        double q = mode == WaveMode.P ? layer.Qp : layer.Qs;
        return travelTimeS / q;
    }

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
            Vector<double> growth = omega * (-tStarS / 2);
            Vector<double> phase = dispersion[block] * tStarS - omega * delayS;
            spectrum[block] = ComplexLanes.Exp(growth, phase);
        }
    }

    private static Vector<double>[] ComputeDispersion(FrequencyAxis axis)
    {
        var phases = new Vector<double>[axis.Blocks];
        for (int block = 0; block < phases.Length; block++)
        {
            Vector<double> omega = axis.AngularFrequencies(block * ComplexLanes.Count);
            Vector<double> hz = Vector.Max(omega, Vector.Create(MinOmega)) / Math.Tau;
            phases[block] = omega / Math.PI * Vector.Log(hz);
        }

        return phases;
    }
}
