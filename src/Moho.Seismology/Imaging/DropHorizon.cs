using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// The strongest drop in speed beneath the Moho, which is often the base of the lithosphere. Records lack long
/// periods, so the Moho's own pulse has a negative side lobe. Only what a trough has beyond that counts.
/// </summary>
internal sealed class DropHorizon : Horizon
{
    /// <summary>No trough nearer to the Moho can be told from its pulse.</summary>
    private const double LeastGapKm = 20;

    // The side lobe is allowed this share of the Moho's amplitude, falling as a Gaussian of this width below it.
    private const double LobeShare = 0.12;
    private const double LobeReachKm = 40;

    /// <summary>A resample stays this near to the pick. Whether any trough is real is for its significance to say.</summary>
    private const double ResampleReachKm = 20;

    private readonly GridAxis _depths;

    /// <summary>By bin and then depth: the side lobe that is allowed for, or NaN where no drop is sought.</summary>
    private readonly float[] _lobes;

    private DropHorizon(GridAxis depths, float[] lobes)
        : base(new(depths.First, depths.Last), maxErrorKm: 12)
    {
        _depths = depths;
        _lobes = lobes;
    }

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
            return (float)(LobeShare * ofMoho * Math.Exp(-Math.Pow(gapKm / LobeReachKm, 2)));
        }

        return new(depths, [.. Enumerable.Range(0, amplitudes.Length).Select(LobeIn)]);
    }

    public override void Read(int bin, StackedBin stacked, int first, Span<float> pulse, Span<float> evidence)
    {
        ReadOnlySpan<float> amplitudes = stacked.Linear(ImagedPhase.Ps)[first..];
        ReadOnlySpan<float> lobes = _lobes.AsSpan(bin * _depths.Count + first);
        for (int i = 0; i < pulse.Length; i++)
            pulse[i] = evidence[i] = -amplitudes[i] - lobes[i];
    }

    public override Horizon Around(float[] pickedKm)
    {
        bool IsNear(int cell) =>
            Math.Abs(_depths[cell % _depths.Count] - pickedKm[cell / _depths.Count]) <= ResampleReachKm;
        return new DropHorizon(_depths, [.. _lobes.Select((lobe, cell) => IsNear(cell) ? lobe : float.NaN)]);
    }
}
