using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;

namespace Moho.Learning.Quality;

/// <summary>
/// The input of the context network: a row of three traces (the radial, the transverse, and what the station's other
/// RFs expect) and then measurements. Whatever is missing is zero. The traces are divided by the radial's RMS, so no
/// amplitude scale matters. Model files depend on every number here: a change is a new <see cref="InputKind"/>.
/// </summary>
internal static class ContextInput
{
    public const int Traces = 3;
    public const int Measurements = (int)Slot.Count;

    private const int RadialTrace = 0;
    private const int TransverseTrace = 1;
    private const int ExpectedTrace = 2;

    /// <summary>The window in which RFs are measured and compared.</summary>
    private const double ComparedFromS = -2;
    private const double ComparedToS = 30;

    /// <summary>The late window, whose size is measured if the RF reaches well into it.</summary>
    private const double CodaFromS = 45;
    private const double CodaToS = 80;
    private const double CodaMinEndS = 59;

    /// <summary>Of the traces, so that direct P is near 2.</summary>
    private const float Gain = 0.4f;

    /// <summary>Every value of a row is clipped at this size.</summary>
    private const float MaxValue = 8;

    /// <summary>The place of each measurement. Each group begins with a flag that says whether it is there.</summary>
    private enum Slot
    {
        HasRecord,
        Snr,
        Amplitude,
        HasFit,
        Fit,
        Misfit,
        HasTransverse,
        TransverseRms,
        HasOthers,
        Correlation,
        Coherence,
        OtherCount,
        HasCoda,
        CodaRms,
        IsLqt,
        Count,
    }

    public static float[][] Rows(IReadOnlyList<ReceiverFunction> station, Preparation axis)
    {
        double[] scales = [.. station.Select(ScaleToUnitRms)];
        float[][] radials = new float[station.Count][];
        for (int i = 0; i < radials.Length; i++)
            radials[i] = scales[i] == 0 ? new float[axis.Samples] : axis.Sample(station[i].Radial.Scaled(scales[i]));

        Range compared = axis.IndexOf(ComparedFromS)..axis.IndexOf(ComparedToS);
        StationAgreement?[] agreements = StationAgreement.Of(station, radials, compared);
        return [.. station.Select((rf, i) => RowOf(rf, radials[i], scales[i], agreements[i], axis))];
    }

    /// <summary>
    /// A training row as it would be with less to go on: with the given chance it is as another tool would leave it,
    /// and at half that chance its station has no other. The transverse also changes sign at random, as it would in the
    /// crust's mirror image.
    /// </summary>
    public static float[] Withhold(float[] whole, double chance, Preparation axis, SeededRandom random)
    {
        Row row = new([.. whole], axis.Samples);
        bool imported = random.Chance(chance);
        if (imported)
            row.Forget(Slot.HasRecord, Slot.Amplitude);
        if (imported && random.Chance(0.7))
            row.Forget(Slot.HasFit, Slot.Misfit);

        bool noTransverse = random.Chance(imported ? 0.65 : chance / 6);
        if (noTransverse)
            row.Forget(Slot.HasTransverse, Slot.TransverseRms);
        Span<float> transverse = row.Trace(TransverseTrace);
        TensorPrimitives.Multiply(transverse, noTransverse ? 0 : random.Sign(), transverse);

        bool alone = random.Chance(chance / 2);
        if (alone)
        {
            row.Forget(Slot.HasOthers, Slot.OtherCount);
            row.Trace(ExpectedTrace).Clear();
        }

        bool cutShort = imported && random.Chance(0.35);
        if (cutShort)
        {
            int end = axis.IndexOf(timeS: random.Uniform(20, 50));
            row.Forget(Slot.HasCoda, Slot.CodaRms);
            for (int trace = 0; trace < Traces; trace++)
                row.Trace(trace)[end..].Clear();
        }

        return row.Values;
    }

    /// <summary>Zero for a radial that is flat, or too large or small to scale.</summary>
    private static double ScaleToUnitRms(ReceiverFunction rf)
    {
        double rms = rf.Radial.Rms(ComparedFromS, ComparedToS);
        return rms is > 1e-18 and < 1e18 ? 1 / rms : 0;
    }

    /// <summary>
    /// Each measurement is shifted and scaled so that it is near 0 for a typical RF, and varies by about 1.
    /// </summary>
    private static float[] RowOf(
        ReceiverFunction rf,
        float[] radial,
        double scale,
        StationAgreement? others,
        Preparation axis
    )
    {
        Row row = new(new float[Traces * axis.Samples + Measurements], axis.Samples);
        row.Put(RadialTrace, radial);

        // Only an RF that Moho computed has an SNR, and only then is the amplitude known to be a ratio to the vertical.
        if (rf.Snr is double snr)
        {
            double amplitude = 1 / (scale * Gaussian.Peak(rf.GaussianWidth));
            row.Measure(Slot.HasRecord, LogRatio(snr, typical: 4), LogRatio(amplitude, typical: 0.1));
        }

        if (rf.FitPercent is double fit)
            row.Measure(Slot.HasFit, (Math.Clamp(fit, 0, 100) - 80) / 25, LogRatio(101 - fit, typical: 15));

        double transverseRms = rf.Transverse?.Rms(ComparedFromS, ComparedToS) ?? 0;
        if (rf.Transverse is not null && transverseRms > 0)
        {
            // A transverse that dwarfs the radial would swamp the convolutions; its true size is among the
            // measurements.
            double transverseScale = Math.Min(scale, 2 / transverseRms);
            row.Put(TransverseTrace, axis.Sample(rf.Transverse.Scaled(transverseScale)));
            row.Measure(Slot.HasTransverse, LogRatio(transverseRms * scale, typical: 0.6));
        }

        if (others is not null)
        {
            row.Put(ExpectedTrace, others.Expected);
            row.Measure(
                Slot.HasOthers,
                3 * (others.Correlation - 0.5),
                4 * (others.Coherence - 0.7),
                LogRatio(others.EffectiveCount, typical: 4)
            );
        }

        if (rf.Radial.EndS >= CodaMinEndS)
            row.Measure(Slot.HasCoda, LogRatio(rf.Radial.Rms(CodaFromS, CodaToS) * scale, typical: 0.35));
        if (rf.Frame == Frame.Lqt)
            row.Measure(Slot.IsLqt);
        TensorPrimitives.Clamp(row.Values, -MaxValue, MaxValue, row.Values);
        return row.Values;
    }

    private static double LogRatio(double value, double typical) =>
        Math.Clamp(Math.Log(Math.Max(value, 0) / typical), -3, 3);

    /// <summary>The layout of one row: the traces end to end, and then the measurements.</summary>
    private readonly record struct Row(float[] Values, int Samples)
    {
        public Span<float> Trace(int trace) => Values.AsSpan(trace * Samples, Samples);

        public void Put(int trace, float[] samples) => TensorPrimitives.Multiply(samples, Gain, Trace(trace));

        /// <summary>Sets a group's flag, and the measurements that follow it.</summary>
        public void Measure(Slot flag, params ReadOnlySpan<double> measurements)
        {
            Values[IndexOf(flag)] = 1;
            for (int i = 0; i < measurements.Length; i++)
                Values[IndexOf(flag) + 1 + i] = (float)measurements[i];
        }

        public void Forget(Slot first, Slot last) => Array.Clear(Values, IndexOf(first), last - first + 1);

        private int IndexOf(Slot slot) => Traces * Samples + (int)slot;
    }
}
