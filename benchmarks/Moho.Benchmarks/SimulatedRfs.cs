using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>The RFs that the benchmarks of the methods work on.</summary>
internal static class SimulatedRfs
{
    /// <summary>At the default settings, without the records that <c>moho compute</c> would refuse.</summary>
    public static RfPair[] Of(SimulatedStation station) =>
        [.. station.Records().Select(record => record.ReceiverFunctions(new(), new()).Value).OfType<RfPair>()];
}
