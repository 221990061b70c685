using Microsoft.Data.Sqlite;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>
/// Surveys that earlier versions wrote. The fixtures never change: a later version must open them whole.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private List<Row> Rfs => Row.ReadAll(_folder["receiver-functions.csv"]);

    private List<Row> Crusts => Row.ReadAll(_folder["crust.csv"]);

    /// <summary>
    /// The arrays have two neighbours, a stray file, and a label from a table that a later one reversed.
    /// </summary>
    public static TheoryData<string> Fixtures => ["format-1", "format-1-array", "format-2-array"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_program_reads_all_that_the_tables_listed(string fixture)
    {
        Copy(fixture);
        SurveyFolder survey = SurveyFolder.Open(_folder.Path);
        Assert.Equal(
            Rfs.Select(row => (row["event_time"], row["keep"] == "true", row["decided_by"])),
            survey.Stations.SelectMany(survey.ReadRfs).Select(rf => ($"{rf.Earthquake.Origin}", rf.Keep, rf.DecidedBy))
        );
        Assert.Equal(
            Crusts.Select(row => (row["method"], row.Number("h_km"))),
            survey.Stations.SelectMany(survey.ReadEstimates).Select(crust => (crust.Method, Math.Round(crust.HKm, 2)))
        );
        Assert.Equal(1.5, new Survey(_folder.Path).ReadSettings().Deconvolution.Gaussian);

        using StationResults station = SurveyResults.Of(new(_folder.Path)).Open(survey.Stations[0]);
        Assert.All(Enum.GetValues<BinKind>(), kind => Assert.NotEmpty(station.ReadBins(kind)[0].Rf.Radial.Samples));
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void The_tables_are_written_again_with_every_cell_and_the_report_knows_the_processing(string fixture)
    {
        string original = Copy(fixture);
        string[] tables = ["crust.csv", "denoise-checks.csv", "receiver-functions.csv"];
        Array.ForEach(tables, table => File.Delete(_folder[table]));

        Assert.Empty(Command.Run("report", _folder.Path).Error);
        foreach (string table in tables.Append("skipped.csv"))
        {
            string[] before = File.ReadAllLines(Path.Combine(original, table));
            string[] after = File.ReadAllLines(_folder[table]);
            Assert.Equal(before.Length, after.Length);
            Assert.All(before.Zip(after), line => Assert.StartsWith(line.First + ",", line.Second + ","));
        }

        string page = File.ReadAllText(_folder["report/index.html"]);
        Assert.All(["a = 1.5", "at least 0.5", "bin of 60", "mean Vp of 6.3"], fact => Assert.Contains(fact, page));
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Every_later_stage_runs_on_it_and_keeps_its_labels(string fixture)
    {
        Copy(fixture);
        double Best() => Crusts.First(row => row["method"] == "best").Number("h_km");
        string[] Labels() =>
            [.. Rfs.Where(row => row["decided_by"] == "person").Select(row => row["event_time"] + row["keep"])];
        var (before, labels) = (Best(), Labels());
        string model = Directory.GetFiles(_folder["models"]).Single();

        Command.Run(
            "run",
            ".",
            "-o",
            _folder.Path,
            "--skip",
            "compute",
            "--seed",
            "2",
            "--set",
            $"denoise.model={model}"
        );
        Assert.Equal(before, Best(), 2.0);
        Assert.NotEmpty(labels);
        Assert.Equal(labels, Labels());
    }

    [Fact]
    public void Settings_that_the_first_release_stored_but_never_applied_are_not_taken_for_provenance()
    {
        Copy("format-1-array");
        string settings = File.ReadAllText(_folder["moho.toml"]);
        File.WriteAllText(
            _folder["moho.toml"],
            settings
                .Replace("\"iterative\"", "\"water-level\"")
                .Replace("back_azimuth_deg = 60", "back_azimuth_deg = 8")
        );
        int rows = Crusts.Count;

        Assert.Contains("moho denoise", Command.Run("report", _folder.Path).Error);
        string page = File.ReadAllText(_folder["report/index.html"]);
        Assert.Contains("did not record the settings", page);
        Assert.DoesNotMatch("water.level|autoencoder", page);
        Assert.Equal(rows, Crusts.Count);
    }

    [Fact]
    public void An_estimate_that_the_first_release_left_behind_its_labels_is_not_shown()
    {
        Copy("format-1-array");
        Execute(
            "stations/SY.S001.sqlite",
            """
            INSERT INTO labels (origin_ns, latitude, longitude, keep)
            SELECT origin_ns, latitude, longitude, NOT keep FROM receiver_functions JOIN verdicts USING (fingerprint)
            """
        );
        Assert.Contains("moho hk", Command.Run("report", _folder.Path).Error);
        Assert.Equal(["SY.S002"], Crusts.Select(row => row["station"]).Distinct());
    }

    [Theory]
    [InlineData("format-1-array")]
    [InlineData("format-2-array")]
    public void A_table_that_was_imported_before_the_upgrade_does_not_undo_a_later_label(string fixture)
    {
        Copy(fixture);
        string[] before = [.. Rfs.Select(row => row["keep"])];
        Printed printed = Command.Run(
            "run",
            ".",
            "-o",
            _folder.Path,
            "--skip",
            "compute,qc,denoise,hk,report",
            "--labels",
            _folder["old-labels.txt"]
        );
        Assert.Contains("The newer labels stay", printed.Error);
        Assert.Equal(before, Rfs.Select(row => row["keep"]));
    }

    [Fact]
    public void A_newer_format_is_refused_and_left_alone()
    {
        Copy("format-1");
        Execute("stations/SY.S001.sqlite", "PRAGMA user_version = 99");
        byte[] before = File.ReadAllBytes(_folder["stations/SY.S001.sqlite"]);
        Assert.Contains("has format version 99", Command.Run(1, "hk", _folder.Path).Error);
        Assert.Equal(before, File.ReadAllBytes(_folder["stations/SY.S001.sqlite"]));
    }

    private string Copy(string fixture)
    {
        string original = Path.Combine(Shared.Repository, "tests", "Moho.Tests", "Surveys", "Fixtures", fixture);
        foreach (string path in Directory.GetFiles(original, "*", SearchOption.AllDirectories))
            File.Copy(path, _folder[Path.GetRelativePath(original, path)]);
        return original;
    }

    private void Execute(string file, string sql)
    {
        using SqliteConnection connection = new($"Data Source={_folder[file]};Pooling=false");
        connection.Open();
        using SqliteCommand command = new(sql, connection);
        command.ExecuteNonQuery();
    }
}
