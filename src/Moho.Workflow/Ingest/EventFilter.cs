using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Ingest;

/// <summary>Which distances and depths give an RF, for records that are read and for those that are fetched.</summary>
internal sealed class EventFilter(EventSettings wanted, IncidentPhase phase, TravelTimes times)
{
    /// <summary>Null if an earthquake at this distance and depth is wanted.</summary>
    public Skipped? Refusal(double distanceDeg, double depthKm)
    {
        if (!wanted.Includes(distanceDeg))
        {
            return new(
                SkipCause.Distance,
                $"The distance, {distanceDeg:0.0#} deg, is outside {wanted.MinDistanceDeg} to {wanted.MaxDistanceDeg} "
                    + $"(events.min_distance_deg, events.max_distance_deg).{WhyNotAt(distanceDeg)}"
            );
        }

        if (depthKm > wanted.MaxDepthKm)
        {
            string why = phase == IncidentPhase.S ? " From a deep earthquake, pPPP and sPPP arrive just before S." : "";
            return new(
                SkipCause.Depth,
                $"The depth, {depthKm:0.#} km, is over {wanted.MaxDepthKm} (events.max_depth_km).{why}"
            );
        }

        if (phase == IncidentPhase.S && SksCrossover.Interference(times, depthKm, distanceDeg) is { } interference)
            return new(SkipCause.InterferingPhase, $"At {distanceDeg:0.0} deg, {interference}");
        return null;
    }

    private string WhyNotAt(double distanceDeg)
    {
        if (phase == IncidentPhase.P)
            return "";
        if (distanceDeg < EventSettings.ForS.MinDistanceDeg)
            return " So near, S is too flat to convert to P in the mantle, and PcS and ScP arrive beside it.";
        return distanceDeg > TravelTimes.FarthestSDeg
            ? " So far away, SKS arrives before S. A higher limit uses SKS."
            : "";
    }
}
