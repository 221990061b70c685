namespace Moho.Workflow.Ingest;

/// <summary>Something about a record that several parts of the input may each state.</summary>
internal enum Fact
{
    StationPosition,
    Orientation,
    Response,
    Earthquake,
    EventDepth,
    POnset,
    Slowness,
    Gaussian,
}

/// <summary>Where the value that was used for a fact came from.</summary>
/// <param name="Source">
/// A few words that many records share, such as "the SAC header", "stations.xml" or "estimated from P".
/// </param>
internal readonly record struct FactSource(Fact Fact, string Source);
