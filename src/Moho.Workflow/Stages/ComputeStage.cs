using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <param name="RfCount">RFs that this input gave, whether computed now or already stored.</param>
/// <param name="Skipped">The commonest cause first.</param>
internal sealed record ComputeSummary(
    int StationCount,
    int RfCount,
    int UnchangedCount,
    IReadOnlyList<SkipTally> Skipped
);

/// <summary>How many rows of <c>skipped.csv</c> share the cause of this one.</summary>
internal sealed record SkipTally(SkippedInput Example, int Count)
{
    public static List<SkipTally> Of(IEnumerable<SkippedInput> rows) => Join(rows.Select(row => new SkipTally(row, 1)));

    public static List<SkipTally> Join(IEnumerable<SkipTally> tallies) =>
        [
            .. tallies
                .GroupBy(
                    tally => tally.Example.Why.Cause,
                    (_, same) => same.First() with { Count = same.Sum(tally => tally.Count) }
                )
                .OrderByDescending(tally => tally.Count),
        ];
}

/// <summary>Records to receiver functions. It adds to the survey: RFs of earthquakes that are not in the input stay.</summary>
internal static class ComputeStage
{
    public static ComputeSummary Run(Archive archive, Survey survey, MohoSettings settings, RunContext run)
    {
        RecordLoader loader = new(archive, settings);
        string recipe = Fingerprint.Of(SettingsFile.Values(settings.Records, settings.Deconvolution));
        StationId[] stations = [.. archive.Stations.Where(survey.Includes)];
        survey.SaveSettings(settings);

        RunContext within = run.Within(stations.Length);
        List<StationResult> results = survey.EachStation(
            "Computing RFs",
            run,
            store =>
            {
                List<StoredRf> stored = store.ReadRfs(withSamples: false);
                return Update(
                    store,
                    stored,
                    new(store.Station, archive, loader, settings, recipe, stored, within),
                    recipe
                );
            },
            stations
        );

        foreach (string assumption in archive.Assumptions)
            run.Log.Warn(assumption);
        foreach (
            var warning in results
                .SelectMany(result => result.Warnings, (result, text) => (result.Station, Text: text))
                .GroupBy(entry => entry.Text, entry => entry.Station)
        )
        {
            run.Log.Warn(
                $"{warning.First()}{(warning.Count() > 1 ? $" and {Names.Count(warning.Count() - 1, "other station")}" : "")}: {warning.Key}"
            );
        }
        SurveyTables.WriteAll(survey, archive.Skipped, run);
        return new(
            results.Count(result => result.RfCount > 0),
            results.Sum(result => result.RfCount),
            results.Sum(result => result.UnchangedCount),
            SkipTally.Join(SkipTally.Of(archive.Skipped).Concat(results.SelectMany(result => result.Skipped)))
        );
    }

