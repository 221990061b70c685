using System.Runtime.InteropServices;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Storage;

/// <summary>What denoising stores. It is removed as soon as the RFs that it came from change, so what is read is never stale.</summary>
internal sealed partial class StationStore
{
    private const string DenoisedTablesV1 = """
        CREATE TABLE denoised (id INTEGER PRIMARY KEY CHECK (id = 1), fingerprint TEXT NOT NULL, kept_only INTEGER NOT NULL);
        CREATE TABLE bins (
            kind TEXT NOT NULL, back_azimuth_deg REAL NOT NULL, distance_deg REAL NOT NULL, slowness_s_per_km REAL NOT NULL, rf_count INTEGER NOT NULL,
            gaussian REAL NOT NULL, frame TEXT NOT NULL, start_s REAL NOT NULL, interval_s REAL NOT NULL, radial BLOB NOT NULL, transverse BLOB,
            PRIMARY KEY (kind, back_azimuth_deg, distance_deg));
        CREATE TABLE denoise_checks (
            kind TEXT NOT NULL, component TEXT NOT NULL, of_virtual REAL NOT NULL, of_linear_stack REAL, passed INTEGER NOT NULL, PRIMARY KEY (kind, component));
        CREATE TRIGGER denoised_removed AFTER DELETE ON denoised BEGIN DELETE FROM bins; DELETE FROM denoise_checks; END;
        CREATE TRIGGER rf_added AFTER INSERT ON receiver_functions BEGIN DELETE FROM denoised; END;
        CREATE TRIGGER rf_removed AFTER DELETE ON receiver_functions BEGIN DELETE FROM denoised; END;
        CREATE TRIGGER rf_judged AFTER INSERT ON verdicts BEGIN DELETE FROM denoised WHERE kept_only; END;
        CREATE TRIGGER rf_labelled AFTER INSERT ON labels BEGIN DELETE FROM denoised WHERE kept_only; END
        """;

    /// <summary>Of what the bins were computed from; null where there are none.</summary>
    public string? DenoisedFingerprint =>
        _database.Query("SELECT fingerprint FROM denoised", row => row.GetString(0)).FirstOrDefault();

    /// <summary>In order of back-azimuth, then distance.</summary>
    public List<BinnedRf> ReadBins(BinKind kind) =>
        _database.Query(
            $"""
            SELECT distance_deg, back_azimuth_deg, slowness_s_per_km, rf_count, gaussian, frame, start_s, interval_s, radial, transverse
            FROM bins WHERE kind = '{Names.Word(kind)}' ORDER BY back_azimuth_deg, distance_deg
            """,
            row =>
            {
                Waveform? Samples(int column) =>
                    row.IsDBNull(column)
                        ? null
                        : new(
                            [.. MemoryMarshal.Cast<byte, float>(row.GetFieldValue<byte[]>(column))],
                            row.GetDouble(6),
                            row.GetDouble(7)
                        );
                Ray ray = new(row.GetDouble(0), row.GetDouble(1), new(row.GetDouble(2)));
                return new BinnedRf(
                    kind,
                    new ReceiverFunction(
                        Samples(8)!,
                        Samples(9),
                        ray,
                        row.GetDouble(4),
                        null,
                        null,
                        Names.Parse<Frame>(row.GetString(5))
                    ),
                    row.GetInt32(3)
                );
            }
        );

    /// <summary>How many RFs were stacked, and how many bins have a virtual RF.</summary>
    public (int Rfs, int VirtualRfs) CountBins() =>
        _database.Query(
            $"SELECT total(iif(kind = '{Names.Word(BinKind.LinearStack)}', rf_count, 0)), total(kind = '{Names.Word(BinKind.Virtual)}') FROM bins",
            row => (row.GetInt32(0), row.GetInt32(1))
        )[0];

    public List<DenoiseCheck> ReadDenoiseChecks() =>
        [
            .. _database
                .Query(
                    "SELECT kind, component, of_virtual, of_linear_stack, passed FROM denoise_checks",
                    row => new DenoiseCheck(
                        Names.Parse<CheckKind>(row.GetString(0)),
                        Names.Parse<RfComponent>(row.GetString(1)),
                        row.GetDouble(2),
                        Number(row, 3),
                        row.GetBoolean(4)
                    )
                )
                .OrderBy(check => (check.Kind, check.Component)),
        ];

    /// <param name="keptOnly">Whether the bins depend on quality control, and so go when a verdict or a label changes.</param>
    public void SaveDenoised(
        IEnumerable<BinnedRf> bins,
        IEnumerable<DenoiseCheck> checks,
        string fingerprint,
        bool keptOnly
    ) =>
        _database.Transact(() =>
        {
            static byte[]? Bytes(Waveform? waveform) =>
                waveform is null ? null : [.. MemoryMarshal.AsBytes(waveform.Samples.AsSpan())];
            _database.Execute("DELETE FROM denoised; DELETE FROM stages WHERE name = ?1", Names.Word(Stage.Denoise));
            _database.Execute("INSERT INTO denoised VALUES (1, ?1, ?2)", fingerprint, keptOnly);
            _database.ExecuteEach(
                "INSERT INTO bins VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
                bins.Select(bin =>
                    new object?[]
                    {
                        Names.Word(bin.Kind),
                        bin.Rf.Ray.BackAzimuthDeg,
                        bin.Rf.Ray.DistanceDeg,
                        bin.Rf.Ray.Slowness.SecondsPerKm,
                        bin.Count,
                        bin.Rf.GaussianWidth,
                        Names.Word(bin.Rf.Frame),
                        bin.Rf.Radial.StartS,
                        bin.Rf.Radial.IntervalS,
                        Bytes(bin.Rf.Radial),
                        Bytes(bin.Rf.Transverse),
                    }
                )
            );
            InsertChecks(checks);
        });

    /// <summary>The last step of denoising, which needs the neighbour's bins too.</summary>
    public void SaveNeighbourChecks(IEnumerable<DenoiseCheck> checks, string fingerprint) =>
        _database.Transact(() =>
        {
            _database.Execute("DELETE FROM denoise_checks WHERE kind = ?1", Names.Word(CheckKind.Neighbour));
            InsertChecks(checks);
            MarkCurrent(Stage.Denoise, fingerprint);
        });

    private void InsertChecks(IEnumerable<DenoiseCheck> checks) =>
        _database.ExecuteEach(
            "INSERT INTO denoise_checks VALUES (?1, ?2, ?3, ?4, ?5)",
            checks.Select(check =>
                new object?[]
                {
                    Names.Word(check.Kind),
                    Names.Word(check.Component),
                    check.Virtual,
                    check.LinearStack,
                    check.Passed,
                }
            )
        );
}
