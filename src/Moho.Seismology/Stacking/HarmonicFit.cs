using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>
/// Harmonic decomposition: at every time, a weighted and damped least-squares fit (ridge regression) of traces by the
/// terms of a <see cref="HarmonicBasis"/>. The terms are orthogonalised in order. So the first so many of them give the
/// best fit that those alone can, and any later run of terms holds what it adds to those before it.
/// </summary>
internal sealed class HarmonicFit
{
    private readonly float[][] _traces;
    private readonly double[] _weights;
    private readonly double[] _priorSizes;

    /// <summary>The orthonormal terms. Each has a row for each trace, and then one for each term's prior.</summary>
    private readonly double[][] _columns;

    /// <summary>The orthogonalised terms without the weights, by term and then trace.</summary>
    private readonly double[][] _shapes;

    /// <summary>How much of each trace goes into each term's coefficient, by term and then trace.</summary>
    private readonly double[][] _shares;

    /// <param name="priorSizes">
    /// The standard deviation that each term's amplitude is expected to have. A smaller one damps the term more.
    /// </param>
    /// <param name="traces">Of equal length.</param>
    /// <param name="variances">Of the noise in each trace.</param>
    /// <param name="ownVariance">
    /// Of the signal that a trace may have and the terms cannot fit. It keeps one very clean trace from ruling the fit.
    /// </param>
    public HarmonicFit(
        HarmonicBasis basis,
        double[] priorSizes,
        float[][] traces,
        double[] variances,
        double ownVariance = 0
    )
    {
        _traces = traces;
        _priorSizes = priorSizes;
        _weights = Array.ConvertAll(variances, variance => 1 / (variance + ownVariance));
        double[] rootWeights = Array.ConvertAll(_weights, Math.Sqrt);
        _columns = Orthonormalise(basis, priorSizes, rootWeights);

        _shapes = new double[_columns.Length][];
        _shares = new double[_columns.Length][];
        CoefficientNoise = new double[_columns.Length];
        for (int term = 0; term < _columns.Length; term++)
        {
            _shapes[term] = new double[traces.Length];
            _shares[term] = new double[traces.Length];
            for (int trace = 0; trace < traces.Length; trace++)
            {
                double share = _shares[term][trace] = _columns[term][trace] * rootWeights[trace];
                _shapes[term][trace] = _columns[term][trace] / rootWeights[trace];
                CoefficientNoise[term] += share * share * variances[trace];
            }
        }
    }

    /// <summary>Of each orthogonalised term, at each time.</summary>
    public float[][] Coefficients => field ??= Array.ConvertAll(_shares, Mix);

    /// <summary>The variance that noise alone gives each of the <see cref="Coefficients"/>.</summary>
    public double[] CoefficientNoise { get; }

    /// <summary>What multiplies one term of the basis as it was given, such as sin 2β, at each time.</summary>
    public float[] Amplitude(int term)
    {
        // The row of a term's prior records how much of that term went into each later column.
        float[] amplitude = new float[_traces[0].Length];
        for (int later = term; later < _columns.Length; later++)
        {
            double share = _columns[later][_traces.Length + term] * _priorSizes[term];
            TensorPrimitives.MultiplyAdd(Coefficients[later], (float)share, amplitude, amplitude);
        }

        return amplitude;
    }

    /// <summary>The fit of one trace.</summary>
    public float[] At(int trace) => At(trace, ..);

    /// <summary>What these terms add to the fit of one trace.</summary>
    public float[] At(int trace, Range terms)
    {
        var (first, count) = terms.GetOffsetAndLength(_shapes.Length);
        if (count > _traces.Length)
        {
            // The same sum in the other order, which is shorter and needs no coefficients.
            double[] ofEachTrace = new double[_traces.Length];
            for (int term = first; term < first + count; term++)
                TensorPrimitives.MultiplyAdd(_shares[term], _shapes[term][trace], ofEachTrace, ofEachTrace);
            return Mix(ofEachTrace);
        }

        float[] sum = new float[_traces[0].Length];
        for (int term = first; term < first + count; term++)
            TensorPrimitives.MultiplyAdd(Coefficients[term], (float)_shapes[term][trace], sum, sum);
        return sum;
    }

    /// <summary>The variance that noise alone gives <see cref="At(int, Range)"/>.</summary>
    public double NoiseAt(int trace, Range terms)
    {
        var (first, count) = terms.GetOffsetAndLength(_shapes.Length);
        double sum = 0;
        for (int term = first; term < first + count; term++)
            sum += _shapes[term][trace] * _shapes[term][trace] * CoefficientNoise[term];
        return sum;
    }

    /// <summary>A trace less its fit.</summary>
    public float[] Residual(int trace)
    {
        float[] residual = At(trace);
        TensorPrimitives.Subtract(_traces[trace], residual, residual);
        return residual;
    }

    /// <summary>The share of a trace's fit that comes from that trace itself.</summary>
    public double Leverage(int trace) => _weights[trace] * _shapes.Sum(shape => shape[trace] * shape[trace]);

    private float[] Mix(double[] shares)
    {
        float[] sum = new float[_traces[0].Length];
        for (int trace = 0; trace < shares.Length; trace++)
            TensorPrimitives.MultiplyAdd(_traces[trace], (float)shares[trace], sum, sum);
        return sum;
    }

    /// <summary>Gram-Schmidt on the weighted terms, each extended by the row of its prior.</summary>
    private static double[][] Orthonormalise(HarmonicBasis basis, double[] priorSizes, double[] rootWeights)
    {
        double[][] columns = new double[basis.Values.Length][];
        for (int term = 0; term < columns.Length; term++)
        {
            double[] column = new double[rootWeights.Length + columns.Length];
            TensorPrimitives.Multiply<double>(basis.Values[term], rootWeights, column);
            column[rootWeights.Length + term] = 1 / priorSizes[term];
            foreach (double[] earlier in columns.AsSpan(0, term))
                TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot<double>(earlier, column), column, column);
            TensorPrimitives.Divide(column, TensorPrimitives.Norm<double>(column), column);
            columns[term] = column;
        }

        return columns;
    }
}
