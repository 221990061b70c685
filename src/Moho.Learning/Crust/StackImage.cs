using System.Numerics.Tensors;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Crust;

/// <summary>
/// The input of <see cref="StackTransformer"/>: rows over time, and then a few numbers about the station. It does not
/// depend on the RFs' scale.
/// </summary>
internal static class StackImage
{
    public const int Rows = 11;
    public const int Pixels = Rows * PhaseStacks.Length;

    /// <summary>How many numbers follow the pixels.</summary>
    public const int Facts = 8;

    // The first three groups have a row each for Ps, PpPs and PpSs: the stacks as they are, and through two
    // prediction filters against ringing.
    private const int Phases = 3;
    private const int PlainRows = 0;
    private const int WholeFilteredRows = 3;
    private const int CodaFilteredRows = 6;
    private const int ErrorRow = 9;
    private const int AutocorrelationRow = 10;

    // In samples.
    private const int AutocorrelationLags = 120;
    private const int WholeFilterLags = 32;
    private const int CodaFilterLags = 70;

    public static float[] Of(PhaseStacks stacks)
    {
        // The filters predict from beyond the width of one pulse, so that they leave the pulse itself alone.
        Waveform ps = stacks.Means[0];
        int gap = (int)Math.Clamp(1.4 / (stacks.GaussianWidth * PhaseStacks.IntervalS), 3, 16);

        // Ringing shows both in the whole trace, where the sediment's own conversions disturb it, and in the coda
        // alone, which is noisier.
        float[] correlation = PredictionFilter.Autocorrelation(ps.Between(-1.5, 30), AutocorrelationLags);
        var wholeFilter = PredictionFilter.Fit(correlation.AsSpan(0, WholeFilterLags), gap);
        var codaFilter = PredictionFilter.Fit(PredictionFilter.Autocorrelation(Coda(ps), CodaFilterLags), gap);

        float[] image = new float[Pixels + Facts];
        float amplitude = TypicalAmplitude(ps.Samples);
        for (int phase = 0; phase < Phases; phase++)
        {
            float[] plain = stacks.Means[phase].Samples;
            float[] wholeFiltered = wholeFilter.Apply(plain);
            float[] codaFiltered = codaFilter.Apply(plain);
            Compress(plain, amplitude, Row(image, PlainRows + phase));
            Compress(wholeFiltered, TypicalAmplitude(wholeFiltered), Row(image, WholeFilteredRows + phase));
            Compress(codaFiltered, TypicalAmplitude(codaFiltered), Row(image, CodaFilteredRows + phase));
        }

        Compress(stacks.Error.Samples, amplitude / 2, Row(image, ErrorRow));
        TensorPrimitives.Multiply(correlation, 3, Row(image, AutocorrelationRow)[ps.IndexOf(0)..]);
        TensorPrimitives.ConvertChecked<double, float>(FactsOf(stacks, amplitude), image.AsSpan(Pixels));
        return image;
    }

    private static Span<float> Row(float[] image, int row) =>
        image.AsSpan(row * PhaseStacks.Length, PhaseStacks.Length);

    /// <summary>Each is shifted and scaled to lie within a few units of zero.</summary>
    private static double[] FactsOf(PhaseStacks stacks, float amplitude)
    {
        double relativeNoise = stacks.Error.Rms(2, 30) / amplitude;
        double relativeDirectP = stacks.Means[0].Rms(-0.5, 2) / amplitude;
        return
        [
            Math.Log(Math.Min(stacks.EffectiveCount, 60)) - 1.5,
            2 * Math.Log(stacks.GaussianWidth / 2.5),
            3 * stacks.OneSidedness.First - 2,
            3 * stacks.OneSidedness.Second - 2,
            15 * (stacks.Sine - PhaseStacks.ReferenceSine),
            stacks.HasDirectP ? 0 : 2,
            Math.Log(relativeNoise + 0.1) + 1,
            Math.Log(relativeDirectP + 0.3) - 1.5,
        ];
    }

    private static float[] Coda(Waveform stack)
    {
        float[] coda = [.. stack.Between(2, 40)];
        Taper.Apply(coda, 15, 50);
        return coda;
    }

    /// <summary>Mostly that of the conversions, but a trace with nothing but direct P must not be blown up.</summary>
    private static float TypicalAmplitude(float[] samples)
    {
        Waveform trace = new(samples, PhaseStacks.StartS, PhaseStacks.IntervalS);
        double conversions = trace.Rms(2, 30);
        double directP = trace.Rms(-0.5, 2);
        return (float)(conversions + 0.02 * directP + 1e-20);
    }

    /// <summary>
    /// x / √(1 + |x|/2), with x in units of the amplitude. It is linear for small values and a square root for large
    /// ones, so that direct P does not swamp the rest.
    /// </summary>
    private static void Compress(float[] values, float amplitude, Span<float> row)
    {
        Span<float> divisor = stackalloc float[values.Length];
        TensorPrimitives.Divide(values, amplitude, row);
        TensorPrimitives.Abs(row, divisor);
        TensorPrimitives.Multiply(divisor, 0.5f, divisor);
        TensorPrimitives.Add(divisor, 1, divisor);
        TensorPrimitives.Sqrt(divisor, divisor);
        TensorPrimitives.Divide(row, divisor, row);
    }
}
