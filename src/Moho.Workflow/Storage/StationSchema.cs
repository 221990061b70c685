namespace Moho.Workflow.Storage;

/// <summary>
/// The format of a station's file. Released entries never change: a new format version is a new entry.
/// </summary>
internal static class StationSchema
{
    /// <summary>What the first release made, less its tables of results.</summary>
    private const string Version1 = """
        CREATE TABLE station (id INTEGER PRIMARY KEY CHECK (id = 1), latitude REAL NOT NULL, longitude REAL NOT NULL);
        CREATE TABLE receiver_functions (
            fingerprint TEXT PRIMARY KEY, recipe TEXT NOT NULL, sensor TEXT NOT NULL, source TEXT NOT NULL,
            origin_ns INTEGER NOT NULL, latitude REAL NOT NULL, longitude REAL NOT NULL, depth_km REAL NOT NULL,
            magnitude REAL, distance_deg REAL NOT NULL, back_azimuth_deg REAL NOT NULL,
            slowness_s_per_km REAL NOT NULL, gaussian REAL NOT NULL, snr REAL, fit_percent REAL, frame TEXT NOT NULL,
            start_s REAL NOT NULL, interval_s REAL NOT NULL, radial BLOB NOT NULL, transverse BLOB);
        CREATE TABLE labels (
            id INTEGER PRIMARY KEY, origin_ns INTEGER NOT NULL, latitude REAL NOT NULL, longitude REAL NOT NULL,
            keep INTEGER);
        CREATE TABLE skipped (source TEXT NOT NULL, origin_ns INTEGER, cause TEXT NOT NULL, reason TEXT NOT NULL)
        """;

    /// <summary>
    /// A file that the first release wrote also has a table for each stage's results, which a new file never has.
    /// <see cref="Migration.FirstFormat"/> moves those into <c>results</c>, since that takes more than SQL.
    /// </summary>
    private const string Version2 = $"""
        ALTER TABLE station ADD COLUMN elevation_m REAL;
        ALTER TABLE station ADD COLUMN sensor_depth_m REAL;
        ALTER TABLE receiver_functions ADD COLUMN phase TEXT NOT NULL DEFAULT 'P';
        ALTER TABLE labels ADD COLUMN source TEXT;
        ALTER TABLE labels ADD COLUMN source_digest TEXT;
        CREATE TABLE procedures (recipe TEXT PRIMARY KEY, procedure TEXT NOT NULL);
        CREATE TABLE digests (id INTEGER PRIMARY KEY CHECK (id = 1), rfs TEXT NOT NULL, skipped TEXT NOT NULL);
        {ResultRows.Schema}
        """;

    /// <summary>The estimates of the crust become one member of their result.</summary>
    private const string Version3 = """
        ALTER TABLE receiver_functions ADD COLUMN sharpened_radial BLOB;
        UPDATE results SET value = '{"estimates":' || value || '}' WHERE step = 'hk' AND value LIKE '[%'
        """;

    public static IReadOnlyList<string> Migrations { get; } = [Version1, Version2, Version3];
}
