using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Storage;

/// <summary>The survey's CSV files, which are copies of what the station files hold. Scripts rely on their columns: add new ones at the end.</summary>
internal static class SurveyTables
{
    /// <param name="files">What the latest input held that belongs to no station.</param>
    public static void WriteAll(Survey survey, IEnumerable<SkippedInput> files, RunContext run)
    {
        WriteSkipped(survey, files, run);
        WriteRfs(survey, run);
        WriteCrust(survey, run);
    }

    public static void WriteRfs(Survey survey, RunContext run) =>
        Write(
            survey,
            survey.RfTablePath,
            run,
            csv =>
                csv.Row(
                    "station",
                    "event_time",
                    "distance_deg",
                    "back_azimuth_deg",
                    "slowness_s_per_km",
                    "magnitude",
                    "snr",
                    "fit_percent",
                    "quality",
                    "keep",
                    "decided_by",
                    "failed_rules",
                    "event_latitude",
                    "event_longitude",
                    "event_depth_km",
                    "sensor",
                    "source"
                ),
            (csv, store) =>
            {
                string station = store.Station.ToString();
                foreach (StoredRf stored in store.ReadRfs(withSamples: false))
                {
                    var (quake, rf) = (stored.Event, stored.Rf);
                    csv.Row(
                        station,
                        quake.Origin.ToString(),
                        Number(rf.Ray.DistanceDeg, 3),
                        Number(rf.Ray.BackAzimuthDeg, 2),
                        Number(rf.Ray.Slowness.SecondsPerKm, 6),
                        Number(quake.Magnitude, 2),
                        Number(rf.Snr, 2),
                        Number(rf.FitPercent, 2),
                        Number(stored.Verdict?.Quality, 4),
                        stored.Keep ? "true" : "false",
                        stored.DecidedBy,
                        stored.Verdict?.FailedRules,
                        Number(quake.Epicentre.Latitude, 4),
                        Number(quake.Epicentre.Longitude, 4),
                        Number(quake.DepthKm, 2),
                        stored.Sensor,
                        stored.Source
                    );
                }
            }
        );

    public static void WriteCrust(Survey survey, RunContext run) =>
        Write(
            survey,
            survey.CrustTablePath,
            run,
            csv =>
                csv.Row(
                    "station",
                    "latitude",
                    "longitude",
                    "method",
                    "h_km",
                    "h_error_km",
                    "kappa",
                    "kappa_error",
                    "vp_km_s",
                    "rf_count",
                    "flags"
                ),
            (csv, store) =>
            {
                var (station, position) = (store.Station.ToString(), store.Position);
                foreach (var (method, crust, hError, kappaError, count, warnings) in store.ReadEstimates())
                {
                    csv.Row(
                        station,
                        Number(position?.Latitude, 5),
                        Number(position?.Longitude, 5),
                        method,
                        Number(crust.ThicknessKm, 2),
                        Number(hError, 2),
                        Number(crust.Kappa, 3),
                        Number(kappaError, 4),
                        Number(crust.Vp, 3),
                        Number(count, 0),
                        Names.Words(warnings)
                    );
                }
            }
        );

    public static void WriteSkipped(Survey survey, IEnumerable<SkippedInput> files, RunContext run)
    {
        static void Rows(CsvWriter csv, IEnumerable<SkippedInput> rows)
        {
            foreach (var (source, station, time, why) in rows)
                csv.Row(source, station?.ToString(), time?.ToString(), why.Reason, Names.Word(why.Cause));
        }

        Write(
            survey,
            survey.SkippedTablePath,
            run,
            csv =>
            {
                csv.Row("source", "station", "event_time", "reason", "cause");
                Rows(csv, files);
            },
            (csv, store) => Rows(csv, store.ReadSkipped())
        );
    }

    /// <summary>An interruption does not stop it, so that the table shows what the stage before it stored.</summary>
    /// <param name="top">The header, and any rows that belong to no station.</param>
    private static void Write(
        Survey survey,
        string path,
        RunContext run,
        Action<CsvWriter> top,
        Action<CsvWriter, StationStore> rows
    )
    {
        if (survey.Only is not null)
            return;
        AtomicFile.WriteText(path, output =>
        {
            foreach (
                string lines in survey
                    .Stream(run with { Cancellation = default }, store => Lines(csv => rows(csv, store)))
                    .Prepend(Lines(top))
            )
            {
                output.Write(lines);
            }
        });
    }
}
