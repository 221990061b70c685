using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The linear and the phase-weighted H-κ stack of one station, with errors. The phase weight is the coherence of the
/// instantaneous phase over all RFs and all three arrivals (Schimmel and Paulssen, 1997; Crotwell and Owens, 2005).
/// </summary>
internal sealed record HkAnalysis(
    HkSurface LinearSurface,
    CrustEstimate Linear,
    HkSurface PhaseWeightedSurface,
    CrustEstimate PhaseWeighted
)
{
    /// <summary>A larger station's RFs are dealt at random into this many groups, which are resampled in their place. The variance is the same.</summary>
    private const int MaxGroups = 48;

    public static HkAnalysis Of(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, SeededRandom random)
    {
        Bootstrap linear = new(settings),
            weighted = new(settings);
        Resample(
            rfs,
            AmplitudeAndPhase,
            _ => default,
            settings,
            random,
            (resample, kappa, sums) =>
            {
                linear.Offer(resample, kappa, sums[..(sums.Length / 3)]);
                weighted.Offer(resample, kappa, WeightByPhase(sums, settings.PhasePower));
            }
        );
        (double, double) floor = HkNoise.Spread(linear.Surface, rfs, settings);
        return new(
            linear.Surface,
            linear.Estimate(HkStack.Linear, rfs.Count, floor),
            weighted.Surface,
            weighted.Estimate(HkStack.PhaseWeighted, rfs.Count, floor)
        );
    }

    /// <summary>The linear stack, with each RF's phases read later than one flat layer would have them.</summary>
    public static CrustEstimate Corrected(
        string method,
        IReadOnlyList<ReceiverFunction> rfs,
        Func<Ray, MohoDelays> late,
        HkSettings settings,
        SeededRandom random
    )
    {
        Bootstrap linear = new(settings);
        Resample(
            rfs,
            radial => [radial],
            late,
            settings,
            random,
            (resample, kappa, sums) => linear.Offer(resample, kappa, sums)
        );
        return linear.Estimate(method, rfs.Count, HkNoise.Spread(linear.Surface, rfs, settings));
    }

    /// <param name="parts">The waveforms to stack for each RF.</param>
    /// <param name="take">Gets the resample, or −1 for the data themselves, the row of the grid, and that row of each part's stack, end to end.</param>
    private static void Resample(
        IReadOnlyList<ReceiverFunction> rfs,
        Func<Waveform, Waveform[]> parts,
        Func<Ray, MohoDelays> late,
        HkSettings settings,
        SeededRandom random,
        Action<int, int, Span<float>> take
    )
    {
        var traces = random
            .Shuffled(rfs)
            .Select(rf => (rf.Ray.Slowness, Late: late(rf.Ray), Parts: parts(rf.Radial)))
            .ToArray();
        int groups = Math.Min(rfs.Count, MaxGroups),
            width = settings.Thickness.Count,
            depth = traces[0].Parts.Length;
        PhaseWeights weights = PhaseWeights.Normalised(settings.Weights, 1.0 / rfs.Count);

        // The data themselves come first, and zeros fill the kernel's last block.
        const int AtOnce = ResampleKernel.AtOnce;
        float[] counts =
        [
            .. Enumerable.Repeat(1f, groups),
            .. Enumerable.Range(0, settings.Resamples).SelectMany(_ => Draw(groups, random)),
            .. new float[AtOnce * groups],
        ];
        float[] groupRows = new float[groups * depth * width],
            sums = new float[AtOnce * depth * width];
        for (int k = 0; k < settings.Kappa.Count; k++)
        {
            Array.Clear(groupRows);
            for (int i = 0; i < traces.Length; i++)
            {
                MohoDelays delays = HkStack.DelaysPerKm(settings, k, traces[i].Slowness);
                for (int part = 0; part < depth; part++)
                {
                    HkStack.AddToRow(
                        groupRows.AsSpan((i % groups * depth + part) * width, width),
                        traces[i].Parts[part],
                        delays,
                        settings.Thickness,
                        weights,
                        traces[i].Late
                    );
                }
            }

            for (int b = 0; b <= settings.Resamples; b++)
            {
                if (b % AtOnce == 0)
                    ResampleKernel.Combine(groupRows, counts.AsSpan(b * groups, AtOnce * groups), sums);
                take(b - 1, k, sums.AsSpan(b % AtOnce * depth * width, depth * width));
            }
        }
    }

    private static Waveform[] AmplitudeAndPhase(Waveform rf)
    {
        var (cos, sin) = Fourier.InstantaneousPhase(rf.Samples);
        return [rf, rf with { Samples = cos }, rf with { Samples = sin }];
    }

    /// <summary>How often each group is drawn, with replacement.</summary>
    private static float[] Draw(int groups, SeededRandom random)
    {
        float[] counts = new float[groups];
        for (int i = 0; i < groups; i++)
            counts[random.Below(groups)]++;
        return counts;
    }

    /// <param name="sums">Three rows: amplitude, and the cosine and sine of phase. The result overwrites the second.</param>
    private static Span<float> WeightByPhase(Span<float> sums, double power)
    {
        int width = sums.Length / 3;
        Span<float> cos = sums.Slice(width, width),
            sin = sums[(2 * width)..];
        TensorPrimitives.Multiply(cos, cos, cos);
        TensorPrimitives.MultiplyAdd(sin, sin, cos, cos);
        if (power != 2)
            TensorPrimitives.Pow(cos, (float)power / 2, cos);
        TensorPrimitives.Multiply(cos, sums[..width], cos);
        return cos;
    }

    /// <summary>Collects, row by row, the surface of the data and the maximum of each resample.</summary>
    private sealed class Bootstrap(HkSettings settings)
    {
        private readonly float[] _heights = [.. Enumerable.Repeat(float.NegativeInfinity, settings.Resamples)];
        private readonly int[] _cells = new int[settings.Resamples];

        public HkSurface Surface { get; } = HkSurface.Empty(settings);

        /// <param name="resample">−1 for the data themselves.</param>
        public void Offer(int resample, int kappa, ReadOnlySpan<float> row)
        {
            if (resample < 0)
                row.CopyTo(Surface.Row(kappa));
            else if (TensorPrimitives.Max(row) is var height && height > _heights[resample])
                (_heights[resample], _cells[resample]) = (height, kappa * row.Length + row.IndexOf(height));
        }

        public CrustEstimate Estimate(string method, int count, (double HKm, double Kappa) floor)
        {
            int peak = Surface.PeakCell;
            var (h, kappa) = Surface.At(peak);
            double Error(Func<int, double> deviation, double least) =>
                Math.Max(least, Math.Sqrt(_cells.Average(cell => Math.Pow(deviation(cell), 2))));
            CrustWarning warnings =
                (Surface.IsOnEdge(peak) ? CrustWarning.GridEdge : 0)
                | (Surface.HasRival(settings.RivalRatio) ? CrustWarning.RivalMaximum : 0)
                | (count < settings.MinRfs ? CrustWarning.FewRfs : 0);
            return new(
                method,
                new(h, settings.VpKmS, kappa),
                Error(cell => Surface.At(cell).HKm - h, floor.HKm),
                Error(cell => Surface.At(cell).Kappa - kappa, floor.Kappa),
                count,
                warnings
            );
        }
    }
}
