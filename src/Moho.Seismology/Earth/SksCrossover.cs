namespace Moho.Seismology.Earth;

/// <summary>
/// SKS overtakes S near 83°. The two come up at different angles, so no rotation takes both off the P component, and
/// whichever is left there looks like a conversion of the other.
/// </summary>
internal static class SksCrossover
{
    /// <summary>SKS that leads by less merges with S, and ends before the Moho's conversion of S.</summary>
    private const double MergedS = 5;

    /// <summary>S that trails by more has its strong conversions behind SKS too.</summary>
    private const double ClearS = 15;

    /// <summary>How the other wave spoils an S receiver function at this distance. Null if it does not.</summary>
    public static string? Interference(TravelTimes times, double depthKm, double distanceDeg)
    {
        const double NearestDeg = 70;
        if (distanceDeg < NearestDeg)
            return null;
        double? leadS = times.FirstS(depthKm, distanceDeg)?.TimeS - times.Sks(depthKm, distanceDeg)?.TimeS;
        if (distanceDeg <= TravelTimes.FarthestSDeg)
            return leadS > MergedS ? $"SKS arrives {leadS:0} s before S, among its conversions." : null;
        return leadS < ClearS ? $"S arrives {leadS:0} s after SKS, and its conversions overlap those of SKS." : null;
    }
}
