namespace Moho.Tests.Surveys;

/// <summary>
/// Simulated records of a few stations, a few labels, and the tables that an undisturbed run on one thread makes of
/// them.
/// </summary>
public sealed class SmallArray : IDisposable
{
    private readonly TempFolder _folder = new();

    public SmallArray()
    {
        Command.Run(
            "synth",
            "records",
            "-o",
            _folder["simulated"],
            "--stations",
            "4",
            "--events",
            "24",
            "--dip",
            "0",
            "--anisotropy",
            "0",
            "--seed",
            "3"
        );
        Command.Run("compute", Records, "-o", _folder["listing"]);
        var rows = Row.ReadAll(_folder["listing/receiver-functions.csv"]).Where((_, i) => i % 9 == 0);
        File.WriteAllLines(
            Labels,
            ["station,event_time,keep", .. rows.Select((row, i) => $"{row["station"]},{row["event_time"]},{i % 2}")]
        );
        Command.Run([.. Job(Reference), "--threads", "1"]);
        Expected = Tables(Reference);
    }

    public string Records => _folder["simulated/records"];

    public string Labels => _folder["labels.csv"];

    public string Reference => _folder["reference"];

    public string Expected { get; }

    public static string Tables(string survey) =>
        string.Concat(Directory.GetFiles(survey, "*.csv").Order().Select(File.ReadAllText));

    public string[] Job(string survey) => ["run", Records, "-o", survey, "--labels", Labels];

    public void Dispose() => _folder.Dispose();
}

[CollectionDefinition]
public sealed class SmallArrayGroup : ICollectionFixture<SmallArray>;
