using Moho.Cli.Terminal;
using Moho.Reports.Review;
using Moho.Seismology.Earth;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>Two stations with a few short records, and settings under which every stage is quick.</summary>
internal sealed class ToyArray : IDisposable
{
    public const int FirstEvents = 6;

    public static readonly string[] Stations = ["ONE", "TWO"];

    public static readonly RunContext Quiet = new(new TerminalLog(TextWriter.Null, false, true), Threads: 1);

    private const string QuickSettings = """
        records = { sample_rate_hz = 5, after_s = 45 }
        deconvolution = { gaussian = 1.5, max_spikes = 40 }
        quality.model = "rules"
        rules.cluster_size = 2
        denoise.adapt = false
        bins = { back_azimuth_deg = 90, distance_deg = 90 }
        hk = { min_h_km = 28, max_h_km = 42, min_kappa = 1.65, max_kappa = 1.85, resamples = 20 }
        crust.methods = ["hk-stack"]
        """;

    private readonly Site _site = new();

    public ToyArray()
    {
        for (int number = 0; number < FirstEvents; number++)
            Array.ForEach(Stations, station => WriteRecord(station, number));
        Folder.Write("out/moho.toml", QuickSettings);
    }

    public TempFolder Folder => _site.Folder;

    public string Input => _site.Input;

    public string Output => _site.Output;

    public List<Row> Rfs => _site.RfTable;

    public List<Row> Crusts => Row.ReadAll(Path.Combine(Output, "crust.csv"));

    public string Overview => File.ReadAllText(Path.Combine(Output, "report", "index.html"));

    /// <summary>The name of a record's vertical, by which a label can name it.</summary>
    public static string FileOf(string station, int number) => $"{station}.{number}.Z.sac";

    /// <param name="lateS">How much too late the header's origin time is.</param>
    /// <param name="radialGain">Other than 1, it makes another RF of the same earthquake.</param>
    public void WriteRecord(string station, int number, double lateS = 0, double radialGain = 1)
    {
        Earthquake quake = Site.Quake(number);
        foreach (char component in "ZNE")
        {
            double gain = component == 'Z' ? 1 : radialGain * (1 + 0.04 * number + (station == "TWO" ? 0.1 : 0));
            var trace = Site.Channel(quake, $"{station}..BH{component}", rateHz: 10, toS: 90, gain: gain);
            var header = Site.Header(quake) with { Origin = quake.Origin.AddSeconds(lateS) };
            _site.Sac(trace, header, $"{station}.{number}.{component}.sac");
        }
    }

    /// <summary>A mantle of even speed under a crust whose speed is given.</summary>
    public string WriteEarthModel(double crustVp) =>
        Folder.Write(
            "earth.nd",
            $"0 {crustVp} 3.2\n35 {crustVp} 3.2\n35 8.04 4.47\n410 9 4.9\n660 10.5 5.8\n2889 13.7 7.3\n2889 8 0\n6371 11 0\n"
        );

    public string WriteLabels(string name, params (string Station, int Number, bool Keep)[] labels) =>
        Folder.Write(
            name,
            "file,keep\n"
                + string.Concat(labels.Select(label => $"{FileOf(label.Station, label.Number)},{label.Keep}\n"))
        );

    /// <summary>Runs a command on the survey, with the input if the command takes one.</summary>
    public Printed Moho(string command, params string[] options) =>
        Command.Run([
            command,
            .. command is "run" or "compute" ? new[] { Input, "-o" } : [],
            Output,
            "--threads",
            "1",
            .. options,
        ]);

    /// <summary>Labels an RF as the review page does, and then ends the review.</summary>
    public void Review(string station, int number, bool? keep)
    {
        Survey survey = new(Output);
        LabelFollower follower = new(survey, Quiet);
        string id = _site.Rfs.Single(rf => Path.GetFileName(rf.Source) == FileOf(station, number)).Fingerprint;
        new ReviewSession(survey, follower, Quiet).Label(new($"XX.{station}", [new(id, keep)]));
        follower.CatchUp(CancellationToken.None);
    }

    public Row? Rf(string station, int number) =>
        Rfs.SingleOrDefault(row => Path.GetFileName(row["source"]) == FileOf(station, number));

    public void Dispose() => _site.Dispose();
}
