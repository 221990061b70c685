using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>A record's vertical, and when P is expected in it.</summary>
internal readonly record struct ExpectedOnset(RecordChannel Vertical, Instant P);

/// <summary>
/// Holds a station's times against its waveforms. A wrong clock, catalogue, depth or pick shows as clear arrivals that
/// keep missing the expected P.
/// </summary>
internal static class OnsetWitness
{
    private const int MaxRecords = 12;

    /// <summary>One or two arrivals may be of some other earthquake.</summary>
    private const int MinMisses = 3;

    /// <summary>So many arrivals on time, before any miss, clear the station.</summary>
    private const int EnoughHits = 3;

    /// <summary>Reads from 90 s before P to 90 s after it, or as much of that as there is.</summary>
    private static readonly RecordSettings Window = new()
    {
        BeforeS = 80,
        AfterS = 80,
        MinAfterS = 10,
    };

    /// <summary>Null unless the timing is in doubt.</summary>
    /// <param name="records">The largest earthquakes first. Only the first few are read.</param>
    public static string? Warning(IEnumerable<ExpectedOnset> records)
    {
        int hits = 0;
        List<double> missesS = [];
        foreach (var (vertical, p) in records.Take(MaxRecords))
        {
            if (vertical.Read(p, Window).Value is not { } trace || Onset.DelayS(trace, p) is not { } delayS)
                continue;
            if (Math.Abs(delayS) > Onset.ToleranceS)
                missesS.Add(delayS);
            else
                hits++;
            if (hits == EnoughHits && missesS.Count == 0)
                return null;
        }

        if (missesS.Count < MinMisses || missesS.Count < hits)
            return null;
        return $"in {missesS.Count} of {missesS.Count + hits} clear records, the first arrival comes "
            + $"{Describe(missesS.Min(), missesS.Max())} the expected P, so the RFs may be wrong. "
            + "Check the station's clock, the origin times and depths, and any picks in the headers.";
    }

    private static string Describe(double earliestS, double latestS)
    {
        if (latestS < 0)
            return $"{Range(-latestS, -earliestS)} s before";
        if (earliestS > 0)
            return $"{Range(earliestS, latestS)} s after";
        return $"from {-earliestS:0} s before to {latestS:0} s after";
    }

    private static string Range(double low, double high) =>
        Math.Round(low) == Math.Round(high) ? $"{low:0}" : $"{low:0} to {high:0}";
}
