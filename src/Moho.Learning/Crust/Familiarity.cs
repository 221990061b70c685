using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Moho.Learning.Models;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>Whether a station is like those of the training: by what is known of its RFs, and by the Mahalanobis distance of its class token.</summary>
/// <param name="Whitening">A square matrix, row by row.</param>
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
        float[] Read(string name, int length) =>
            file.Weights.GetValueOrDefault(Prefix + name)?.ToFloats() is { } values && values.Length == length
                ? values
                : throw SafeTensors.Damaged(file.Source, $"it has no tensor {Prefix}{name} of {length} numbers");
        return new(
            Read("mean", StackTransformer.Width),
            Read("whitening", StackTransformer.Width * StackTransformer.Width),
            Read("limit", 1)[0]
        );
    }

    public static Familiarity Fit(IReadOnlyList<float[]> tokens)
    {
        Matrix<double> rows = Matrix<double>.Build.Dense(tokens.Count, tokens[0].Length, (i, j) => tokens[i][j]);
        Vector<double> mean = rows.ColumnSums() / tokens.Count;
        rows.MapIndexedInplace((_, j, value) => value - mean[j]);
        Matrix<double> covariance = rows.TransposeThisAndMultiply(rows) / tokens.Count;

        // Layer normalisation leaves directions in which tokens do not vary at all.
        covariance += Matrix<double>.Build.DenseIdentity(mean.Count) * (1e-3 * covariance.Trace() / mean.Count + 1e-9);
        Familiarity fitted = new(
            mean.ToSingle().ToArray(),
            covariance.Cholesky().Factor.Inverse().ToSingle().ToRowMajorArray(),
            0
        );
        return fitted with { Limit = tokens.Select(fitted.Distance).Order().ElementAt((int)(Quantile * tokens.Count)) };
    }

    public bool Knows(PhaseStacks stacks, float[] token)
    {
        // Direct P, or under sediment the conversion that follows it, is the largest arrival of a radial RF, and is positive.
        ReadOnlySpan<float> all = stacks.Means[0].Samples,
            onset = stacks.Means[0].Between(-0.5, 3);
        bool looksRadial =
            !stacks.HasDirectP || TensorPrimitives.Max(onset) > 0.6 * Math.Abs(TensorPrimitives.MaxMagnitude(all));
        return looksRadial
            && stacks.GaussianWidth is >= 0.8 and <= 6
            && stacks.Sine is >= 0.22 and <= 0.58
            && Distance(token) <= Limit;
    }

    public float Distance(float[] token)
    {
        float[] centred = new float[token.Length];
        TensorPrimitives.Subtract(token, Mean, centred);
        return MathF.Sqrt(
            Whitening.Chunk(token.Length).Sum(row => MathF.Pow(TensorPrimitives.Dot<float>(row, centred), 2))
        );
    }
}
