using System.IO.Hashing;
using System.Runtime.InteropServices;
using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>A station as the headers name it, with its number of traces.</summary>
internal readonly record struct IndexedStation(StationId Station, int Traces);

/// <summary>
/// The headers of every input file, on disk and sorted by station, so that memory does not grow with the input and no
/// header is read twice. Files are indexed in batches whose ends depend on the names alone: a new or changed file makes
/// one batch stale, and leaves the others.
/// </summary>
internal sealed class InputIndex : IDisposable
{
    private const int MeanBatch = 128;
    private const int MaxBatch = 1024;
    private const int BatchesAtOnce = 64;

    private const string Schema = """
        CREATE TABLE batches (key TEXT PRIMARY KEY, contents BLOB NOT NULL);
        CREATE TABLE traces (
            network TEXT NOT NULL,
            station TEXT NOT NULL,
            batch TEXT NOT NULL,
            count INTEGER NOT NULL,
            headers BLOB NOT NULL
        );
        CREATE INDEX by_station ON traces (network, station, count);
        CREATE INDEX by_batch ON traces (batch);
        CREATE TABLE input (
            place INTEGER PRIMARY KEY,
            batch TEXT NOT NULL UNIQUE,
            preferred INTEGER NOT NULL,
            files INTEGER NOT NULL
        )
        """;

    /// <summary>Such a file may hold as many headers as a whole batch of others, so it is a batch of its own.</summary>
    private static readonly string[] ContainerEndings = [".tar", ".tar.gz", ".tgz", ".zip", ".h5", ".hdf5", ".asdf"];

    private readonly Database _database;
    private readonly UnpackedArchives? _unpacked;

    /// <param name="survey">Null keeps the index in memory.</param>
    private InputIndex(Survey? survey)
    {
        _unpacked = survey is null ? null : new(survey);
        _database = new(survey?.IndexPath ?? ":memory:", [Schema]);

        // The index can always be made again, so it need not survive a power cut.
        _database.Execute("PRAGMA synchronous = OFF");
    }

    /// <summary>Changes when any input file does.</summary>
    public string Fingerprint =>
        Storage.Fingerprint.Of(_database.Query("SELECT batch FROM input ORDER BY place", row => row.GetString(0)));

    public int FileCount => _database.Query("SELECT total(files) FROM input", row => row.GetInt32(0))[0];

    public List<IndexedStation> Stations =>
        _database.Query(
            "SELECT network, station, sum(count) FROM traces GROUP BY network, station",
            row => new IndexedStation(new(row.GetString(0), row.GetString(1)), row.GetInt32(2))
        );

    /// <summary>
    /// In the order of the input. Those of <c>--events</c> and <c>--stations</c> come first, and are preferred.
    /// </summary>
    public List<(IndexBatch Batch, bool Preferred)> Batches =>
        _database.Query("SELECT contents, preferred FROM input JOIN batches ON key = batch ORDER BY place", row =>
            (IndexBatch.Decode(row.GetFieldValue<byte[]>(0)), row.GetBoolean(1))
        );

    /// <summary>The survey's index as it was last brought up to date.</summary>
    public static InputIndex Of(Survey survey) => new(survey);

    /// <summary>
    /// Brings the survey's index up to date with this input. Without a survey, it makes one in memory.
    /// </summary>
    public static InputIndex Build(Inputs inputs, RfDialect dialect, Survey? survey, RunContext run) =>
        Build(inputs, new ReadOptions(dialect), survey, run);

