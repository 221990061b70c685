using Moho.Formats;
using Moho.Formats.Text;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <param name="Neighbour">The station that it was checked against, if any.</param>
internal sealed record DenoisedStation(
    StationId Station,
    int Rfs,
    int VirtualRfs,
    StationId? Neighbour,
    IReadOnlyList<DenoiseCheck> Checks
);

/// <summary>What denoising gave over a whole survey.</summary>
internal sealed record DenoiseSummary(IReadOnlyList<DenoisedStation> Stations)
{
    private const int MostNamed = 8;

    public static DenoiseSummary Collect(Survey survey, DenoiseSettings settings, RunContext run)
    {
        var all = survey
            .Stream(run, store =>
                (store.Station, store.Position, Fingerprint: store.DenoisedFingerprint, Counts: store.CountBins())
            )
            .ToDictionary(entry => entry.Station);
        var candidates = all
            .Values.Where(entry => entry.Counts.VirtualRfs > 0 && entry.Position is { IsValid: true })
            .ToList();
        StationId? Nearest(StationId station) =>
            all[station].Position is not { IsValid: true } own
                ? null
                : candidates
                    .Select(other =>
                        (other.Station, Km: own.DistanceDegTo(other.Position!.Value) * Slowness.KmPerDegree)
                    )
                    .Where(other => other.Station != station && other.Km <= settings.NeighbourKm)
                    .OrderBy(other => other.Km)
                    .Select(other => (StationId?)other.Station)
                    .FirstOrDefault();

        DenoiseSummary summary = new(
            survey.EachStation(
                "Comparing neighbours",
                run,
                store =>
                {
                    StationId? neighbour = Nearest(store.Station);
                    string fingerprint = Fingerprint.Of(
                        $"{all[store.Station].Fingerprint} {neighbour} {(neighbour is { } known ? all[known].Fingerprint : "")}"
                    );
                    if (!store.IsCurrent(Stage.Denoise, fingerprint))
                    {
                        store.SaveNeighbourChecks(
                            neighbour is { } other ? Compare(store, survey, other) : [],
                            fingerprint
                        );
                    }
                    return new DenoisedStation(
                        store.Station,
                        all[store.Station].Counts.Rfs,
                        all[store.Station].Counts.VirtualRfs,
                        neighbour,
                        store.ReadDenoiseChecks()
                    );
                },
                [.. all.Keys]
            )
        );
        summary.Write(survey.DenoiseTablePath);
        summary.Warn(survey, settings, run.Log);
        return summary;
    }

    private static List<DenoiseCheck> Compare(StationStore store, Survey survey, StationId neighbour)
    {
        static DenoisedBins Read(StationStore store) =>
            new(store.ReadBins(BinKind.Virtual), store.ReadBins(BinKind.LinearStack));
        using StationStore other = survey.Open(neighbour);
        return [.. SanityChecks.Neighbour(Read(store), Read(other))];
    }

    private static string Listed(List<string> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed:N0} more" : "");

    private void Write(string path) => AtomicFile.WriteText(path, output =>
        {
            using CsvWriter csv = new(
                output,
                "station",
                "check",
                "component",
                "virtual",
                "linear_stack",
                "passed",
                "neighbour"
            );
            foreach (
                var (station, check) in Stations.SelectMany(
                    station => station.Checks,
                    (station, check) => (station, check)
                )
            )
            {
                csv.Row(
                    $"{station.Station}",
                    Names.Word(check.Kind),
                    Names.Word(check.Component),
                    CsvWriter.Number(check.Virtual, 4),
                    CsvWriter.Number(check.LinearStack, 4),
                    check.Passed ? "true" : "false",
                    check.Kind == CheckKind.Neighbour ? $"{station.Neighbour}" : ""
                );
            }
        });

    private void Warn(Survey survey, DenoiseSettings settings, IRunLog log)
    {
        if (
            Stations
                .Where(station => station.Rfs < settings.MinStationRfs)
                .Select(station => $"{station.Station}")
                .ToList()
            is [_, ..] few
        )
        {
            log.Note($"Too few RFs to denoise (fewer than {settings.MinStationRfs}) at {Listed(few)}.");
        }
        var failures =
            from station in Stations
            from check in station.Checks
            where !check.Passed
            group Names.Word(check.Component) by (check.Kind, station.Station) into components
            orderby components.Key.Kind
            group $"{components.Key.Station} ({string.Join(" and ", components)})" by components.Key.Kind;
        foreach (var failed in failures)
        {
            string what = failed.Key switch
            {
                CheckKind.Halves => "of two halves of the earthquakes do not agree on the variation with direction",
                CheckKind.Smoothness => "are not smooth over back-azimuth",
                CheckKind.Neighbour => "agree with the nearest station's less than the stacks do",
                _ => "depend on the choice of nuisance RF",
            };
            log.Warn($"The virtual RFs {what} at {Listed([.. failed])}. See {survey.DenoiseTablePath}.");
        }
    }
}
