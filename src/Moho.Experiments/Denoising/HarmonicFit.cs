using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Moho.Learning.Denoising;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.Denoising;

/// <summary>The usual harmonic decomposition: at each time, a least-squares fit of a constant and the first two harmonics of back-azimuth.</summary>
internal static class HarmonicFit
{
    /// <summary>Only so that a station with few back-azimuths still has a solution.</summary>
    private const double Damping = 1e-3;

    public static BinTraces Of(BinTraces stacks)
    {
        static Vector<double> Terms(Bin bin)
        {
            double angle = double.DegreesToRadians(bin.BackAzimuthDeg);
            return Vector<double>.Build.Dense([
                1,
                Math.Cos(angle),
                Math.Sin(angle),
                Math.Cos(2 * angle),
                Math.Sin(2 * angle),
            ]);
        }

        Matrix<double> design = Matrix<double>.Build.DenseOfRowVectors(stacks.Traces.Keys.Select(Terms));
        Matrix<double> solution = (
            design.TransposeThisAndMultiply(design) + Matrix<double>.Build.DenseDiagonal(design.ColumnCount, Damping)
        ).Solve(design.Transpose());
        return stacks.Select(
            (bin, _) =>
            {
                float[] fit = new float[BinTraces.Samples];
                foreach (var (share, stack) in (Terms(bin) * solution).Zip(stacks.Traces.Values))
                    TensorPrimitives.MultiplyAdd(stack, (float)share, fit, fit);
                return fit;
            }
        );
    }
}
