using Moho.Cli.Terminal;
using Moho.Experiments.Simulation;
using Moho.Formats.Sac;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Benchmarks;

/// <summary>
/// A temporary folder, and simulated SAC records in it: 210 s at 20 Hz, of 100 earthquakes at each station.
/// </summary>
internal sealed class Workspace : IDisposable
{
    public const int Events = 100;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("moho-benchmark-");

    public static string Program { get; } =
        Environment.GetEnvironmentVariable("MOHO_PROGRAM")
        ?? Timing.Beside(OperatingSystem.IsWindows() ? "moho.exe" : "moho");

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public static RunContext QuietRun(int threads) =>
        new(new TerminalLog(Console.Error, interactive: false, quiet: true), threads);

    public static string Python(string[] args) =>
        args.FirstOrDefault()
        ?? throw new ArgumentException("Give the path of a Python that can import ObsPy, seispy and rf.");

    public static IReadOnlyList<SimulatedStation> Stations(int count)
    {
        StationPrior prior = new()
        {
            Conditions = new()
            {
                SampleRateHz = 20,
                BeforeS = 60,
                AfterS = 150,
                FaultChance = 0,
            },
            Crust = new() { DipChance = 0, AnisotropyChance = 0 },
        };
        return prior.DrawArray(seed: 1, count, Events);
    }

    /// <summary>
    /// Brings files into the system's cache, which may have dropped them,
    /// and lets earlier writing finish so that a run's own saves do not wait behind it.
    /// </summary>
    public static void Warm(params string[] folders)
    {
        if (!OperatingSystem.IsWindows())
            Timing.Run("sync");
        Parallel.ForEach(
            folders.SelectMany(folder => Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)),
            path => File.ReadAllBytes(path)
        );
    }

    public string Simulate(string name, IReadOnlyList<SimulatedStation> stations)
    {
        new RecordFolder(this[name], stations, RecordFormat.Sac).Write(QuietRun(Environment.ProcessorCount));
        return this[name];
    }

    /// <summary>The same records under other network codes, which is quicker than simulating more.</summary>
    public string Repeat(string records, string name, int firstCopy, int copies)
    {
        Parallel.ForEach(Directory.GetDirectories(records), station =>
        {
            foreach (string path in Directory.GetFiles(station))
                CopyToNetworks(path, this[name], Enumerable.Range(firstCopy, copies));
        });
        return this[name];
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static void CopyToNetworks(string sacFile, string folder, IEnumerable<int> networks)
    {
        byte[] bytes = File.ReadAllBytes(sacFile);
        SacHeader header = new(bytes);
        foreach (int network in networks)
        {
            header[SacText.KNetwk] = $"{network:00}";
            header.Bytes.CopyTo(bytes);
            string stationFolder = Path.Combine(folder, $"{network:00}.{header[SacText.KStNm]}");
            Directory.CreateDirectory(stationFolder);
            File.WriteAllBytes(Path.Combine(stationFolder, Path.GetFileName(sacFile)), bytes);
        }
    }
}
