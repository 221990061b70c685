using Moho.Formats;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Storage;

/// <summary>The survey folder: where each thing lies in it.</summary>
internal sealed class Survey(string folder)
{
    public const string StationExtension = ".sqlite";

    public string Folder { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public string SettingsPath => Path.Combine(Folder, SettingsFile.Name);
    public string RfTablePath => Path.Combine(Folder, "receiver-functions.csv");
    public string CrustTablePath => Path.Combine(Folder, "crust.csv");
    public string SkippedTablePath => Path.Combine(Folder, "skipped.csv");
    public string DenoiseTablePath => Path.Combine(Folder, "denoise-checks.csv");
    public string ModelsFolder => Path.Combine(Folder, "models");
    public string ReportFolder => Path.Combine(Folder, "report");
    public string SlurmFolder => Path.Combine(Folder, "slurm");

    /// <summary>What only saves time, and may be deleted.</summary>
    public string CacheFolder => Path.Combine(Folder, "cache");

    public string IndexPath => Path.Combine(Directory.CreateDirectory(CacheFolder).FullName, "input-index.sqlite");

    /// <summary>Makes this a view of some stations, for one of several processes that share the work. It leaves the survey's own files alone.</summary>
    public IReadOnlySet<StationId>? Only { get; init; }

    public IReadOnlyList<StationId> Stations =>
        Directory.Exists(StationsFolder)
            ?
            [
                .. Directory
                    .EnumerateFiles(StationsFolder, "*" + StationExtension)
                    .Select(path => StationId.Parse(Uri.UnescapeDataString(Path.GetFileNameWithoutExtension(path))))
                    .Where(Includes)
                    .Order(),
            ]
            : [];

    /// <summary>Every file that the stages have written.</summary>
    public IEnumerable<string> Results =>
        TopFiles.Concat(
            new[] { StationsFolder, ModelsFolder, ReportFolder }
                .Where(Directory.Exists)
                .SelectMany(inner =>
                    Directory.EnumerateFiles(inner, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
                )
        );

    private string[] TopFiles => [SettingsPath, RfTablePath, CrustTablePath, SkippedTablePath, DenoiseTablePath];

    private string StationsFolder => Path.Combine(Folder, "stations");

    /// <summary>For the commands that go on from <c>moho compute</c>.</summary>
    public static Survey Existing(string folder) =>
        new Survey(folder) is { Stations.Count: > 0 } survey
            ? survey
            : throw new UsageException(
                $"{folder} is not a survey folder: it has no stations. Make one with moho run or moho compute."
            );

    /// <summary>The station's name, made safe for any file system. Names come from headers and can hold anything.</summary>
    public static string FileName(StationId station) => Uri.EscapeDataString(station.ToString());

    /// <summary>The model file that a user names: by its path from here or from the survey, or by its name among the survey's models.</summary>
    public static string? FindModel(string name, Survey? survey) =>
        Array.Find<string>(
            survey is null
                ? [name]
                :
                [
                    name,
                    Path.Combine(survey.Folder, name),
                    Path.Combine(survey.ModelsFolder, name),
                    Path.Combine(survey.ModelsFolder, name + ModelFile.Extension),
                ],
            File.Exists
        );

    public bool Includes(StationId station) => Only?.Contains(station) != false;

    /// <summary>Whether Moho writes this path, which is then no input even if it lies in an input folder.</summary>
    public bool Owns(string path) =>
        path.StartsWith(Folder, StringComparison.Ordinal)
        && (
            TopFiles.Any(own => path == own || AtomicFile.IsDraftOf(own, path))
            || path == ReportFolder
            || path == CacheFolder
            || path == SlurmFolder
            || (
                Path.GetDirectoryName(path) is var parent
                && (
                    parent == ModelsFolder
                    || (parent == StationsFolder && path.Contains(StationExtension, StringComparison.Ordinal))
                )
            )
        );

    /// <summary>The stored settings, or the defaults in a new folder.</summary>
    public MohoSettings ReadSettings() => File.Exists(SettingsPath) ? SettingsFile.Read(SettingsPath, new()) : new();

    /// <summary>A file that already says the same is left alone, with the user's comments.</summary>
    public void SaveSettings(MohoSettings settings)
    {
        if (
            Only is null
            && (!File.Exists(SettingsPath) || SettingsFile.Format(ReadSettings()) != SettingsFile.Format(settings))
        )
        {
            SettingsFile.Write(SettingsPath, settings);
        }
    }

    /// <summary>Waits until no other command is working on the survey, and clears away what a killed one left half-written.</summary>
    public IDisposable Lock(RunContext run)
    {
        IDisposable turn = FolderLock.Take(Folder, run, shared: Only is not null);
        foreach (
            string draft in Only is null
                ? Directory.GetFiles(Folder).Where(path => TopFiles.Any(own => AtomicFile.IsDraftOf(own, path)))
                : []
        )
        {
            File.Delete(draft);
        }
        return turn;
    }

    public StationStore Open(StationId station)
    {
        Directory.CreateDirectory(StationsFolder);
        return new(Path.Combine(StationsFolder, FileName(station) + StationExtension), station);
    }

    /// <summary>Works on each station's file in parallel. A damaged file is reported and left out.</summary>
    /// <param name="stations">All that the survey has, unless given.</param>
    public List<T> EachStation<T>(
        string activity,
        RunContext run,
        Func<StationStore, T> work,
        IReadOnlyList<StationId>? stations = null
    ) =>
        [
            .. run.Map(activity, stations ?? Stations, station => Visit(station, run.Log, work))
                .SelectMany(result => result),
        ];

    /// <summary>Reads the stations in order, only a few for each thread at a time.</summary>
    public IEnumerable<T> Stream<T>(RunContext run, Func<StationStore, T> read) =>
        Stations
            .Chunk(4 * run.Threads)
            .SelectMany(some => run.Map(some, station => Visit(station, run.Log, read)))
            .SelectMany(result => result);

    private T[] Visit<T>(StationId station, IRunLog log, Func<StationStore, T> work)
    {
        try
        {
            using StationStore store = Open(station);
            return [work(store)];
        }
        catch (DamagedStoreException exception)
        {
            log.Warn(exception.Message);
            return [];
        }
    }
}
