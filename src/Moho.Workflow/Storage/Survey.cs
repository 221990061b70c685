using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Image;

namespace Moho.Workflow.Storage;

/// <summary>
/// The survey folder: where each thing lies in it. <see cref="SurveyResults"/> reads what it holds, and
/// <see cref="SurveyJob"/> changes that.
/// </summary>
internal sealed class Survey(string folder)
{
    public const string StationExtension = ".sqlite";

    public string Folder { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public StageList Stages { get; init; } = StageList.Standard;

    public string SettingsPath => Path.Combine(Folder, SettingsFile.Name);
    public string StorePath => Path.Combine(Folder, "survey.sqlite");
    public string RfTablePath => ComputeStage.RfTable.PathIn(this);
    public string SkippedTablePath => ComputeStage.SkippedTable.PathIn(this);
    public string DenoiseTablePath => DenoiseStage.CheckTable.PathIn(this);
    public string CrustTablePath => HkStage.CrustTable.PathIn(this);
    public string ModelsFolder => Path.Combine(Folder, "models");
    public string ImageFolder => Path.Combine(Folder, "image");
    public string ProfilesFolder => Path.Combine(Folder, "profiles");
    public string ReportFolder => Path.Combine(Folder, "report");
    public string SlurmFolder => Path.Combine(Folder, "slurm");

    /// <summary>What only saves time, and may be deleted.</summary>
    public string CacheFolder => Path.Combine(Folder, "cache");

    public string IndexPath => Path.Combine(Directory.CreateDirectory(CacheFolder).FullName, "input-index.sqlite");

    /// <summary>Each that has a file, in order of name.</summary>
    public IReadOnlyList<StationId> Stations =>
        Directory.Exists(StationsFolder)
            ? [.. Directory.EnumerateFiles(StationsFolder, "*" + StationExtension).Select(StationOf).Order()]
            : [];

    private string StationsFolder => Path.Combine(Folder, "stations");

    private string[] TopFiles =>
        field ??= [
            SettingsPath,
            StorePath,
            StorePath + "-journal",
            .. Stages.Tables.Select(table => table.PathIn(this)),
        ];

    /// <summary>For the commands that go on from <c>moho compute</c>.</summary>
    public static Survey Existing(string folder)
    {
        Survey survey = new(folder);
        survey.RequireStations();
        return survey;
    }

    /// <summary>
    /// The station's name, made safe for any file system. Names come from headers and can hold anything.
    /// </summary>
    public static string FileName(StationId station) => Uri.EscapeDataString(station.ToString());

    /// <summary>The station that a file is named for.</summary>
    public static StationId StationOf(string path) =>
        StationId.Parse(Uri.UnescapeDataString(Path.GetFileNameWithoutExtension(path)));

    public void RequireStations()
    {
        if (Stations.Count == 0)
        {
            throw new UsageException(
                $"{folder} is not a survey folder: it has no stations. Make one with moho run or moho compute."
            );
        }
    }

    public string PathOf(StationId station) => Path.Combine(StationsFolder, FileName(station) + StationExtension);

    /// <summary>Whether Moho writes this path, which is then no input even if it lies in an input folder.</summary>
    public bool Owns(string path)
    {
        if (!path.StartsWith(Folder, StringComparison.Ordinal))
            return false;
        string? parent = Path.GetDirectoryName(path);
        bool isTopFile = TopFiles.Contains(path) || IsDraft(path);
        bool isOwnFolder = path == ReportFolder || path == CacheFolder || path == SlurmFolder;
        bool isStationFile = parent == StationsFolder && path.Contains(StationExtension, StringComparison.Ordinal);
        bool isInOwnFolder = parent == ModelsFolder || parent == ProfilesFolder;
        return isTopFile || isOwnFolder || isStationFile || isInOwnFolder || ImageFiles.Has(this, path);
    }

    /// <summary>The stored settings, or the defaults in a new folder.</summary>
    public MohoSettings ReadSettings() =>
        File.Exists(SettingsPath) ? SettingsFile.Read(SettingsPath, new()).WithPathsIn(this) : new();

    /// <summary>A file that already says the same is left alone, with the user's comments.</summary>
    public void SaveSettings(MohoSettings settings)
    {
        if (!File.Exists(SettingsPath) || SettingsFile.Format(ReadSettings()) != SettingsFile.Format(settings))
            SettingsFile.Write(SettingsPath, settings);
    }

    /// <summary>Clears away the files that a killed command left half-written.</summary>
    public void RemoveDrafts()
    {
        foreach (string draft in Directory.GetFiles(Folder).Where(IsDraft))
            File.Delete(draft);
    }

    /// <summary>Makes the station's file if there is none.</summary>
    public StationStore OpenStore(StationId station)
    {
        Directory.CreateDirectory(StationsFolder);
        return new(PathOf(station), station);
    }

    private bool IsDraft(string path) => TopFiles.Any(own => AtomicFile.IsDraftOf(own, path));
}
