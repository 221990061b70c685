using System.Numerics.Tensors;

namespace Moho.Learning.Crust.Published;

/// <summary>One of the two quantities for which the paper trains a regressor.</summary>
/// <param name="PublishedRate">The paper's learning rate, which is for H in km and for κ as it is.</param>
internal sealed record RegressionTarget(string Name, Func<ImageExample, double> Of, double PublishedRate)
{
    public static RegressionTarget H { get; } = new(PublishedModel.H, example => example.HKm, 1e-5);

    public static RegressionTarget Kappa { get; } = new(PublishedModel.Kappa, example => example.Kappa, 1e-3);

    /// <summary>The value for which the network gives 0.</summary>
    public double Offset { get; private init; }

    /// <summary>The change of value for which the network gives 1 more.</summary>
    public double Unit { get; private init; } = 1;

    /// <summary>In standard deviations from the mean of these examples.</summary>
    public RegressionTarget Standardised(ImageExample[] examples)
    {
        double[] values = [.. examples.Select(Of)];
        return this with { Offset = values.Average(), Unit = Math.Max(1e-3, TensorPrimitives.StdDev<double>(values)) };
    }

    /// <summary>What the network should give.</summary>
    public float OutputFor(ImageExample example) => (float)((Of(example) - Offset) / Unit);

    /// <summary>How far an output lies from the truth, in km or in κ.</summary>
    public double Miss(float output, ImageExample example) => Offset + Unit * output - Of(example);
}
