using System.IO.Hashing;
using System.Runtime.InteropServices;
using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>What the user points to: any mix of files, folders and globs, and event and station files that outrank those found among them.</summary>
internal sealed record Inputs(
    IReadOnlyList<string> Paths,
    IReadOnlyList<string>? EventFiles = null,
    IReadOnlyList<string>? StationFiles = null
);

/// <summary>
/// The headers of every input file, on disk and sorted by station, so that memory does not grow with the input and no header is read twice.
/// Files are indexed in batches whose ends depend on the names alone: a new or changed file makes one batch stale, and leaves the others.
/// </summary>
internal sealed class InputIndex : IDisposable
{
    private const int MeanBatch = 128,
        MaxBatch = 1024,
        BatchesAtOnce = 64;

    private const string Schema = """
        CREATE TABLE batches (key TEXT PRIMARY KEY, contents BLOB NOT NULL);
        CREATE TABLE traces (network TEXT NOT NULL, station TEXT NOT NULL, batch TEXT NOT NULL, count INTEGER NOT NULL, headers BLOB NOT NULL);
        CREATE INDEX by_station ON traces (network, station, count);
        CREATE INDEX by_batch ON traces (batch);
        CREATE TABLE input (place INTEGER PRIMARY KEY, batch TEXT NOT NULL UNIQUE, preferred INTEGER NOT NULL, files INTEGER NOT NULL)
        """;

    private readonly Database _database;

    /// <param name="path">Null keeps the index in memory.</param>
    private InputIndex(string? path)
    {
        _database = new(path ?? ":memory:", [Schema]);

        // The index can always be made again, so it need not survive a power cut.
        _database.Execute("PRAGMA synchronous = OFF");
    }

    /// <summary>Changes when any input file does.</summary>
    public string Fingerprint =>
        Storage.Fingerprint.Of(_database.Query("SELECT batch FROM input ORDER BY place", row => row.GetString(0)));

    public int FileCount => _database.Query("SELECT total(files) FROM input", row => row.GetInt32(0))[0];

    /// <summary>Each station as the headers name it, with its number of traces.</summary>
    public List<(StationId Station, int Traces)> Stations =>
        _database.Query("SELECT network, station, sum(count) FROM traces GROUP BY network, station", row =>
            (new StationId(row.GetString(0), row.GetString(1)), row.GetInt32(2))
        );

    /// <summary>In the order of the input. Those of <c>--events</c> and <c>--stations</c> come first, and are preferred.</summary>
    public List<(IndexBatch Batch, bool Preferred)> Batches =>
        _database.Query("SELECT contents, preferred FROM input JOIN batches ON key = batch ORDER BY place", row =>
            (IndexBatch.Decode(row.GetFieldValue<byte[]>(0)), row.GetBoolean(1))
        );

    /// <summary>The survey's index as it was last brought up to date.</summary>
    public static InputIndex Of(Survey survey) => new(survey.IndexPath);

    /// <summary>Brings the survey's index up to date with this input. Without a survey, it makes one in memory.</summary>
    public static InputIndex Build(Inputs inputs, RfDialect dialect, Survey? survey, RunContext run)
    {
        InputIndex Attempt()
        {
            InputIndex index = new(survey?.IndexPath);
            try
            {
                run.Log.Track("Reading headers", 0, _ => index.Update(inputs, new(dialect, Skim: true), survey, run));
                return index;
            }
            catch
            {
                index.Dispose();
                throw;
            }
        }

        try
        {
            return Attempt();
        }
        catch (DamagedStoreException) when (survey is not null)
        {
            File.Delete(survey.IndexPath);
            return Attempt();
        }
    }

    public IEnumerable<ArchivedTrace> TracesOf(StationId station)
    {
        lock (_database)
        {
            return _database
                .Query(
                    "SELECT headers FROM traces JOIN input USING (batch) WHERE network = ?1 AND station = ?2 ORDER BY place",
                    row => row.GetFieldValue<byte[]>(0),
                    station.Network,
                    station.Code
                )
                .SelectMany(ArchivedTrace.Decode);
        }
    }

    public void Dispose() => _database.Dispose();

    private static IEnumerable<string[]> InBatches(IEnumerable<string> paths)
    {
        List<string> batch = [];
        foreach (string path in paths)
        {
            batch.Add(path);
            if (batch.Count < MaxBatch && XxHash3.HashToUInt64(MemoryMarshal.AsBytes(path.AsSpan())) % MeanBatch != 0)
                continue;
            yield return [.. batch];
            batch.Clear();
        }

        if (batch.Count > 0)
            yield return [.. batch];
    }

    private static string KeyOf(string role, ReadOptions options, string[] paths, long[] stamps) =>
        Storage.Fingerprint.Of([
            Storage.Fingerprint.OfProgram,
            role,
            $"{options.Dialect}",
            Convert.ToBase64String(MemoryMarshal.AsBytes(stamps.AsSpan())),
            .. paths,
        ]);

