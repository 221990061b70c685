using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>Static pages that open from disk: an overview, and one for each station. A page whose data have not changed is left alone.</summary>
internal static class ReportWriter
{
    /// <summary>Returns the overview's path.</summary>
    public static string Write(Survey survey, MohoSettings settings, RunContext run)
    {
        ProfileLine.Check(settings.Report);
        return WriteOverview(survey, settings, run, Update(survey, settings, run, survey.Stations));
    }

    /// <summary>Processes may do this side by side, each for its own stations. <see cref="Write"/> then has only the overview left to do.</summary>
    public static void WriteStations(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        IReadOnlyList<StationId> stations
    ) => Update(survey, settings, run, stations);

    private static List<StationSummary> Update(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        IReadOnlyList<StationId> stations
    )
    {
        ReportFolder folder = new(survey);
        return survey.EachStation(
            "Drawing stations",
            run,
            store =>
            {
                StationSummary summary = StationSummary.Read(store);
                folder
                    .Of(store.Station)
                    .Update(
                        Fingerprint.Of(
                            summary.Fingerprint,
                            $"{settings.Report.SubtractMean} {settings.Denoise.Rfs}",
                            SettingsFile.Values(settings.HkFor(store.Station), settings.Bins, settings.Crust)
                        ),
                        settings.Report.Figures,
                        plates => new StationPage(summary, store, settings, plates).ToHtml()
                    );
                return summary;
            },
            stations
        );
    }

    private static string WriteOverview(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        List<StationSummary> stations
    )
    {
        ReportFolder folder = new(survey);
        folder.WriteAssets();
        SkippedTable skipped = SkippedTable.Read(survey.SkippedTablePath);
        foreach (StationId station in survey.Stations.Except(stations.Select(summary => summary.Station)))
        {
            skipped.Add(
                "damaged-station",
                Survey.FileName(station) + ".sqlite",
                "The station's file is damaged, so the report leaves it out."
            );
        }
        folder.Overview.Update(
            Fingerprint.Of([
                Path.GetFileName(survey.Folder),
                SettingsFile.Format(settings),
                $"{skipped.ToHtml("")}",
                .. stations.Select(station => station.Fingerprint),
            ]),
            settings.Report.Figures,
            plates =>
                new OverviewPage(survey, stations, skipped, settings, plates).ToHtml(
                    new ProfileSection(survey, settings, run, plates)
                )
        );
        folder.RemoveAllBut(stations.Select(summary => summary.Station));
        return folder.Overview.Path;
    }
}
