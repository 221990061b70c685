using Moho.Seismology.Earth;

namespace Moho.Seismology.Stacking;

/// <summary>A crust of one layer. <paramref name="Kappa"/> is Vp/Vs.</summary>
internal readonly record struct Crust(double ThicknessKm, double Vp, double Kappa)
{
    public double Vs => Vp / Kappa;
}

/// <summary>Delays after direct P of the phases converted at the base of one layer (Zhu and Kanamori, 2000).</summary>
internal readonly record struct MohoDelays(double Ps, double PpPs, double PpSs)
{
    /// <summary>Picks out Ps, PpPs and PpSs, in that order.</summary>
    public static IReadOnlyList<Func<MohoDelays, double>> Phases { get; } =
    [delays => delays.Ps, delays => delays.PpPs, delays => delays.PpSs];

    public static MohoDelays For(Crust crust, Slowness slowness)
    {
        double p = slowness.Vertical(crust.Vp);
        double s = slowness.Vertical(crust.Vs);
        return new(crust.ThicknessKm * (s - p), crust.ThicknessKm * (s + p), crust.ThicknessKm * 2 * s);
    }

    public static MohoDelays operator +(MohoDelays upper, MohoDelays lower) =>
        new(upper.Ps + lower.Ps, upper.PpPs + lower.PpPs, upper.PpSs + lower.PpSs);

    public static MohoDelays operator *(double factor, MohoDelays delays) =>
        new(factor * delays.Ps, factor * delays.PpPs, factor * delays.PpSs);
}
