namespace Moho.Tests.Surveys;

public sealed class ManyStationsTests
{
    /// <summary>
    /// More files than one batch of the index can hold, and more stations than the tables read at once.
    /// </summary>
    [Fact]
    public void The_tables_are_whole_in_order_and_the_same_at_any_thread_count()
    {
        const int Stations = 35,
            Events = 10;
        using Site site = new();
        string[] codes = [.. Enumerable.Range(0, Stations).Select(i => $"S{i:00}")];
        foreach (var quake in Enumerable.Range(0, Events).Select(number => Site.Quake(number)))
            site.Sac(quake, [.. codes.SelectMany(code => Site.Record(quake, $"{code}..BH", rateHz: 10))]);
        site.Sac(
            Site.Quake(Events),
            [.. codes.SelectMany(code => Site.Record(Site.Quake(Events), $"{code}..BH", rateHz: 10)[..2])]
        );
        File.WriteAllText(Path.Combine(site.Input, "notes.txt"), "The vault flooded.");

        string[] Tables(string survey, int threads)
        {
            Command.Run(
                "run",
                site.Input,
                "-o",
                survey,
                "--threads",
                $"{threads}",
                "--skip",
                "qc,denoise,report",
                "--set",
                "crust.methods=hk-stack"
            );
            return [.. Directory.GetFiles(survey, "*.csv").Order().Select(File.ReadAllText)];
        }

        Assert.Equal(Tables(site.Folder["alone"], 1), Tables(site.Output, 3));
        Assert.Equal(
            codes.SelectMany(code => Enumerable.Repeat($"XX.{code}", Events)),
            site.RfTable.Select(row => row["station"])
        );
        Assert.Equal(codes.Select(code => $"XX.{code}").Prepend(""), site.Skipped.Select(row => row["station"]));
    }
}
