using System.Numerics.Tensors;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>
/// Weighted ridge regression of the bins' stacks on the terms of a <see cref="DirectionBasis"/>, at every time. The terms are orthogonalised in order,
/// so the first so many of them give the best fit that those alone can, and each group holds what it adds to the smoother ones.
/// </summary>
internal sealed class NestedFit
{
    /// <summary>What a bin may have of its own, as a share of direct P. It keeps one very clean bin from ruling the fit.</summary>
    private const double OwnSize = 0.03;

    private readonly float[][] _stacks;
    private readonly double[] _weights;

    /// <param name="variances">Of the noise in each stack.</param>
    /// <param name="directP">The amplitude to which the terms' prior sizes refer.</param>
    public NestedFit(DirectionBasis basis, float[][] stacks, double[] variances, double directP)
    {
        int bins = stacks.Length,
            terms = basis.Values.Length;
        (_stacks, _weights) = (
            stacks,
            Array.ConvertAll(variances, variance => 1 / (variance + Math.Pow(OwnSize * directP, 2)))
        );
        double[] roots = Array.ConvertAll(_weights, Math.Sqrt);

        // Gram-Schmidt on the weighted terms, each extended by the row of its prior.
        double[][] columns = new double[terms][];
        for (int m = 0; m < terms; m++)
        {
            double[] column = columns[m] = new double[bins + terms];
            TensorPrimitives.Multiply<double>(basis.Values[m], roots, column);
            column[bins + m] = 1 / (DirectionBasis.Terms[m].Size * directP);
            foreach (double[] earlier in columns.AsSpan(0, m))
                TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot<double>(earlier, column), column, column);
            TensorPrimitives.Divide(column, TensorPrimitives.Norm<double>(column), column);
        }

        (Shapes, Coefficients, CoefficientNoise) = (new double[terms][], new float[terms][], new double[terms]);
        for (int m = 0; m < terms; m++)
        {
            (Shapes[m], Coefficients[m]) = (new double[bins], new float[stacks[0].Length]);
            for (int j = 0; j < bins; j++)
            {
                double share = columns[m][j] * roots[j];
                Shapes[m][j] = columns[m][j] / roots[j];
                TensorPrimitives.MultiplyAdd(stacks[j], (float)share, Coefficients[m], Coefficients[m]);
                CoefficientNoise[m] += share * share * variances[j];
            }
        }
    }

    /// <summary>The orthogonalised terms at each bin.</summary>
    public double[][] Shapes { get; }

    /// <summary>Of each term at each time.</summary>
    public float[][] Coefficients { get; }

    /// <summary>The variance that noise alone gives each term's coefficient.</summary>
    public double[] CoefficientNoise { get; }

    /// <summary>The share of a bin's fit that comes from its own stack.</summary>
    public double Leverage(int bin) => _weights[bin] * Shapes.Sum(shape => shape[bin] * shape[bin]);

    /// <summary>What one group of terms gives at a bin, or all of them.</summary>
    public float[] At(int bin, int? group = null)
    {
        float[] sum = new float[_stacks[0].Length];
        for (int m = 0; m < Shapes.Length; m++)
        {
            if (group is null || DirectionBasis.Terms[m].Group == group)
                TensorPrimitives.MultiplyAdd(Coefficients[m], (float)Shapes[m][bin], sum, sum);
        }

        return sum;
    }

    /// <summary>The variance that noise alone gives a group at a bin.</summary>
    public double NoiseAt(int bin, int group)
    {
        double sum = 0;
        for (int m = 0; m < Shapes.Length; m++)
            sum += DirectionBasis.Terms[m].Group == group ? Shapes[m][bin] * Shapes[m][bin] * CoefficientNoise[m] : 0;
        return sum;
    }

    public float[] Residual(int bin)
    {
        float[] residual = At(bin);
        TensorPrimitives.Subtract(_stacks[bin], residual, residual);
        return residual;
    }
}
