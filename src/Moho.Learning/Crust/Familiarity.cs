using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Moho.Learning.Models;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// Whether a station is like those of the training: by what is known of its RFs, and by the Mahalanobis distance of
/// its class token from theirs.
/// </summary>
/// <param name="Whitening">The inverse of the Cholesky factor of the tokens' covariance, row by row.</param>
/// <param name="Limit">The greatest distance that is familiar.</param>
internal sealed record Familiarity(float[] Mean, float[] Whitening, float Limit)
{
    /// <summary>The share of training examples that lie within the limit.</summary>
    private const double Quantile = 0.998;

    private const string Prefix = "familiarity.";

    public Dictionary<string, StoredTensor> Tensors =>
        new()
        {
            [Prefix + "mean"] = StoredTensor.Of(Mean, Mean.Length),
            [Prefix + "whitening"] = StoredTensor.Of(Whitening, Mean.Length, Mean.Length),
            [Prefix + "limit"] = StoredTensor.Of([Limit], 1),
        };

    public static Familiarity From(ModelFile file)
    {
        const int Width = StackTransformer.Width;
        return new(Read(file, "mean", Width), Read(file, "whitening", Width * Width), Read(file, "limit", 1)[0]);
    }

    public static Familiarity Fit(IReadOnlyList<float[]> tokens)
    {
        Matrix<double> rows = Matrix<double>.Build.Dense(tokens.Count, tokens[0].Length, (i, j) => tokens[i][j]);
        Vector<double> mean = rows.ColumnSums() / tokens.Count;
        rows.MapIndexedInplace((_, j, value) => value - mean[j]);
        Matrix<double> covariance = rows.TransposeThisAndMultiply(rows) / tokens.Count;

        // Layer normalisation leaves directions in which tokens do not vary at all.
        double damping = 1e-3 * covariance.Trace() / mean.Count + 1e-9;
        covariance += Matrix<double>.Build.DenseIdentity(mean.Count) * damping;

        Matrix<double> whitening = covariance.Cholesky().Factor.Inverse();
        Familiarity fitted = new(mean.ToSingle().ToArray(), whitening.ToSingle().ToRowMajorArray(), Limit: 0);
        float[] distances = [.. tokens.Select(fitted.Distance).Order()];
        return fitted with { Limit = distances[(int)(Quantile * tokens.Count)] };
    }

    public bool Knows(PhaseStacks stacks, float[] token) => IsOrdinary(stacks) && Distance(token) <= Limit;

    /// <summary>Whether the RFs are radial P RFs, with a Gaussian and a slowness that training covers.</summary>
    public static bool IsOrdinary(PhaseStacks stacks)
    {
        bool isUsualGaussian = stacks.GaussianWidth is >= 0.8 and <= 6;
        bool isUsualSlowness = stacks.Sine is >= 0.22 and <= 0.58;
        return isUsualGaussian && isUsualSlowness && (!stacks.HasDirectP || BeginsWithPositivePulse(stacks));
    }

    /// <summary>
    /// Direct P, or under sediment the conversion that follows it, is the largest arrival of a radial RF, and is
    /// positive.
    /// </summary>
    private static bool BeginsWithPositivePulse(PhaseStacks stacks)
    {
        ReadOnlySpan<float> all = stacks.Means[0].Samples;
        ReadOnlySpan<float> onset = stacks.Means[0].Between(-0.5, 3);
        return TensorPrimitives.Max(onset) > 0.6 * Math.Abs(TensorPrimitives.MaxMagnitude(all));
    }

    private static float[] Read(ModelFile file, string name, int length)
    {
        float[]? values = file.Weights.GetValueOrDefault(Prefix + name)?.ToFloats();
        if (values is null || values.Length != length)
            throw SafeTensors.Damaged(file.Source, $"it has no tensor {Prefix}{name} of {length} numbers");
        return values;
    }

    private float Distance(float[] token)
    {
        float[] centred = new float[token.Length];
        TensorPrimitives.Subtract(token, Mean, centred);
        var whitened = Whitening.Chunk(token.Length).Select(row => TensorPrimitives.Dot<float>(row, centred));
        return MathF.Sqrt(whitened.Sum(value => MathF.Pow(value, 2)));
    }
}
