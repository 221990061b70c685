using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>s(H, κ) = w₁ r(t_Ps) + w₂ r(t_PpPs) − w₃ r(t_PpSs), averaged over RFs (Zhu and Kanamori, 2000).</summary>
internal static class HkStack
{
    public const string Linear = "hk-stack";
    public const string PhaseWeighted = "hk-phase-weighted";

    public static HkSurface Surface(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings)
    {
        HkSurface surface = HkSurface.Empty(settings);
        PhaseWeights weights = PhaseWeights.Normalised(settings.Weights, 1.0 / rfs.Count);
        foreach (ReceiverFunction rf in rfs)
        {
            for (int k = 0; k < surface.Kappa.Count; k++)
            {
                AddToRow(
                    surface.Row(k),
                    rf.Radial,
                    DelaysPerKm(settings, k, rf.Ray.Slowness),
                    surface.Thickness,
                    weights
                );
            }
        }

        return surface;
    }

    public static MohoDelays DelaysPerKm(HkSettings settings, int row, Slowness slowness) =>
        MohoDelays.For(new(1, settings.VpKmS, settings.Kappa[row]), slowness);

    /// <param name="late">How much later than through one flat layer each phase comes.</param>
    public static void AddToRow(
        Span<float> row,
        Waveform rf,
        MohoDelays perKm,
        GridAxis thickness,
        PhaseWeights weights,
        MohoDelays late = default
    )
    {
        Add(row, perKm.Ps, late.Ps, weights.Ps);
        Add(row, perKm.PpPs, late.PpPs, weights.PpPs);
        Add(row, perKm.PpSs, late.PpSs, -weights.PpSs);

        void Add(Span<float> cells, double delayPerKm, double lateS, double weight)
        {
            if (weight != 0)
            {
                RampKernel.Add(
                    cells,
                    rf.Samples,
                    (float)((thickness.First * delayPerKm + lateS - rf.StartS) / rf.IntervalS),
                    (float)(thickness.Step * delayPerKm / rf.IntervalS),
                    (float)weight
                );
            }
        }
    }
}

internal readonly record struct PhaseWeights(double Ps, double PpPs, double PpSs)
{
    public static PhaseWeights Normalised(IReadOnlyList<double> weights, double total = 1)
    {
        double scale = total / weights.Sum();
        return new(weights[0] * scale, weights[1] * scale, weights[2] * scale);
    }
}
