using Moho.Workflow.Ingest;

namespace Moho.Workflow.Stages.Compute;

/// <summary>For how many of a station's RFs a fact came from one source.</summary>
internal sealed record SourceTally(Fact Fact, string Source, int RfCount)
{
    /// <summary>The fact as a reader would call it.</summary>
    public string Subject =>
        Fact switch
        {
            Fact.StationPosition => "station's position",
            Fact.Orientation => "sensor's orientation",
            Fact.Response => "gain and response",
            Fact.Earthquake => "earthquake",
            Fact.EventDepth => "earthquake's depth",
            Fact.POnset => "time of the direct wave",
            Fact.Slowness => "slowness",
            _ => $"{Fact}",
        };

    /// <summary>In the order of the facts, and for each the commonest source first.</summary>
    public static List<SourceTally> Of(IEnumerable<FactSource> sources) =>
        [
            .. sources
                .CountBy(source => source)
                .Select(tally => new SourceTally(tally.Key.Fact, tally.Key.Source, tally.Value))
                .OrderBy(tally => tally.Fact)
                .ThenByDescending(tally => tally.RfCount),
        ];
}
