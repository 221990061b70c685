using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Moho.Seismology.Dispersion;

namespace Moho.Seismology.Inversion;

/// <summary>
/// How well a model fits the measured curves of one wave. The errors of each may all be off by one factor.
/// </summary>
internal sealed class DispersionLikelihood
{
    /// <summary>Of the roots, and far below any measurement's error.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>
    /// Surface waves average over a wider area than RFs, and feel anisotropy and attenuation. That shifts neighbouring
    /// periods together, by about this share, over this range of the logarithm of period.
    /// </summary>
    private const double SharedError = 0.008;

    private const double SharedRange = 0.5;

    private readonly DispersionCurve _phase;
    private readonly VelocityStencil[][] _stencils;

    /// <summary>For each curve, the rows of the inverse of its covariance's Cholesky factor.</summary>
    private readonly double[][][] _whitening;

    public DispersionLikelihood(MeasuredCurve[] curves, bool isSpherical)
    {
        Curves = curves;
        PeriodGrid grid = new(curves);
        _phase = new(DispersionKinds.Of(curves[0].Kind.Wave(), isGroup: false), grid.PeriodsS, isSpherical, Tolerance);
        _stencils =
        [
            .. curves.Select(curve =>
                Array.ConvertAll(curve.PeriodsS, periodS => grid.StencilAt(periodS, curve.Kind.IsGroup()))
            ),
        ];
        _whitening = [.. curves.Select(curve => Covariance(curve).Cholesky().Factor.Inverse().ToRowArrays())];
    }

    public MeasuredCurve[] Curves { get; }

    public int RootCount => _phase.RootCount;

    /// <summary>NaN for a model that traps no such wave at one of the periods.</summary>
    /// <param name="guesses">The roots of a similar model.</param>
    public double LogLikelihood(ReadOnlySpan<ElasticLayer> layers, ReadOnlySpan<double> guesses, Span<double> roots)
    {
        _phase.Solve(layers, guesses, roots);
        double sum = 0;
        for (int curve = 0; curve < Curves.Length; curve++)
            sum += UnknownNoise.AboutExpected(ChiSquared(curve, roots), Curves[curve].PeriodsS.Length);
        return sum;
    }

    public double ChiSquared(int curve, ReadOnlySpan<double> roots)
    {
        double[] measured = Curves[curve].VelocitiesKmS;
        Span<double> residuals = stackalloc double[measured.Length];
        for (int i = 0; i < measured.Length; i++)
            residuals[i] = _stencils[curve][i].Velocity(roots) - measured[i];

        double sum = 0;
        foreach (double[] row in _whitening[curve])
        {
            double whitened = TensorPrimitives.Dot<double>(row, residuals);
            sum += whitened * whitened;
        }

        return sum;
    }

    public double[] Velocities(int curve, double[] roots) =>
        Array.ConvertAll(_stencils[curve], stencil => stencil.Velocity(roots));

    private static Matrix<double> Covariance(MeasuredCurve curve) =>
        Matrix<double>.Build.Dense(curve.PeriodsS.Length, curve.PeriodsS.Length, (i, j) =>
        {
            double apart = Math.Log(curve.PeriodsS[i] / curve.PeriodsS[j]) / SharedRange;
            double shared =
                SharedError
                * SharedError
                * curve.VelocitiesKmS[i]
                * curve.VelocitiesKmS[j]
                * Math.Exp(-apart * apart / 2);
            return shared + (i == j ? curve.SigmasKmS[i] * curve.SigmasKmS[i] : 0);
        });
}
