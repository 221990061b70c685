using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>The bins of a transform of this length, from zero to the Nyquist frequency.</summary>
internal readonly record struct FrequencyAxis(int Length, double IntervalS)
{
    public int Bins => Length / 2 + 1;

    /// <summary>How many vectors hold all the bins.</summary>
    public int Blocks => (Bins + Vector<double>.Count - 1) / Vector<double>.Count;

    public double AngularStep => Fourier.AngularStep(Length, IntervalS);

    /// <summary>Of as many bins, from this one on, as a vector holds.</summary>
    public Vector<double> AngularFrequencies(int firstBin) =>
        (Vector<double>.Indices + Vector.Create<double>(firstBin)) * AngularStep;

    public double Hz(int bin) => bin / (Length * IntervalS);
}

/// <summary>Spectra of the surface's displacement when a unit P impulse comes up through the half-space. Direct P is at time zero.</summary>
internal sealed record Response(Complex[] Up, Complex[] North, Complex[] East)
{
    public Complex[] this[int component] =>
        component == 0 ? Up
        : component == 1 ? North
        : East;

    /// <summary>Null where direct P cannot reach the surface.</summary>
    public static Response? Of(LayeredModel model, Ray ray, FrequencyAxis axis) =>
        model.IsFlat ? Propagator.Respond(model, ray, axis) : RayResponse.Of(model, ray, axis);

    public static Response Silent(FrequencyAxis axis) =>
        new(new Complex[axis.Bins], new Complex[axis.Bins], new Complex[axis.Bins]);
}
