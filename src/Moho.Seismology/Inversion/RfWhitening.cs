using MathNet.Numerics.LinearAlgebra;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

/// <summary>
/// Turns a stack into numbers whose errors are independent and of size one. They are its cosine coefficients, from low
/// frequency to high, each less what the lower ones predict of it (a Cholesky factor of their covariance).
/// </summary>
internal static class RfWhitening
{
    /// <summary>What no level, isotropic layers fit, as a share of the stack's own size around each time.</summary>
    private const double UnfittedShare = 0.18;

    /// <summary>
    /// Noise that both components share, and any error in their gains, end up in the direct pulse. Its height and its
    /// time are uncertain by this share of the stack's greatest value.
    /// </summary>
    private const double DirectPulseShare = 0.3;

    private const double EnvelopeWidthS = 1.5;

    /// <summary>Sources that lack low frequencies leave lobes of about this width beside each pulse.</summary>
    private const double SideLobeWidthS = 1.2;

    /// <summary>
    /// The records' high-pass filter leaves the level of an RF this uncertain, in 1/s, over this time.
    /// </summary>
    private const double DriftPerS = 0.015;

    private const double DriftTimeS = 5;

    /// <summary>
    /// Waves that are scattered in the same way for every earthquake, and so do not stack out, as a share of the
    /// Gaussian's peak. They fill the time between the pulses.
    /// </summary>
    private const double CodaShare = 0.008;

    /// <summary>
    /// Up to 2.4 a, where the Gaussian has fallen to a quarter; and up to 1 Hz, beyond which scattering rules.
    /// </summary>
    public static double HighestOmega(double gaussian) => Math.Min(2.4 * gaussian, 6);

    /// <summary>One row for each number, one column for each sample.</summary>
    /// <param name="unfitted">A factor on the part of the error that more RFs would not lessen.</param>
    public static Matrix<double> For(SlownessStacks stacks, double unfitted)
    {
        Matrix<double> cosines = Cosines(stacks.TimesS, HighestOmega(stacks.Gaussian));
        Matrix<double> covariance = (cosines * Covariance(stacks, unfitted)).TransposeAndMultiply(cosines);
        return covariance.Cholesky().Factor.Inverse() * cosines;
    }

    /// <summary>Tapered at the end, so that they see little of the frequencies that are not modelled.</summary>
    private static Matrix<double> Cosines(GridAxis timesS, double highestOmega)
    {
        double lengthS = timesS.Last - timesS.First;
        int count = Math.Max(2, (int)(highestOmega * lengthS / Math.PI));
        return Matrix<double>.Build.Dense(count, timesS.Count, (order, sample) =>
        {
            double along = (sample + 0.5) / timesS.Count;
            double taper = Math.Sin(Math.PI / 2 * Math.Min(1, (1 - along) / 0.05));
            return taper * Math.Cos(Math.PI * (order + 0.5) * along);
        });
    }

    private static Matrix<double> Covariance(SlownessStacks stacks, double unfitted)
    {
        GridAxis timesS = stacks.TimesS;
        double[] mean = stacks.Mean();
        double coda = CodaShare * Deconvolution.Gaussian.Peak(stacks.Gaussian);
        double[] error = [.. Envelope(mean, timesS).Select(size => UnfittedShare * size)];
        double[] pulse = Bell(timesS, widthS: 1 / stacks.Gaussian);
        double[] sideLobe = Bell(timesS, SideLobeWidthS);
        double[] drift = Bell(timesS, DriftTimeS);

        // The direct pulse is exp(−x²), and a small shift adds a multiple of x exp(−x²).
        double[] x = [.. mean.Select((_, i) => stacks.Gaussian * timesS[i])];
        double directError = DirectPulseShare * mean.Max(Math.Abs);
        double[] direct = Array.ConvertAll(x, each => directError * Math.Exp(-each * each));

        return Matrix<double>.Build.Dense(timesS.Count, timesS.Count, (i, j) =>
        {
            int lag = Math.Abs(i - j);
            double ofLayers = error[i] * error[j] * (pulse[lag] + sideLobe[lag]) + coda * coda * pulse[lag];
            double ofDirectPulse = direct[i] * direct[j] * (1 + x[i] * x[j]);
            double ofDrift = DriftPerS * DriftPerS * drift[lag];
            return stacks.NoiseByLag[lag] + unfitted * unfitted * (ofLayers + ofDirectPulse + ofDrift);
        });
    }

    /// <summary>The root mean square around each time.</summary>
    private static double[] Envelope(double[] stack, GridAxis timesS)
    {
        double[] bell = Bell(timesS, EnvelopeWidthS);
        double area = 2 * bell.Sum() - 1;
        return
        [
            .. stack.Select((_, i) => Math.Sqrt(stack.Select((x, j) => x * x * bell[Math.Abs(i - j)]).Sum() / area)),
        ];
    }

    /// <summary>exp(−τ²/2w²) at each lag τ.</summary>
    private static double[] Bell(GridAxis timesS, double widthS) =>
        [.. Enumerable.Range(0, timesS.Count).Select(lag => Math.Exp(-Math.Pow(lag * timesS.Step / widthS, 2) / 2))];
}
