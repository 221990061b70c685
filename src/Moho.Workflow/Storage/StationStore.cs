using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Storage;

/// <summary>One station's file. Each save is one transaction, and removes the later stages' results that it makes stale.</summary>
internal sealed partial class StationStore(string path, StationId station) : IDisposable
{
    /// <summary>Released entries never change: a new format version is a new entry.</summary>
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE station (id INTEGER PRIMARY KEY CHECK (id = 1), latitude REAL NOT NULL, longitude REAL NOT NULL);
            CREATE TABLE receiver_functions (
                fingerprint TEXT PRIMARY KEY, recipe TEXT NOT NULL, sensor TEXT NOT NULL, source TEXT NOT NULL,
                origin_ns INTEGER NOT NULL, latitude REAL NOT NULL, longitude REAL NOT NULL, depth_km REAL NOT NULL, magnitude REAL,
                distance_deg REAL NOT NULL, back_azimuth_deg REAL NOT NULL, slowness_s_per_km REAL NOT NULL,
                gaussian REAL NOT NULL, snr REAL, fit_percent REAL, frame TEXT NOT NULL,
                start_s REAL NOT NULL, interval_s REAL NOT NULL, radial BLOB NOT NULL, transverse BLOB);
            CREATE TABLE verdicts (
                fingerprint TEXT PRIMARY KEY REFERENCES receiver_functions ON DELETE CASCADE,
                quality REAL NOT NULL, keep INTEGER NOT NULL, decided_by TEXT NOT NULL, failed_rules TEXT NOT NULL);
            CREATE TABLE labels (id INTEGER PRIMARY KEY, origin_ns INTEGER NOT NULL, latitude REAL NOT NULL, longitude REAL NOT NULL, keep INTEGER);
            CREATE TABLE estimates (
                method TEXT PRIMARY KEY, h_km REAL NOT NULL, vp_km_s REAL NOT NULL, kappa REAL NOT NULL,
                h_error_km REAL NOT NULL, kappa_error REAL NOT NULL, rf_count INTEGER NOT NULL, flags TEXT NOT NULL);
            CREATE TABLE skipped (source TEXT NOT NULL, origin_ns INTEGER, cause TEXT NOT NULL, reason TEXT NOT NULL);
            CREATE TABLE stages (name TEXT PRIMARY KEY, fingerprint TEXT NOT NULL);
            """ + DenoisedTablesV1,
    ];

    private readonly Database _database = new(path, Migrations);

    public StationId Station => station;

    public Position? Position =>
        _database
            .Query<Position?>("SELECT latitude, longitude FROM station", row => new(row.GetDouble(0), row.GetDouble(1)))
            .FirstOrDefault();

    /// <summary>In order of origin time.</summary>
    /// <param name="withSamples">Without them the waveforms are empty, and reading is much quicker.</param>
    public List<StoredRf> ReadRfs(bool withSamples = true)
    {
        // Labels are only ever added, and belong to the earthquake rather than to one computation of its RF. The latest counts.
        var labels = _database.Query("SELECT origin_ns, latitude, longitude, keep FROM labels ORDER BY id", row =>
            (
                Event: new Earthquake(new(row.GetInt64(0)), new(row.GetDouble(1), row.GetDouble(2)), 0, null),
                Keep: row.IsDBNull(3) ? (bool?)null : row.GetBoolean(3)
            )
        );
        return _database
            .Query(
                $"""
                SELECT fingerprint, recipe, sensor, source, origin_ns, latitude, longitude, depth_km, magnitude, distance_deg, back_azimuth_deg, slowness_s_per_km,
                    gaussian, snr, fit_percent, frame, start_s, interval_s, {(
                    withSamples ? "radial, transverse" : "x'', NULL"
                )}, quality, keep, decided_by, failed_rules
                FROM receiver_functions LEFT JOIN verdicts USING (fingerprint)
                """,
                row =>
                {
                    Waveform? Samples(int column) =>
                        row.IsDBNull(column)
                            ? null
                            : new(
                                [.. MemoryMarshal.Cast<byte, float>(row.GetFieldValue<byte[]>(column))],
                                row.GetDouble(16),
                                row.GetDouble(17)
                            );
                    Earthquake quake = new(
                        new(row.GetInt64(4)),
                        new(row.GetDouble(5), row.GetDouble(6)),
                        row.GetDouble(7),
                        Number(row, 8)
                    );
                    Ray ray = new(row.GetDouble(9), row.GetDouble(10), new(row.GetDouble(11)));
                    ReceiverFunction rf = new(
                        Samples(18)!,
                        Samples(19),
                        ray,
                        row.GetDouble(12),
                        Number(row, 13),
                        Number(row, 14),
                        Names.Parse<Frame>(row.GetString(15))
                    );
                    return new StoredRf(
                        quake,
                        rf,
                        row.GetString(2),
                        row.GetString(3),
                        row.GetString(1),
                        row.GetString(0)
                    )
                    {
                        Verdict = row.IsDBNull(20)
                            ? null
                            : new(row.GetDouble(20), row.GetBoolean(21), row.GetString(22), row.GetString(23)),
                        Label = labels.FindLast(label => label.Event.IsSameAs(quake)).Keep,
                    };
                }
            )
            .OrderBy(rf => (rf.Event.Origin, rf.Rf.Ray.BackAzimuthDeg, rf.Rf.Ray.DistanceDeg))
            .ToList();
    }

    public List<SkippedInput> ReadSkipped() =>
        _database.Query("SELECT source, origin_ns, cause, reason FROM skipped ORDER BY rowid", row => new SkippedInput(
            row.GetString(0),
            station,
            row.IsDBNull(1) ? null : new Instant(row.GetInt64(1)),
            new(Names.Parse<SkipCause>(row.GetString(2)), row.GetString(3))
        ));

    public List<CrustEstimate> ReadEstimates() =>
        _database.Query(
            "SELECT method, h_km, vp_km_s, kappa, h_error_km, kappa_error, rf_count, flags FROM estimates ORDER BY rowid",
            row => new CrustEstimate(
                row.GetString(0),
                new(row.GetDouble(1), row.GetDouble(2), row.GetDouble(3)),
                row.GetDouble(4),
                row.GetDouble(5),
                row.GetInt32(6),
                Names.Parse<CrustWarning>(row.GetString(7))
            )
        );

    /// <summary>Whether the stage's stored result was computed from exactly this.</summary>
    public bool IsCurrent(Stage stage, string fingerprint) =>
        _database
            .Query("SELECT name, fingerprint FROM stages", row => (row.GetString(0), row.GetString(1)))
            .Contains((Names.Word(stage), fingerprint));

    /// <param name="skipped">Replaces the stored rows.</param>
    public void SaveRfs(
        Position? position,
        IReadOnlyList<StoredRf> remove,
        IReadOnlyList<StoredRf> add,
        IReadOnlyList<SkippedInput> skipped
    ) =>
        _database.Transact(() =>
        {
            static byte[]? Bytes(Waveform? waveform) =>
                waveform is null ? null : [.. MemoryMarshal.AsBytes(waveform.Samples.AsSpan())];
            if (position is var (latitude, longitude))
                _database.Execute("REPLACE INTO station VALUES (1, ?1, ?2)", latitude, longitude);
            _database.ExecuteEach(
                "DELETE FROM receiver_functions WHERE fingerprint = ?1",
                remove.Select(old => new object[] { old.Fingerprint })
            );
            _database.ExecuteEach(
                "REPLACE INTO receiver_functions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20)",
                add.Select(stored =>
                    new object?[]
                    {
                        stored.Fingerprint,
                        stored.Recipe,
                        stored.Sensor,
                        stored.Source,
                        stored.Event.Origin.UnixNanoseconds,
                        stored.Event.Epicentre.Latitude,
                        stored.Event.Epicentre.Longitude,
                        stored.Event.DepthKm,
                        stored.Event.Magnitude,
                        stored.Rf.Ray.DistanceDeg,
                        stored.Rf.Ray.BackAzimuthDeg,
                        stored.Rf.Ray.Slowness.SecondsPerKm,
                        stored.Rf.GaussianWidth,
                        stored.Rf.Snr,
                        stored.Rf.FitPercent,
                        Names.Word(stored.Rf.Frame),
                        stored.Rf.Radial.StartS,
                        stored.Rf.Radial.IntervalS,
                        Bytes(stored.Rf.Radial),
                        Bytes(stored.Rf.Transverse),
                    }
                )
            );
            _database.Execute("DELETE FROM skipped");
            _database.ExecuteEach(
                "INSERT INTO skipped VALUES (?1, ?2, ?3, ?4)",
                skipped.Select(row =>
                    new object?[]
                    {
                        row.Source,
                        row.EventTime?.UnixNanoseconds,
                        Names.Word(row.Why.Cause),
                        row.Why.Reason,
                    }
                )
            );
            if (remove.Count + add.Count > 0)
                _database.Execute("DELETE FROM estimates; DELETE FROM stages");
        });

    /// <param name="rfs">As they were read, with their earlier verdicts.</param>
    public void SaveVerdicts(IReadOnlyList<StoredRf> rfs, IReadOnlyList<Verdict> verdicts, string fingerprint) =>
        _database.Transact(() =>
        {
            _database.ExecuteEach(
                "REPLACE INTO verdicts VALUES (?1, ?2, ?3, ?4, ?5)",
                rfs.Zip(verdicts, (rf, verdict) =>
                    new object[]
                    {
                        rf.Fingerprint,
                        verdict.Quality,
                        verdict.Keep,
                        verdict.DecidedBy,
                        verdict.FailedRules,
                    }
                )
            );
            if (rfs.Zip(verdicts).Any(pair => pair.First.Keep != (pair.First.Label ?? pair.Second.Keep)))
                _database.Execute("DELETE FROM estimates; DELETE FROM stages");
            MarkCurrent(Stage.Qc, fingerprint);
        });

    /// <param name="labels">Null withdraws an earlier label.</param>
    public void AddLabels(IEnumerable<(Earthquake Event, bool? Keep)> labels) =>
        _database.Transact(() =>
            _database.ExecuteEach(
                "INSERT INTO labels (origin_ns, latitude, longitude, keep) VALUES (?1, ?2, ?3, ?4)",
                labels.Select(label =>
                    new object?[]
                    {
                        label.Event.Origin.UnixNanoseconds,
                        label.Event.Epicentre.Latitude,
                        label.Event.Epicentre.Longitude,
                        label.Keep,
                    }
                )
            )
        );

    public void SaveEstimates(IReadOnlyList<CrustEstimate> estimates, string fingerprint) =>
        _database.Transact(() =>
        {
            _database.Execute("DELETE FROM estimates");
            _database.ExecuteEach(
                "INSERT INTO estimates VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
                estimates.Select(estimate =>
                    new object[]
                    {
                        estimate.Method,
                        estimate.Crust.ThicknessKm,
                        estimate.Crust.Vp,
                        estimate.Crust.Kappa,
                        estimate.HErrorKm,
                        estimate.KappaError,
                        estimate.RfCount,
                        Names.Words(estimate.Warnings),
                    }
                )
            );
            MarkCurrent(Stage.Hk, fingerprint);
        });

    public void Dispose() => _database.Dispose();

    private static double? Number(SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetDouble(column);

    private void MarkCurrent(Stage stage, string fingerprint) =>
        _database.Execute("REPLACE INTO stages VALUES (?1, ?2)", Names.Word(stage), fingerprint);
}

/// <summary>The steps of the main job, in order, named as their commands are.</summary>
internal enum Stage
{
    Compute,
    Qc,
    Denoise,
    Hk,
    Report,
}
