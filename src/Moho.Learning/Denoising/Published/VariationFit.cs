using System.Numerics.Tensors;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// How well predictions follow RFs that had no part in making them, at one station. The station's mean is taken from
/// both, so only the variation with direction counts. It needs no truth, since an RF's noise cannot be predicted.
/// </summary>
internal sealed class VariationFit(int length)
{
    private readonly double[] _predictedSum = new double[length];
    private readonly double[] _observedSum = new double[length];
    private double _product;
    private double _predictedEnergy;
    private double _observedEnergy;
    private int _count;

    /// <summary>The factor on the predicted variation that fits best, by least squares. Zero if none helps.</summary>
    public double Gain => Covariance > 0 && PredictedVariance > 0 ? Covariance / PredictedVariance : 0;

    public double Correlation =>
        PredictedVariance > 0 && ObservedVariance > 0
            ? Covariance / Math.Sqrt(PredictedVariance * ObservedVariance)
            : 0;

    private double Covariance => AboutMeans(_product, _predictedSum, _observedSum);

    private double PredictedVariance => AboutMeans(_predictedEnergy, _predictedSum, _predictedSum);

    private double ObservedVariance => AboutMeans(_observedEnergy, _observedSum, _observedSum);

    public void Add(ReadOnlySpan<float> predicted, ReadOnlySpan<float> observed)
    {
        for (int t = 0; t < length; t++)
        {
            _predictedSum[t] += predicted[t];
            _observedSum[t] += observed[t];
            _product += (double)predicted[t] * observed[t];
            _predictedEnergy += (double)predicted[t] * predicted[t];
            _observedEnergy += (double)observed[t] * observed[t];
        }

        _count++;
    }

    private double AboutMeans(double product, double[] firstSum, double[] secondSum) =>
        product - TensorPrimitives.Dot<double>(firstSum, secondSum) / Math.Max(1, _count);
}
