using System.Numerics.Tensors;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;

namespace Moho.Learning.Quality;

/// <summary>
/// A row of three traces (the radial, the transverse, and what the station's other RFs expect) and then measurements. Whatever is missing is zero.
/// The traces are divided by the radial's RMS, so no amplitude scale matters. Model files depend on every number here: a change is a new <see cref="InputKind"/>.
/// </summary>
internal static class ContextInput
{
    public const int Traces = 3;
    public const int Measurements = (int)Slot.Count;

    private const double ComparedFromS = -2,
        ComparedToS = 30;

    /// <summary>Of the traces, so that direct P is near 2.</summary>
    private const float Gain = 0.4f;

    /// <summary>Each group begins with a flag that says whether it is there.</summary>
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
        double[] scales =
        [
            .. station.Select(rf =>
                rf.Radial.Rms(ComparedFromS, ComparedToS) is > 1e-18 and < 1e18 and var rms ? 1 / rms : 0
            ),
        ];
        float[][] radials =
        [
            .. station.Select(
                (rf, i) => scales[i] == 0 ? new float[axis.Samples] : axis.Sample(rf.Radial.Scaled(scales[i]))
            ),
        ];
        StationAgreement?[] agreements = StationAgreement.Of(
            station,
            radials,
            axis.IndexOf(ComparedFromS)..axis.IndexOf(ComparedToS)
        );
        return [.. station.Select((rf, i) => Row(rf, radials[i], scales[i], agreements[i], axis))];
    }

    /// <summary>
    /// A training row as it would be with less to go on: with the given chance it is as another tool would leave it, and at half that chance its station has no other.
    /// The transverse also changes sign at random, as it would in the crust's mirror image.
    /// </summary>
    public static float[] Withhold(float[] row, double chance, Preparation axis, SeededRandom random)
    {
        float[] result = [.. row];
        int n = axis.Samples;
        bool imported = random.Chance(chance);
        bool Drop(bool drop, Slot first, Slot last)
        {
            if (drop)
                Array.Clear(result, Traces * n + (int)first, last - first + 1);
            return drop;
        }

        Drop(imported, Slot.HasRecord, Slot.Amplitude);
        Drop(imported && random.Chance(0.7), Slot.HasFit, Slot.Misfit);
        bool noTransverse = Drop(random.Chance(imported ? 0.65 : chance / 6), Slot.HasTransverse, Slot.TransverseRms);
        TensorPrimitives.Multiply(result.AsSpan(n, n), noTransverse ? 0 : random.Sign(), result.AsSpan(n, n));
        if (Drop(random.Chance(chance / 2), Slot.HasOthers, Slot.OtherCount))
            Array.Clear(result, 2 * n, n);
        if (imported && random.Chance(0.35))
        {
            int end = axis.IndexOf(random.Uniform(20, 50));
            Array.Clear(result, Traces * n + (int)Slot.HasCoda, 2);
            for (int trace = 0; trace < Traces; trace++)
                Array.Clear(result, trace * n + end, n - end);
        }

        return result;
    }

    private static float[] Row(
        ReceiverFunction rf,
        float[] radial,
        double scale,
        StationAgreement? others,
        Preparation axis
    )
    {
        int n = axis.Samples;
        float[] row = new float[Traces * n + Measurements];
        void Put(int trace, float[] samples) => TensorPrimitives.Multiply(samples, Gain, row.AsSpan(trace * n, n));
        void Measure(Slot flag, params ReadOnlySpan<double> values)
        {
            row[Traces * n + (int)flag] = 1;
            for (int i = 0; i < values.Length; i++)
                row[Traces * n + (int)flag + 1 + i] = (float)values[i];
        }

        static double Log(double value, double typical) => Math.Clamp(Math.Log(Math.Max(value, 0) / typical), -3, 3);

        Put(0, radial);

        // Only an RF that Moho computed has an SNR, and only then is the amplitude known to be a ratio to the vertical.
        if (rf.Snr is double snr)
            Measure(Slot.HasRecord, Log(snr, 4), Log(1 / (scale * Gaussian.Peak(rf.GaussianWidth)), 0.1));
        if (rf.FitPercent is double fit)
            Measure(Slot.HasFit, (Math.Clamp(fit, 0, 100) - 80) / 25, Log(101 - fit, 15));
        if (rf.Transverse?.Rms(ComparedFromS, ComparedToS) is > 0 and var transverseRms)
        {
            // A transverse that dwarfs the radial would swamp the convolutions; its true size is among the measurements.
            Put(1, axis.Sample(rf.Transverse.Scaled(Math.Min(scale, 2 / transverseRms))));
            Measure(Slot.HasTransverse, Log(transverseRms * scale, 0.6));
        }

        if (others is not null)
        {
            Put(2, others.Expected);
            Measure(
                Slot.HasOthers,
                3 * (others.Correlation - 0.5),
                4 * (others.Coherence - 0.7),
                Log(others.EffectiveCount, 4)
            );
        }

        if (rf.Radial.EndS >= 59)
            Measure(Slot.HasCoda, Log(rf.Radial.Rms(45, 80) * scale, 0.35));
        if (rf.Frame == Frame.Lqt)
            Measure(Slot.IsLqt);
        TensorPrimitives.Clamp(row, -8, 8, row);
        return row;
    }
}
