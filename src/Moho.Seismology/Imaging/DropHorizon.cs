using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// The strongest drop in speed beneath the Moho, which is often the base of the lithosphere. Records lack long
/// periods, so the Moho's own pulse has a negative side lobe, which must not pass for one.
/// </summary>
internal sealed class DropHorizon : Horizon
{
    /// <summary>No trough nearer to the Moho can be told from its pulse.</summary>
    private const double LeastGapKm = 20;

    // The side lobe falls as a Gaussian of this width below the Moho. Its usual size, as a share of the Moho's
    // amplitude, is taken off every trough, and what is left must exceed its greatest.
    private const double LobeReachKm = 55;
    private const float UsualLobe = 0.03f;
    private const float GreatestLobe = 0.14f;

    /// <summary>About the amplitude of a drop of 1.5 %. Less comes from the deconvolution alone.</summary>
    private const double LeastAmplitude = 0.006;

    /// <summary>The trough is broader than the noise, so the stack is smoothed by a Gaussian of this deviation.</summary>
    private const double SmoothingKm = 7;

    /// <summary>A resample stays this near to the pick. Whether any trough is real is for its significance to say.</summary>
    private const double ResampleReachKm = 20;

    private readonly GridAxis _depths;
    private readonly float[] _smoothing;

    /// <summary>By bin and then depth: the Moho's amplitude times the lobe's shape, or NaN where no drop is sought.</summary>
    private readonly float[] _lobes;

    private DropHorizon(GridAxis depths, float[] lobes)
        : base(new(depths.First, depths.Last))
    {
        _depths = depths;
        _lobes = lobes;
        int reach = (int)(2 * SmoothingKm / depths.Step);
        _smoothing =
        [
            .. Enumerable
                .Range(-reach, 2 * reach + 1)
                .Select(i => (float)Math.Exp(-Math.Pow(i * depths.Step / SmoothingKm, 2) / 2)),
        ];
        TensorPrimitives.Divide(_smoothing, TensorPrimitives.Sum<float>(_smoothing), _smoothing);
    }

    public override double MaxErrorKm => 12;

    /// <summary>Noise alone reaches it, somewhere in the upper 250 km, in about one stack of twelve.</summary>
    public override double MinSignificance => 2.75;

    /// <summary>The drop is no larger than the scattered waves of one earthquake, which a few do not average out.</summary>
    public override int MinEarthquakes => 8;

    /// <summary>Nothing in a survey measures the mantle's speeds.</summary>
    public override float ShareFromSpeeds => 0.03f;

    /// <summary>The noise hardly changes with depth, and its estimate at one depth is itself noisy.</summary>
    public override double PoolingKm => 40;

    /// <param name="mohoKm">In each bin, however poorly it is known; NaN where no RF reaches it.</param>
    /// <param name="amplitudes">Of the image, by bin and then depth.</param>
    public static DropHorizon Beneath(float[] mohoKm, GridAxis depths, float[] amplitudes)
    {
        float LobeIn(int cell)
        {
            var (bin, depth) = Math.DivRem(cell, depths.Count);
            double gapKm = depths[depth] - mohoKm[bin];
            if (!(gapKm >= LeastGapKm))
                return float.NaN;
            float ofMoho = Math.Max(0, amplitudes[bin * depths.Count + depths.Nearest(mohoKm[bin])]);
            return (float)(ofMoho * Math.Exp(-Math.Pow(gapKm / LobeReachKm, 2)));
        }

        return new(depths, [.. Enumerable.Range(0, amplitudes.Length).Select(LobeIn)]);
    }

    public override void Read(int bin, StackedBin stacked, int first, Span<float> pulse, Span<float> evidence)
    {
        int reach = _smoothing.Length / 2;
        int from = Math.Max(first, reach);
        int to = Math.Min(first + pulse.Length, _depths.Count - reach);
        pulse.Fill(float.NaN);
        if (to > from)
        {
            Span<float> inside = pulse[(from - first)..(to - first)];
            TensorPrimitives.Multiply(_lobes.AsSpan(bin * _depths.Count + from, inside.Length), -UsualLobe, inside);
            for (int tap = 0; tap < _smoothing.Length; tap++)
            {
                ReadOnlySpan<float> shifted = stacked.Linear(ImagedPhase.Ps).Slice(from + tap - reach, inside.Length);
                TensorPrimitives.MultiplyAdd(shifted, -_smoothing[tap], inside, inside);
            }
        }

        pulse.CopyTo(evidence);
    }

    public override double LeastPulse(int bin, int depth) =>
        Math.Max(LeastAmplitude, GreatestLobe * _lobes[bin * _depths.Count + depth]);

    public override Horizon Around(float[] pickedKm)
    {
        bool IsNear(int cell) =>
            Math.Abs(_depths[cell % _depths.Count] - pickedKm[cell / _depths.Count]) <= ResampleReachKm;
        return new DropHorizon(_depths, [.. _lobes.Select((lobe, cell) => IsNear(cell) ? lobe : float.NaN)]);
    }
}
