using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Reflection and transmission: what a plane interface, or the free surface,
/// makes of the plane waves that meet it with one slowness.
/// </summary>
internal sealed class InterfaceScattering
{
    /// <summary>The near side's six waves, then the far side's.</summary>
    private readonly PlaneWave[] _waves = new PlaneWave[2 * Medium.WaveCount];

    /// <summary>The rows of the inverse of the boundary conditions' matrix.</summary>
    private readonly (ComplexVector P, ComplexVector S, ComplexVector T) _inverse;
    private readonly bool _isFree;

    /// <param name="far">Null for the free surface.</param>
    /// <param name="normal">Points from the near side to the far side.</param>
    public InterfaceScattering(Medium near, Medium? far, Direction normal, Direction slowness)
    {
        Direction tangential = slowness + -slowness.Dot(normal) * normal;
        near.Waves(tangential, normal, _waves);
        far?.Waves(tangential, normal, _waves.AsSpan(Medium.WaveCount));
        _isFree = far is null;
        _inverse = _isFree
            ? ComplexVector.Reciprocal(Reflected[0].Traction, Reflected[1].Traction, Reflected[2].Traction)
            : ComplexVector.Reciprocal(Incoming(Transmitted[0]), Incoming(Transmitted[1]), Incoming(Transmitted[2]));
    }

    /// <summary>P, S and T.</summary>
    public ReadOnlySpan<PlaneWave> Reflected => _waves.AsSpan(3, 3);

    public ReadOnlySpan<PlaneWave> Transmitted => _waves.AsSpan(Medium.WaveCount, 3);

    /// <param name="incident">Seen from this plane.</param>
    public Scattered Of(in PlaneWave incident)
    {
        // The reflected waves cancel the traction on a free surface.
        // At an interface displacement and traction are continuous. So the transmitted waves, taken as a motion of
        // the near side, must hold of that side's incoming waves just the incident one.
        ComplexVector target = _isFree ? -1 * incident.Traction : Incoming(incident);
        ComplexVector amplitudes = new(_inverse.P.Dot(target), _inverse.S.Dot(target), _inverse.T.Dot(target));
        ReadOnlySpan<PlaneWave> waves = _isFree ? Reflected : Transmitted;
        ComplexVector displacement =
            amplitudes[0] * waves[0].Polarisation
            + amplitudes[1] * waves[1].Polarisation
            + amplitudes[2] * waves[2].Polarisation;
        if (_isFree)
            return new(Reflected: amplitudes, Transmitted: default, incident.Polarisation + displacement);

        ComplexVector traction =
            amplitudes[0] * waves[0].Traction + amplitudes[1] * waves[1].Traction + amplitudes[2] * waves[2].Traction;
        ComplexVector reflected = new(
            Reflected[0].AmplitudeIn(displacement, traction),
            Reflected[1].AmplitudeIn(displacement, traction),
            Reflected[2].AmplitudeIn(displacement, traction)
        );
        return new(reflected, Transmitted: amplitudes, displacement);
    }

    /// <summary>In proportion to how much a wave holds of each of the near side's incoming waves.</summary>
    private ComplexVector Incoming(in PlaneWave wave) =>
        new(
            _waves[0].Overlap(wave.Polarisation, wave.Traction),
            _waves[1].Overlap(wave.Polarisation, wave.Traction),
            _waves[2].Overlap(wave.Polarisation, wave.Traction)
        );
}

/// <summary>The amplitudes of P, S and T that leave a plane on either side, and the plane's own displacement.</summary>
internal readonly record struct Scattered(
    ComplexVector Reflected,
    ComplexVector Transmitted,
    ComplexVector Displacement
)
{
    public Scattered RealParts() => new(Reflected.Real, Transmitted.Real, Displacement.Real);
}
