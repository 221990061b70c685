using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// s(H, κ) = w₁ r(t_Ps) + w₂ r(t_PpPs) − w₃ r(t_PpSs), averaged over RFs (Zhu and Kanamori, 2000).
/// </summary>
internal static class HkStack
{
    public const string Linear = "hk-stack";
    public const string PhaseWeighted = "hk-phase-weighted";

    public static HkSurface Surface(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings)
    {
        HkSurface surface = HkSurface.Empty(settings);
        PhaseWeights weights = PhaseWeights.Normalised(settings.Weights, total: 1.0 / rfs.Count);
        foreach (ReceiverFunction rf in rfs)
        {
            for (int row = 0; row < surface.Kappa.Count; row++)
            {
                MohoDelays perKm = DelaysPerKm(settings, row, rf.Ray.Slowness);
                AddToRow(surface.Row(row), rf.Radial, perKm, surface.Thickness, weights);
            }
        }

        return surface;
    }

    /// <summary>At the κ of one row of the grid. The delays are proportional to H.</summary>
    public static MohoDelays DelaysPerKm(HkSettings settings, int row, Slowness slowness) =>
        MohoDelays.For(new Crust(ThicknessKm: 1, settings.VpKmS, settings.Kappa[row]), slowness);

    /// <summary>Adds one RF's three terms to s(H, κ), for every H at one κ.</summary>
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
        AddPhase(row, perKm.Ps, late.Ps, weights.Ps);
        AddPhase(row, perKm.PpPs, late.PpPs, weights.PpPs);
        AddPhase(row, perKm.PpSs, late.PpSs, -weights.PpSs);

        void AddPhase(Span<float> cells, double delayPerKm, double lateS, double weight)
        {
            if (weight == 0)
                return;
            double firstSample = (thickness.First * delayPerKm + lateS - rf.StartS) / rf.IntervalS;
            double samplesPerCell = thickness.Step * delayPerKm / rf.IntervalS;
            RampKernel.Add(cells, rf.Samples, (float)firstSample, (float)samplesPerCell, (float)weight);
        }
    }
}

/// <summary>w₁, w₂ and w₃ of <see cref="HkStack"/>.</summary>
internal readonly record struct PhaseWeights(double Ps, double PpPs, double PpSs)
{
    /// <summary>Scaled so that they add up to <paramref name="total"/>.</summary>
    public static PhaseWeights Normalised(IReadOnlyList<double> weights, double total = 1)
    {
        double scale = total / weights.Sum();
        return new(weights[0] * scale, weights[1] * scale, weights[2] * scale);
    }
}