    private static StationResult Update(StationStore store, List<StoredRf> stored, StationRfs input, string recipe)
    {
        HashSet<string> known = [.. stored.Select(rf => rf.Fingerprint)];
        ILookup<Earthquake, StoredRf> byEvent = stored.ToLookup(rf => rf.Event);
        Catalogue storedEvents = new(stored.Select(rf => rf.Event));
        List<StoredRf> remove = [],
            add = [];
        List<SkippedInput> skipped = [.. input.Skipped];
        foreach (var (record, outcome) in input.Outcomes)
        {
            StoredRf[] earlier = storedEvents.Find(record.Event) is { } quake ? [.. byEvent[quake]] : [];
            if (outcome.IsSkipped)
            {
                // A poor copy of a record does not undo the RF that a good copy, elsewhere, once gave.
                bool unwanted = outcome.Skipped.Cause is SkipCause.Distance or SkipCause.Magnitude;
                remove.AddRange(
                    earlier.Where(rf => unwanted || record.Traces.Exists(trace => trace.Stored.Path == rf.Source))
                );
                skipped.Add(new(record.Source, store.Station, record.Event.Origin, outcome.Skipped));
            }
            else if (!known.Contains(outcome.Value.Fingerprint))
            {
                remove.AddRange(earlier);
                add.Add(outcome.Value);
            }
        }

        List<SkippedInput> before = store.ReadSkipped(),
            after = [.. StillSkipped(before, input), .. skipped];
        if (remove.Count + add.Count > 0 || !before.ToHashSet().SetEquals(after))
        {
            store.SaveRfs(
                input
                    .Outcomes.Select(outcome => outcome.Record)
                    .Where(record => record.Station.IsValid)
                    .MaxBy(record => record.P)
                    ?.Station,
                remove,
                add,
                after
            );
        }

        List<string> warnings = [.. input.Warnings];
        if (add.Count > 0)
        {
            warnings.AddRange(
                Misorientations(
                    stored.Count == 0 ? add : store.ReadRfs(),
                    cameRotated: input.Outcomes.TrueForAll(outcome =>
                        outcome.Record.Traces.TrueForAll(trace =>
                            trace.Channel.Component is 'Z' or 'R' or 'Q' or 'T' or 'L'
                        )
                    )
                )
            );
        }
        if (stored.Except(remove).Any(rf => rf.Recipe != recipe))
        {
            warnings.Add(
                "some stored RFs were made with other settings, from records that are not in this input. Give all the records, or use a new folder."
            );
        }
        int count = input.Outcomes.Count(outcome => !outcome.Rf.IsSkipped);
        return new(store.Station, count, count - add.Count, SkipTally.Of(skipped), warnings);
    }

    /// <summary>The stored rows about earthquakes and files that this input says nothing about.</summary>
    private static IEnumerable<SkippedInput> StillSkipped(List<SkippedInput> stored, StationRfs input)
    {
        static long Slot(Instant time) => time.UnixNanoseconds / (long)(Earthquake.SameOriginS * 1e9);
        if (stored.Count == 0)
            return [];
        HashSet<long> slots =
        [
            .. input.Outcomes.SelectMany(
                _ => new[] { -1, 0, 1 },
                (outcome, step) => Slot(outcome.Record.Event.Origin) + step
            ),
        ];
        HashSet<string> files =
        [
            .. input.Outcomes.SelectMany(outcome => outcome.Record.Traces, (_, trace) => trace.Stored.Path),
            .. input.Skipped.Select(row => row.Source),
        ];
        return stored.Where(row =>
            !files.Contains(row.Source) && !(row.EventTime is { } time && slots.Contains(Slot(time)))
        );
    }

    /// <summary>Direct P belongs on the radial. Where it lies elsewhere, the azimuths that the records were rotated with are wrong.</summary>
    private static IEnumerable<string> Misorientations(IEnumerable<StoredRf> rfs, bool cameRotated)
    {
        string remedy = cameRotated
            ? "The input was already rotated: with wrong azimuths, or to the ray, which leaves no direct P on the radial."
            : "moho orient estimates the azimuths, for --stations.";
        foreach (IGrouping<string, StoredRf> sensor in rfs.GroupBy(stored => stored.Sensor))
        {
            Bearing[] bearings =
            [
                .. sensor.Select(stored => Polarisation.Of(stored.Rf, stored.Event.Origin)).OfType<Bearing>(),
            ];
            if (Orientation.IsMirrored(bearings))
            {
                yield return $"P arrives as if one horizontal were reversed, or the two swapped. {remedy}";
                continue;
            }

            foreach (Orientation epoch in Orientation.Epochs(bearings).Where(epoch => epoch.Contradicts(0)))
                yield return $"P arrives as if the sensor pointed {Math.IEEERemainder(epoch.TurnDeg, 360):+0;-0} +/- {epoch.ErrorDeg:0} deg from its stated azimuth, {Names.Span(epoch.First, epoch.Last)}. {remedy}";
        }
    }

    private sealed record StationResult(
        StationId Station,
        int RfCount,
        int UnchangedCount,
        List<SkipTally> Skipped,
        List<string> Warnings
    );
}
