using System.Numerics;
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
