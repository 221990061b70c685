using Moho.Cli;
using Moho.Seismology.Earth;

namespace Moho.Tests.Fetching;

/// <summary>A test's own server and folder, and the command that fetches from the one into the other.</summary>
public abstract class FetchFixture : IDisposable
{
    private protected FetchFixture(int stations = 2, int events = 12, IncidentPhase phase = IncidentPhase.P) =>
        Server = new(new(stations, events, phase));

    private protected FdsnTestServer Server { get; }

    private protected TempFolder Folder { get; } = new();

    protected string Data => Path.Combine(Folder.Path, "data");

    protected CancellationTokenSource Interrupt { get; set; } = new();

    protected string[] Records =>
        Directory.Exists(Data) ? [.. Directory.GetFiles(Data, "*.mseed", SearchOption.AllDirectories).Order()] : [];

    private protected List<Row> Missing => Row.ReadAll(Path.Combine(Data, ".fetch", "missing.csv"));

    public void Dispose()
    {
        Server.Dispose();
        Folder.Dispose();
        Interrupt.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Returns all that it printed. The arguments replace the usual ones of the same name.</summary>
    protected string Fetch(int exitCode, params string[] arguments)
    {
        string[][] usual =
        [
            ["--service", Server.Url],
            ["-o", Data],
            ["--network", "SY"],
            ["--end", "2021-01-01"],
            ["--retry-wait", "0.002"],
        ];
        IEnumerable<string> notReplaced = usual.Where(pair => !arguments.Contains(pair[0])).SelectMany(pair => pair);
        return Moho(exitCode, ["fetch", .. notReplaced, .. arguments]);
    }

    protected string Moho(int exitCode, params string[] arguments)
    {
        using StringWriter printed = new();
        TextWriter both = TextWriter.Synchronized(printed);
        int actual = CommandLine.Run(arguments, new(both, both, Interrupt: Interrupt.Token));
        Assert.True(actual == exitCode, $"{printed}");
        return $"{printed}";
    }

    /// <summary>Each file's bytes, by its path within the folder.</summary>
    protected static Dictionary<string, string> Contents(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(
                path => Path.GetRelativePath(folder, path),
                path => Convert.ToBase64String(File.ReadAllBytes(path))
            );
}
