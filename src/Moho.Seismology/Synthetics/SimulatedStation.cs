using Moho.Seismology.Earth;

namespace Moho.Seismology.Synthetics;

/// <summary>A crust, a place and its earthquakes. The records are made as they are asked for.</summary>
internal sealed record SimulatedStation(
    CrustTruth Crust,
    StationSimulator Simulator,
    IReadOnlyList<Earthquake> Earthquakes
)
{
    public IEnumerable<SimulatedRecord> Records() => Earthquakes.Select(Simulator.Record).OfType<SimulatedRecord>();
}
