using System.Numerics;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Spectra of the surface's displacement when a unit P impulse comes up through the half-space.
/// Direct P is at time zero.
/// </summary>
internal sealed record Response(Complex[] Up, Complex[] North, Complex[] East)
{
    public Complex[] this[int component] =>
        component switch
        {
            0 => Up,
            1 => North,
            _ => East,
        };

    /// <summary>Null where direct P cannot reach the surface.</summary>
    public static Response? Of(LayeredModel model, Ray ray, FrequencyAxis axis) =>
        model.IsFlat ? Propagator.Respond(model, ray, axis) : RayResponse.Of(model, ray, axis);

    public static Response Zero(FrequencyAxis axis) =>
        new(new Complex[axis.Bins], new Complex[axis.Bins], new Complex[axis.Bins]);
}
