using Microsoft.Data.Sqlite;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Migration;

/// <summary>The tables in which the first release kept a station's results.</summary>
internal sealed class FirstFormatTables(Database database)
{
    public static bool AreIn(Database database) =>
        database.Query("SELECT 1 FROM sqlite_schema WHERE name = 'verdicts'", _ => true).Count > 0;

    /// <summary>The fingerprints of the settings that the RFs were made with.</summary>
    public List<string> RfRecipes() =>
        database.Query("SELECT DISTINCT recipe FROM receiver_functions", row => row.GetString(0));

    /// <summary>Of what the stage's result was made from; null where there is none.</summary>
    public string? FingerprintOf(string stage) =>
        database
            .Query("SELECT fingerprint FROM stages WHERE name = ?1", row => row.GetString(0), stage)
            .FirstOrDefault();

    public string? FingerprintOfBins() =>
        database.Query("SELECT fingerprint FROM denoised", row => row.GetString(0)).FirstOrDefault();

    /// <summary>By the RF's fingerprint.</summary>
    public Dictionary<string, Verdict> Verdicts() =>
        database
            .Query("SELECT fingerprint, quality, keep, decided_by, failed_rules FROM verdicts", row =>
                (row.GetString(0), new Verdict(row.GetDouble(1), row.GetBoolean(2), row.GetString(3), row.GetString(4)))
            )
            .ToDictionary();

    /// <summary>Without the checks against the neighbour.</summary>
    public StationBins Bins()
    {
        List<BinnedRf> bins = database.Query(
            """
            SELECT kind, distance_deg, back_azimuth_deg, slowness_s_per_km, rf_count, gaussian, frame,
                start_s, interval_s, radial, transverse
            FROM bins ORDER BY back_azimuth_deg, distance_deg
            """,
            BinIn
        );
        List<DenoiseCheck> checks = database.Query(
            "SELECT kind, component, of_virtual, of_linear_stack, passed FROM denoise_checks WHERE kind != 'neighbour'",
            CheckIn
        );
        return new(bins, checks);
    }

    public List<CrustEstimate> Estimates() =>
        database.Query(
            "SELECT method, h_km, vp_km_s, kappa, h_error_km, kappa_error, rf_count, flags "
                + "FROM estimates ORDER BY rowid",
            EstimateIn
        );

    public void Drop() =>
        database.Execute(
            """
            DROP TRIGGER denoised_removed; DROP TRIGGER rf_added; DROP TRIGGER rf_removed;
            DROP TRIGGER rf_judged; DROP TRIGGER rf_labelled;
            DROP TABLE verdicts; DROP TABLE estimates; DROP TABLE stages;
            DROP TABLE denoised; DROP TABLE bins; DROP TABLE denoise_checks
            """
        );

    private static BinnedRf BinIn(SqliteDataReader row)
    {
        Waveform? Trace(int column) =>
            row.Samples(column) is { } samples ? new(samples, row.GetDouble(7), row.GetDouble(8)) : null;
        ReceiverFunction rf = new(
            Radial: Trace(9)!,
            Transverse: Trace(10),
            Ray: new(row.GetDouble(1), row.GetDouble(2), new(row.GetDouble(3))),
            GaussianWidth: row.GetDouble(5),
            Snr: null,
            FitPercent: null,
            Frame: Names.Parse<Frame>(row.GetString(6))
        );
        return new(Names.Parse<BinKind>(row.GetString(0)), rf, row.GetInt32(4));
    }

    private static DenoiseCheck CheckIn(SqliteDataReader row) =>
        new(
            Names.Parse<CheckKind>(row.GetString(0)),
            Names.Parse<RfComponent>(row.GetString(1)),
            row.GetDouble(2),
            row.Number(3),
            row.GetBoolean(4)
        );

    private static CrustEstimate EstimateIn(SqliteDataReader row) =>
        new(
            row.GetString(0),
            new(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3)),
            row.GetDouble(4),
            row.GetDouble(5),
            row.GetInt32(6),
            Names.Parse<CrustWarning>(row.GetString(7))
        );
}
