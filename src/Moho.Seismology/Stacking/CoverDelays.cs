using System.Numerics.Tensors;

namespace Moho.Seismology.Stacking;

/// <summary>
/// How much later Ps and PpPs come, because of sediment or ice, than through a uniform crust of the same H and κ. They
/// are for the slowness of <see cref="PhaseStacks.ReferenceSine"/>.
/// </summary>
internal sealed record CoverDelays(double PsS, double PpPsS)
{
    /// <summary>About what 400 m of soft sediment gives.</summary>
    private const double NotableS = 0.25;

    public bool IsNotable => PsS > NotableS;
}

/// <summary>
/// The <see cref="CoverDelays"/> that go with each H of a grid. Rival readings of the same RFs need different covers.
/// </summary>
internal sealed record CoverByThickness(GridAxis Thickness, float[] PsS, float[] PpPsS)
{
    private const double SmoothingKm = 1.5;

    /// <summary>Lighter than any part, so that an H which no part comes near has no cover.</summary>
    private const float BareWeight = 1e-9f;

    public static CoverByThickness Of(IEnumerable<(double Weight, double HKm, CoverDelays Cover)> parts, GridAxis axis)
    {
        float[] weights = new float[axis.Count];
        float[] ps = new float[axis.Count];
        float[] ppps = new float[axis.Count];
        foreach (var (weight, hKm, cover) in parts)
        {
            int cell = axis.Nearest(hKm);
            weights[cell] += (float)weight;
            ps[cell] += (float)(weight * cover.PsS);
            ppps[cell] += (float)(weight * cover.PpPsS);
        }

        float[] meanPs = new float[axis.Count];
        float[] meanPpPs = new float[axis.Count];
        float[] bell = new float[axis.Count];
        for (int cell = 0; cell < axis.Count; cell++)
        {
            Array.Clear(bell);
            BellKernel.Add(bell, .., axis, axis[cell], SmoothingKm, height: 1);
            float total = TensorPrimitives.Dot<float>(bell, weights) + BareWeight;
            meanPs[cell] = TensorPrimitives.Dot<float>(bell, ps) / total;
            meanPpPs[cell] = TensorPrimitives.Dot<float>(bell, ppps) / total;
        }

        return new(axis, meanPs, meanPpPs);
    }

    public CrustEstimate AddTo(CrustEstimate estimate)
    {
        int cell = Thickness.Nearest(estimate.Crust.ThicknessKm);
        CoverDelays cover = new(Math.Round(PsS[cell], 3), Math.Round(PpPsS[cell], 3));
        return (estimate with { Cover = cover }).Flagged(CrustWarning.Sediment, cover.IsNotable);
    }
}
