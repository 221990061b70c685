using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>What the latest input gave at one station.</summary>
/// <param name="RfCount">Whether computed then or already stored.</param>
internal sealed record StationYield(int RfCount, IReadOnlyList<SkipTally> Skipped, IReadOnlyList<string> Warnings)
{
    public static StationYield Nothing { get; } = new(0, [], []);

    /// <summary>Where the facts about its RFs came from.</summary>
    public IReadOnlyList<SourceTally> Sources { get; init; } = [];
}

/// <summary>How many rows of <c>skipped.csv</c> share the cause of this one.</summary>
internal sealed record SkipTally(SkippedInput Example, int Count)
{
    public static List<SkipTally> Of(IEnumerable<SkippedInput> rows) => Join(rows.Select(row => new SkipTally(row, 1)));

    /// <summary>One for each cause, the commonest first.</summary>
    public static List<SkipTally> Join(IEnumerable<SkipTally> tallies) =>
        [
            .. tallies
                .GroupBy(tally => tally.Example.Why.Cause)
                .Select(same => same.First() with { Count = same.Sum(tally => tally.Count) })
                .OrderByDescending(tally => tally.Count),
        ];
}
