using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Spectra of the surface's displacement when a unit impulse comes up through the half-space.
/// The direct wave is at time zero.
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

    /// <summary>The spectrum of the motion in one direction.</summary>
    public Complex[] Along(Direction axis) =>
        [.. Up.Select((up, k) => axis.Up * up + axis.North * North[k] + axis.East * East[k])];

    public static Response Zero(FrequencyAxis axis) =>
        new(new Complex[axis.Bins], new Complex[axis.Bins], new Complex[axis.Bins]);
}
