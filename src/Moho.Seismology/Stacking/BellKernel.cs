using System.Numerics;
using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>A Gaussian bell on some cells of an axis, several cells at a time.</summary>
internal static class BellKernel
{
    /// <summary>Sets <c>bell[i]</c> to exp(−z²/2), where z = (<c>axis[first + i]</c> − mean) / sigma.</summary>
    public static void Fill(Span<float> bell, GridAxis axis, int first, double mean, double sigma)
    {
        Vector<double> Exponents(int cell)
        {
            Vector<double> places = new Vector<double>(axis.First) + Vector.CreateSequence<double>(cell, 1) * axis.Step;
            Vector<double> z = (places - new Vector<double>(mean)) / sigma;
            return z * z * -0.5;
        }

        int i = 0;
        for (; i <= bell.Length - Vector<float>.Count; i += Vector<float>.Count)
            Vector.Narrow(Exponents(first + i), Exponents(first + i + Vector<double>.Count)).CopyTo(bell[i..]);
        for (; i < bell.Length; i++)
        {
            double z = (axis[first + i] - mean) / sigma;
            bell[i] = (float)(z * z * -0.5);
        }

        TensorPrimitives.Exp(bell, bell);
    }
}