    /// <inheritdoc cref="Build(Inputs, RfDialect, Survey?, RunContext)"/>
    public static InputIndex Build(Inputs inputs, ReadOptions options, Survey? survey, RunContext run)
    {
        ReadOptions skimming = options with { Skim = true };

        InputIndex Attempt()
        {
            InputIndex index = new(survey);
            try
            {
                run.Log.Track("Reading headers", 0, _ => index.Update(inputs, skimming, survey, run));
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
        const string Sql = """
            SELECT headers FROM traces JOIN input USING (batch)
            WHERE network = ?1 AND station = ?2 ORDER BY place
            """;
        lock (_database)
        {
            List<byte[]> batches = _database.Query(
                Sql,
                row => row.GetFieldValue<byte[]>(0),
                station.Network,
                station.Code
            );
            return batches.SelectMany(ArchivedTrace.Decode);
        }
    }

    public void Dispose() => _database.Dispose();

    private static IEnumerable<string[]> InBatches(IEnumerable<string> paths)
    {
        List<string> batch = [];
        foreach (string path in paths)
        {
            if (IsContainer(path))
            {
                if (batch.Count > 0)
                    yield return [.. batch];
                batch.Clear();
                yield return [path];
                continue;
            }

            batch.Add(path);
            ulong hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(path.AsSpan()));
            if (hash % MeanBatch == 0 || batch.Count == MaxBatch)
            {
                yield return [.. batch];
                batch.Clear();
            }
        }

        if (batch.Count > 0)
            yield return [.. batch];
    }

    private static bool IsContainer(string path) =>
        Array.Exists(ContainerEndings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static string KeyOf(string role, ReadOptions options, StampedFiles files) =>
        Storage.Fingerprint.Of([
            Storage.Fingerprint.OfProgram,
            role,
            $"{options.Dialect} {options.Map}",
            Convert.ToBase64String(MemoryMarshal.AsBytes(files.Stamps.AsSpan())),
            .. files.Paths,
        ]);

    /// <summary>A file that was named on purpose must hold what it was named for.</summary>
    private static IndexBatch ReadNamed(string given, string role, StampedFiles files)
    {
        var scanned = files.Paths.Zip(files.Stamps, (path, stamp) => ScannedFile.Read(path, stamp));
        IndexBatch batch = IndexBatch.Of(scanned).Batch;
        int found = role == "events" ? batch.Events.Count : batch.Channels.Count;
        if (found == 0)
        {
            throw new UsageException(
                $"{given} has no {role}. {batch.Skipped.ElementAtOrDefault(0)?.Why.Reason}".Trim()
            );
        }
        return batch;
    }

    private static ScannedFile[] Scan(StampedFiles files, ReadOptions options, RunContext run)
    {
        (string Path, long Stamp)[] each = [.. files.Paths.Zip(files.Stamps)];
        return ReadAhead.Map(
            run,
            each,
            files: file => file.Stamp == 0 ? [] : [file.Path],
            map: file => ScannedFile.Read(file.Path, file.Stamp, options)
        );
    }

    /// <summary>
    /// Whether the fault lies with the file system, as with a missing permission, and not in the content.
    /// </summary>
    private static bool CouldNotBeOpened(ScannedFile file)
    {
        if (file.Stamp == 0 || file.Contents.Skipped?.Cause != SkipCause.UnreadableFile)
            return false;
        try
        {
            File.OpenHandle(file.Path, share: FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return true;
        }
    }

    private void Update(Inputs inputs, ReadOptions options, Survey? survey, RunContext run)
    {
        if (_unpacked?.Moved.ToList() is { Count: > 0 } moved)
            _database.Transact(() => Delete(moved));

        HashSet<string> known = [.. _database.Query("SELECT key FROM batches", row => row.GetString(0))];
        List<InputRow> input = [];
        HashSet<string> named = [];

        void AddNamed(string given, string role)
        {
            StampedFiles files = StampedFiles.Of([.. new InputFiles([given]).List()]);
            string key = KeyOf(role, options, files);
            if (known.Add(key))
                Save(key, ReadNamed(given, role, files), []);
            bool isFurtherFile = File.Exists(given) && named.Add(files.Paths[0]);
            input.Add(new(key, Preferred: true, Files: isFurtherFile ? 1 : 0));
        }

        foreach (string given in inputs.EventFiles ?? [])
            AddNamed(given, "events");
        foreach (string given in inputs.StationFiles ?? [])
            AddNamed(given, "stations");

        InputFiles listing = new(inputs.Paths, survey is null ? null : survey.Owns);
        IEnumerable<string> others = listing.List().Where(path => !named.Contains(path));
        foreach (string[][] batches in InBatches(others).Chunk(BatchesAtOnce))
            input.AddRange(Refresh(batches, known, options, run));
        input.Add(AddUnlisted(listing.Skipped, known));
        SetInput([.. input.DistinctBy(row => row.Key)], known);
        _unpacked?.KeepOnly(input.Select(row => row.Key));
    }

    /// <summary>Reads and stores the batches that are not yet known.</summary>
    private IEnumerable<InputRow> Refresh(string[][] paths, HashSet<string> known, ReadOptions options, RunContext run)
    {
        StampedFiles[] batches = run.Map(paths, StampedFiles.Of);
        string[] keys = Array.ConvertAll(batches, batch => KeyOf("input", options, batch));
        int[] stale = [.. Enumerable.Range(0, keys.Length).Where(i => !known.Contains(keys[i]))];

        RunContext share = run.Within(stale.Length);
        ReadOptions OptionsFor(string key) => options with { UnpackFolder = _unpacked?.FolderOf(key) };
        string[] storedKeys = run.Map(stale, i => Store(keys[i], Scan(batches[i], OptionsFor(keys[i]), share)));
        foreach (var (i, key) in stale.Zip(storedKeys))
            keys[i] = key;

        known.UnionWith(keys);
        return keys.Zip(paths, (key, own) => new InputRow(key, Preferred: false, Files: own.Length));
    }

    /// <summary>The folders that could not be listed make a batch of their own.</summary>
    private InputRow AddUnlisted(IReadOnlyList<SkippedInput> folders, HashSet<string> known)
    {
        string key = Storage.Fingerprint.Of(
            folders.Select(row => row.ToString()).Prepend(Storage.Fingerprint.OfProgram)
        );
        if (known.Add(key))
            Save(key, new(Events: [], Channels: [], folders, Assumptions: []), []);
        return new(key, Preferred: false, Files: 0);
    }

    /// <summary>Records which batches make up the input, and deletes the others.</summary>
    private void SetInput(List<InputRow> input, HashSet<string> known)
    {
        List<string> keys = input.ConvertAll(row => row.Key);
        bool isUnchanged = known.Count == keys.Count && Fingerprint == Storage.Fingerprint.Of(keys);
        if (isUnchanged)
            return;

        _database.Transact(() =>
        {
            Delete(known.Except(keys));
            _database.Execute("DELETE FROM input");
            _database.ExecuteEach(
                "INSERT INTO input VALUES (NULL, ?1, ?2, ?3)",
                input.Select(row => new object[] { row.Key, row.Preferred, row.Files })
            );
        });
    }

    private void Delete(IEnumerable<string> keys) =>
        _database.ExecuteEach(
            "DELETE FROM traces WHERE batch = ?1; DELETE FROM batches WHERE key = ?1",
            keys.Select(key => new object[] { key })
        );

    /// <summary>
    /// Each batch is stored as soon as it is read: headers that waited for other batches would outlive garbage
    /// collections, and pile up.
    /// </summary>
    /// <returns>The key that the batch is stored under.</returns>
    private string Store(string key, ScannedFile[] files)
    {
        // A file may be unreadable only for now, so its batch gets a key that no later run will find.
        if (files.Any(CouldNotBeOpened))
            key += $" {Guid.NewGuid()}";
        var (batch, traces) = IndexBatch.Of(files);
        Save(key, batch, traces);
        return key;
    }

    private void Save(string key, IndexBatch batch, IEnumerable<ArchivedTrace> traces)
    {
        object[] Row(StationId station, ArchivedTrace[] own) =>
            [station.Network, station.Code, key, own.Length, ArchivedTrace.Encode(own)];

        byte[] contents = batch.Encode();
        object[][] rows = [.. traces.GroupBy(trace => trace.Channel.Station).Select(own => Row(own.Key, [.. own]))];
        lock (_database)
        {
            _database.Transact(() =>
            {
                _database.Execute("INSERT INTO batches VALUES (?1, ?2)", key, contents);
                _database.ExecuteEach("INSERT INTO traces VALUES (?1, ?2, ?3, ?4, ?5)", rows);
            });
        }
    }

    /// <summary>A row of the table <c>input</c>: one batch, and how many files it counts for.</summary>
    private readonly record struct InputRow(string Key, bool Preferred, int Files);

    /// <summary>The files of one batch, each with the stamp that changes when it does.</summary>
    private sealed record StampedFiles(string[] Paths, long[] Stamps)
    {
        public static StampedFiles Of(string[] paths) => new(paths, Array.ConvertAll(paths, InputFiles.StampOf));
    }
}
