using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Workflow.Storage;

/// <summary>A station's receiver functions, and the procedures that made them.</summary>
internal sealed class RfRows(Database database)
{
    private const string Columns = """
        fingerprint, recipe, sensor, source, phase, origin_ns, latitude, longitude, depth_km, magnitude,
        distance_deg, back_azimuth_deg, slowness_s_per_km, gaussian, snr, fit_percent, frame, start_s, interval_s
        """;

    /// <summary>By the name that the RFs' rows use.</summary>
    public Dictionary<string, Procedure> ReadProcedures() =>
        database
            .Query("SELECT recipe, procedure FROM procedures", row =>
                (row.GetString(0), Procedure.Parse(row.GetString(1)))
            )
            .ToDictionary();

    public List<string> ReadFingerprints() =>
        database.Query("SELECT fingerprint FROM receiver_functions ORDER BY fingerprint", row => row.GetString(0));

    /// <summary>In order of origin time, with no verdicts or labels.</summary>
    /// <param name="withSamples">Without them the waveforms are empty, and reading is much quicker.</param>
    public List<StoredRf> Read(bool withSamples)
    {
        Dictionary<string, Procedure> procedures = ReadProcedures();
        List<StoredRf> rfs = database.Query(
            $"SELECT {Columns}, {(withSamples ? "radial, transverse, sharpened_radial" : "x'', NULL, NULL")} FROM receiver_functions",
            row => RfIn(row, procedures)
        );
        return [.. rfs.OrderBy(rf => (rf.Event.Origin, rf.Rf.Ray.BackAzimuthDeg, rf.Rf.Ray.DistanceDeg))];
    }

    public void Replace(IReadOnlyList<StoredRf> remove, IReadOnlyList<StoredRf> add)
    {
        database.ExecuteEach(
            "DELETE FROM receiver_functions WHERE fingerprint = ?1",
            remove.Select(old => new object[] { old.Fingerprint })
        );
        database.ExecuteEach(
            $"""
            REPLACE INTO receiver_functions ({Columns}, radial, transverse, sharpened_radial)
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21, ?22)
            """,
            add.Select(Cells)
        );
        foreach (Procedure procedure in add.Select(rf => rf.Procedure).Distinct())
            SaveProcedure(procedure.Digest, procedure);
        database.Execute("DELETE FROM procedures WHERE recipe NOT IN (SELECT recipe FROM receiver_functions)");
    }

    public void SaveProcedure(string recipe, Procedure procedure) =>
        database.Execute("REPLACE INTO procedures VALUES (?1, ?2)", recipe, procedure.Json);

    private static StoredRf RfIn(SqliteDataReader row, Dictionary<string, Procedure> procedures)
    {
        Position epicentre = new(row.GetDouble(6), row.GetDouble(7));
        Earthquake quake = new(new(row.GetInt64(5)), epicentre, row.GetDouble(8), row.Number(9));
        double startS = row.GetDouble(17);
        double intervalS = row.GetDouble(18);
        ReceiverFunction rf = new(
            Radial: new(row.Samples(19)!, startS, intervalS),
            Transverse: row.Samples(20) is { } transverse ? new(transverse, startS, intervalS) : null,
            Ray: new(row.GetDouble(10), row.GetDouble(11), new(row.GetDouble(12))),
            GaussianWidth: row.GetDouble(13),
            Snr: row.Number(14),
            FitPercent: row.Number(15),
            Frame: Names.Parse<Frame>(row.GetString(16))
        )
        {
            Phase = Enum.Parse<IncidentPhase>(row.GetString(4)),
        };
        Procedure procedure = procedures.GetValueOrDefault(row.GetString(1), Procedure.Unknown);
        return new(quake, rf, Sensor: row.GetString(2), Source: row.GetString(3), procedure, row.GetString(0))
        {
            SharpenedRadial = row.Samples(21) is { } sharpened ? new(sharpened, startS, intervalS) : null,
        };
    }

    private static object?[] Cells(StoredRf stored)
    {
        Earthquake quake = stored.Event;
        ReceiverFunction rf = stored.Rf;
        return
        [
            stored.Fingerprint,
            stored.Procedure.Digest,
            stored.Sensor,
            stored.Source,
            rf.Phase.ToString(),
            quake.Origin.UnixNanoseconds,
            quake.Epicentre.Latitude,
            quake.Epicentre.Longitude,
            quake.DepthKm,
            quake.Magnitude,
            rf.Ray.DistanceDeg,
            rf.Ray.BackAzimuthDeg,
            rf.Ray.Slowness.SecondsPerKm,
            rf.GaussianWidth,
            rf.Snr,
            rf.FitPercent,
            Names.Word(rf.Frame),
            rf.Radial.StartS,
            rf.Radial.IntervalS,
            Bytes(rf.Radial),
            Bytes(rf.Transverse),
            Bytes(stored.SharpenedRadial),
        ];
    }

    private static byte[]? Bytes(Waveform? waveform) =>
        waveform is null ? null : MemoryMarshal.AsBytes(waveform.Samples.AsSpan()).ToArray();
}
