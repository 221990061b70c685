using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>What lies under a station, as far as an image needs to know.</summary>
/// <param name="HeightKm">Of the sensor above sea level.</param>
internal sealed record Subsurface(Position Position, double HeightKm, VelocityProfile Speeds)
{
    /// <summary>How much slower S is in cover than in rock, if its speed there is 1.7 km/s.</summary>
    private const double CoverSlownessSPerKm = 0.3;

    /// <summary>If there is one, each ray takes its speeds from where it passes through this grid.</summary>
    public VelocityGrid? Grid { get; init; }

    /// <summary>What sediment or ice adds to the delays of conversions below it.</summary>
    public MohoDelays CoverDelays { get; private init; }

    /// <summary>The cover's delays build up evenly over this depth. No depth below it depends on how much it is.</summary>
    public double CoverKm { get; private init; }

    /// <summary>
    /// Under sediment or ice that makes Ps and PpPs so much later. Rays cross it steeply, so that holds at any slowness.
    /// </summary>
    /// <param name="crustKm">The crust's thickness, of which the cover is a part.</param>
    public Subsurface Covered(double psS, double ppPsS, double crustKm)
    {
        // PpSs crosses the cover twice as S.
        double ppSsS = psS + ppPsS;
        return this with
        {
            CoverDelays = new(psS, ppPsS, ppSsS),
            CoverKm = Math.Min(crustKm / 2, Math.Abs(ppSsS) / 2 / CoverSlownessSPerKm),
        };
    }
}
