using Moho.Seismology.Stacking;

namespace Moho.Seismology.Inversion;

[Flags]
internal enum ProfileWarning
{
    None = 0,

    /// <summary>The independent runs disagree, so the band is not to be trusted.</summary>
    NotConverged = 1,

    /// <summary>RFs fix delays only. The speeds are mostly the prior's.</summary>
    NoDispersion = 2,

    /// <summary>Dispersion alone cannot place an interface.</summary>
    NoRfs = 4,

    /// <summary>Too few to measure their noise.</summary>
    FewRfs = 8,

    /// <summary>The models miss the stacks or a curve by far more than their errors.</summary>
    PoorFit = 16,
}

/// <summary>
/// The median and the 5th and 95th percentiles of the posterior, at each of some depths, times or periods.
/// </summary>
internal sealed record PosteriorBand(float[] Median, float[] Low, float[] High)
{
    /// <param name="samples">One row for each model.</param>
    public static PosteriorBand Of(IReadOnlyList<float[]> samples)
    {
        int length = samples[0].Length;
        PosteriorBand band = new(new float[length], new float[length], new float[length]);
        for (int i = 0; i < length; i++)
        {
            float[] sorted = [.. samples.Select(sample => sample[i])];
            Array.Sort(sorted);
            float At(double share) => sorted[(int)(share * sorted.Length)];
            (band.Median[i], band.Low[i], band.High[i]) = (At(0.5), At(0.05), At(0.95));
        }

        return band;
    }

    public static PosteriorBand Of(IEnumerable<double[]> samples) =>
        Of([.. samples.Select(sample => Array.ConvertAll(sample, value => (float)value))]);
}

/// <summary>A posterior's median, and half the range of its middle 68 %.</summary>
internal sealed record PosteriorValue(double Median, double Error)
{
    public static PosteriorValue Of(IEnumerable<double> samples)
    {
        double[] sorted = [.. samples.Order()];
        double At(double share) => sorted[(int)(share * sorted.Length)];
        return new(At(0.5), (At(0.84) - At(0.16)) / 2);
    }
}

internal sealed record StackFit(double SlownessSPerKm, int RfCount, float[] Observed, PosteriorBand Predicted);

/// <param name="Misfit">The RMS of the residuals over their expected errors, for a typical model.</param>
internal sealed record RfFit(GridAxis TimesS, StackFit[] Stacks, double Misfit, double Gain);

/// <param name="Misfit">As that of the RFs.</param>
internal sealed record CurveFit(MeasuredCurve Observed, PosteriorBand Predicted, double Misfit);

/// <summary>How long the chains ran, and how well they agree.</summary>
/// <param name="Evaluations">The steps for which data were predicted.</param>
internal sealed record SamplingRecord(long Steps, long Evaluations, double RHat);

/// <summary>Shear speed under one station, as far as its data fix it. Depths are below the sensor.</summary>
/// <param name="Vp">The median, which owes much to the prior.</param>
/// <param name="InterfaceProbability">That an interface lies in the cell around each depth.</param>
internal sealed record ShearProfile(GridAxis DepthsKm, PosteriorBand Vs, float[] Vp, float[] InterfaceProbability)
{
    public required PosteriorValue MohoKm { get; init; }

    /// <summary>The crust's thickness over the time that S takes straight through it. Ice is left out.</summary>
    public required PosteriorValue CrustVs { get; init; }

    /// <summary>Of the crust below any sediment.</summary>
    public required PosteriorValue Kappa { get; init; }

    public required int LayerCount { get; init; }
    public required KnownSite Site { get; init; }
    public required SamplingRecord Sampling { get; init; }
    public RfFit? Rfs { get; init; }
    public CurveFit[] Curves { get; init; } = [];
    public ProfileWarning Warnings { get; init; }

    public int RfCount => Rfs?.Stacks.Sum(stack => stack.RfCount) ?? 0;
}