    private void Update(Inputs inputs, ReadOptions options, Survey? survey, RunContext run)
    {
        HashSet<string> known = [.. _database.Query("SELECT key FROM batches", row => row.GetString(0))];
        List<(string Key, bool Preferred, int Files)> input = [];
        HashSet<string> named = [];
        foreach (
            var (given, kind) in (inputs.EventFiles ?? [])
                .Select(path => (path, "events"))
                .Concat((inputs.StationFiles ?? []).Select(path => (path, "stations")))
        )
        {
            string[] paths = [.. new InputFiles([given]).List()];
            long[] stamps = Array.ConvertAll(paths, InputFiles.StampOf);
            string key = KeyOf(kind, options, paths, stamps);
            if (known.Add(key))
                Save(key, ReadNamed(given, kind, paths, stamps), []);
            input.Add((key, true, File.Exists(given) && named.Add(paths[0]) ? 1 : 0));
        }

        InputFiles listing = new(inputs.Paths, survey is null ? null : survey.Owns);
        foreach (string[][] some in InBatches(listing.List().Where(path => !named.Contains(path))).Chunk(BatchesAtOnce))
            input.AddRange(Refresh(some, known, options, run).Zip(some, (key, paths) => (key, false, paths.Length)));
        string unlisted = Storage.Fingerprint.Of(
            listing.Skipped.Select(row => row.ToString()).Prepend(Storage.Fingerprint.OfProgram)
        );
        if (known.Add(unlisted))
            Save(unlisted, new([], [], listing.Skipped, []), []);
        input = [.. input.Append((unlisted, false, 0)).DistinctBy(batch => batch.Item1)];

        if (known.Count == input.Count && Fingerprint == Storage.Fingerprint.Of(input.Select(batch => batch.Key)))
            return;
        _database.Transact(() =>
        {
            _database.ExecuteEach(
                "DELETE FROM traces WHERE batch = ?1; DELETE FROM batches WHERE key = ?1",
                known.Except(input.Select(batch => batch.Key)).Select(key => new object[] { key })
            );
            _database.Execute("DELETE FROM input");
            _database.ExecuteEach(
                "INSERT INTO input VALUES (NULL, ?1, ?2, ?3)",
                input.Select(batch => new object[] { batch.Key, batch.Preferred, batch.Files })
            );
        });
    }

    /// <summary>A file that was named on purpose must hold what it was named for.</summary>
    private static IndexBatch ReadNamed(string given, string kind, string[] paths, long[] stamps)
    {
        IndexBatch batch = IndexBatch
            .Of(paths.Zip(stamps, (path, stamp) => (path, stamp, InputFiles.Read(path, stamp))))
            .Batch;
        return (kind == "events" ? batch.Events.Count : batch.Channels.Count) > 0
            ? batch
            : throw new UsageException(
                $"{given} has no {kind}. {batch.Skipped.ElementAtOrDefault(0)?.Why.Reason}".Trim()
            );
    }

    /// <summary>Reads the batches that are not yet known, and returns every batch's key.</summary>
    private string[] Refresh(string[][] batches, HashSet<string> known, ReadOptions options, RunContext run)
    {
        long[][] stamps = run.Map(batches, paths => Array.ConvertAll(paths, InputFiles.StampOf));
        string[] keys = [.. batches.Zip(stamps, (paths, own) => KeyOf("input", options, paths, own))];
        int[] stale = [.. Enumerable.Range(0, keys.Length).Where(i => !known.Contains(keys[i]))];
        run.Map(stale, i =>
            keys[i] = Store(
                keys[i],
                ReadAhead.Map(
                    run.Within(stale.Length),
                    [.. batches[i].Zip(stamps[i], (path, stamp) => (Path: path, Stamp: stamp))],
                    file => file.Stamp == 0 ? [] : [file.Path],
                    file => (file.Path, file.Stamp, InputFiles.Read(file.Path, file.Stamp, options))
                )
            )
        );
        known.UnionWith(keys);
        return keys;
    }

    /// <summary>Each batch is stored as soon as it is read: headers that waited for other batches would outlive garbage collections, and pile up.</summary>
    /// <returns>The key that the batch is stored under.</returns>
    private string Store(string key, (string Path, long Stamp, Outcome<FileContents> Outcome)[] files)
    {
        // A file may be unreadable only for now, so its batch gets a key that no later run will find.
        if (
            files.Any(file =>
                file.Stamp != 0 && file.Outcome.Skipped?.Cause == SkipCause.UnreadableFile && !CanOpen(file.Path)
            )
        )
        {
            key += Guid.NewGuid();
        }
        var (batch, traces) = IndexBatch.Of(files);
        Save(key, batch, traces);
        return key;
    }

    private static bool CanOpen(string path)
    {
        try
        {
            File.OpenHandle(path, share: FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return false;
        }
    }

    private void Save(string key, IndexBatch batch, IEnumerable<ArchivedTrace> traces)
    {
        byte[] contents = batch.Encode();
        object[][] rows =
        [
            .. traces
                .GroupBy(trace => trace.Channel.Station)
                .Select(station =>
                    new object[]
                    {
                        station.Key.Network,
                        station.Key.Code,
                        key,
                        station.Count(),
                        ArchivedTrace.Encode([.. station]),
                    }
                ),
        ];
        lock (_database)
        {
            _database.Transact(() =>
            {
                _database.Execute("INSERT INTO batches VALUES (?1, ?2)", key, contents);
                _database.ExecuteEach("INSERT INTO traces VALUES (?1, ?2, ?3, ?4, ?5)", rows);
            });
        }
    }
}
