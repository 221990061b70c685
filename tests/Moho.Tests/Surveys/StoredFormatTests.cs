using Microsoft.Data.Sqlite;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

/// <summary>Surveys that earlier versions wrote. The fixtures never change: a later version must open them whole.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        Shared.Repository,
        "tests",
        "Moho.Tests",
        "Surveys",
        "Fixtures",
        "format-1"
    );

    private readonly TempFolder _folder = new();

    public StoredFormatTests()
    {
        foreach (string path in Directory.GetFiles(Fixture, "*", SearchOption.AllDirectories))
            File.Copy(path, _folder[Path.GetRelativePath(Fixture, path)]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_survey_of_format_one_opens_with_all_that_its_tables_listed()
    {
        SurveyFolder survey = SurveyFolder.Open(_folder.Path);
        var station = Assert.Single(survey.Stations);
        Assert.Equal(
            Row.ReadAll(_folder["receiver-functions.csv"])
                .Select(row => (row["event_time"], row["keep"] == "true", row["decided_by"])),
            survey.ReadRfs(station).Select(rf => ($"{rf.Earthquake.Origin}", rf.Keep, rf.DecidedBy))
        );
        Assert.Equal(
            Row.ReadAll(_folder["crust.csv"]).Select(row => (row["method"], row.Number("h_km"))),
            survey.ReadEstimates(station).Select(crust => (crust.Method, Math.Round(crust.HKm, 2)))
        );
        Assert.Equal(1.5, new Survey(_folder.Path).ReadSettings().Deconvolution.Gaussian);

        using StationStore store = new Survey(_folder.Path).Open(station);
        Assert.NotEmpty(store.ReadBins(BinKind.Virtual));
        Assert.Equal(
            Row.ReadAll(_folder["skipped.csv"]).Select(row => row["reason"]),
            store.ReadSkipped().Select(row => row.Why.Reason)
        );
    }

    [Fact]
    public void Every_later_stage_runs_on_it_and_keeps_its_labels()
    {
        double Best() => Row.ReadAll(_folder["crust.csv"]).Single(row => row["method"] == "best").Number("h_km");
        double before = Best();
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
            $"denoise.model={Directory.GetFiles(_folder["models"]).Single()}"
        );
        Assert.Equal(before, Best(), 2.0);
        Assert.Equal(2, Row.ReadAll(_folder["receiver-functions.csv"]).Count(row => row["decided_by"] == "person"));
    }

    [Fact]
    public void A_newer_format_is_refused_and_left_alone()
    {
        string path = Directory.GetFiles(_folder["stations"]).Single();
        using (SqliteConnection connection = new($"Data Source={path};Pooling=false"))
        {
            connection.Open();
            using SqliteCommand command = new("PRAGMA user_version = 99", connection);
            command.ExecuteNonQuery();
        }

        byte[] before = File.ReadAllBytes(path);
        Assert.Contains("has format version 99", Command.Run(1, "hk", _folder.Path).Error);
        Assert.Equal(before, File.ReadAllBytes(path));
    }
}
