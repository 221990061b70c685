using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The three kinds of plane wave. In an anisotropic layer S is the fast shear wave and T the slow one.
/// In an isotropic layer they are SV and SH.
/// </summary>
internal enum WaveMode
{
    P,
    S,
    T,
}

/// <summary>The wave u exp(iω(t − s·x)) of unit displacement, seen from a plane.</summary>
/// <param name="Traction">On the plane, over −iω.</param>
internal readonly record struct PlaneWave(ComplexVector Slowness, ComplexVector Polarisation, ComplexVector Traction)
{
    /// <summary>A wave with no more flux than this grazes the plane, or is going away from it.</summary>
    private const double MinFlux = 1e-6;

    /// <summary>False for an evanescent wave.</summary>
    public bool Propagates => Slowness.Imaginary == default;

    /// <summary>For a wave that propagates: the energy it carries along the plane's normal, over ω²/2.</summary>
    public Complex Flux => Polarisation.Dot(Traction);

    /// <summary>Whether the wave carries energy through the plane, the way that the normal points.</summary>
    public bool CrossesPlane => Flux.Real > MinFlux;

    /// <summary>
    /// How much of this wave a displacement and traction on the plane hold. By reciprocity, u₁·t₂ + t₁·u₂ vanishes
    /// for two different waves of one medium with the same slowness along the plane, so no matrix need be inverted.
    /// </summary>
    public Complex AmplitudeIn(in ComplexVector displacement, in ComplexVector traction) =>
        Overlap(displacement, traction) / (2 * Flux);

    /// <summary>That u₁·t₂ + t₁·u₂.</summary>
    public Complex Overlap(in ComplexVector displacement, in ComplexVector traction) =>
        Polarisation.Dot(traction) + Traction.Dot(displacement);
}
