using System.Diagnostics;
using Moho.Cli;
using Moho.Workflow.Storage;

namespace Moho.Tests.Surveys;

[Collection<SmallArrayGroup>]
public sealed class ResumeTests(SmallArray array) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Survey => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_run_killed_at_many_points_ends_with_the_same_tables_and_every_label()
    {
        // Each run is killed as it makes its nth change to the folder, wherever in a stage or a transaction that falls.
        int kills = 0;
        bool labelled = false;
        Directory.CreateDirectory(Survey);
        for (int changes = 2; ; changes += 1 + kills / 2)
        {
            using Process process = Command.Start(
                Command.Program,
                labelled ? array.Job(Survey)[..^2] : array.Job(Survey)
            );
            int seen = 0,
                limit = changes;
            using FileSystemWatcher watcher = new(Survey) { IncludeSubdirectories = true };
            void Count(object sender, FileSystemEventArgs change)
            {
                if (Interlocked.Increment(ref seen) == limit)
                    process.Kill();
            }

            watcher.Created += Count;
            watcher.Changed += Count;
            watcher.EnableRaisingEvents = true;
            process.WaitForExit();
            watcher.EnableRaisingEvents = false;
            if (process.ExitCode == 0)
                break;
            Assert.DoesNotContain("error", process.StandardError.ReadToEnd());
            kills++;

            // The labels are given only until they are first stored, so that one that was lost would stay lost.
            labelled |=
                File.Exists(Path.Combine(Survey, "receiver-functions.csv"))
                && File.ReadAllText(Path.Combine(Survey, "receiver-functions.csv")).Contains(",person,");
        }

        Assert.InRange(kills, 8, 100);
        Assert.True(labelled, "No run was killed after the labels were stored.");
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
        Assert.Empty(Directory.GetFiles(Survey, "*.tmp"));
    }

    [Fact]
    public void An_interrupted_run_says_so_and_the_same_command_finishes_it()
    {
        using CancellationTokenSource interrupt = new();
        using StringWriter error = new();
        using Interrupter output = new(interrupt);
        Assert.Equal(
            ExitCode.Failed,
            CommandLine.Run(array.Job(Survey), new(output, error, Interrupt: interrupt.Token))
        );
        Assert.Contains("Interrupted", $"{error}");
        Assert.Contains("already up to date", Command.Run([.. array.Job(Survey), "--threads", "3"]).Output);
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
    }

    [Fact]
    public void A_write_that_the_disk_refuses_is_an_error_and_the_same_command_finishes_the_job()
    {
        Assert.SkipWhen(
            OperatingSystem.IsWindows(),
            "The limit on file size that stands in for a full disk needs a POSIX shell."
        );
        Printed printed = Command
            .Start(
                "sh",
                ["-c", "trap '' XFSZ; ulimit -f 300; exec \"$@\"", "sh", Command.Program, .. array.Job(Survey)],
                [("DOTNET_EnableWriteXorExecute", "0")]
            )
            .Finish(ExitCode.Failed);
        Assert.Contains($"error: {Survey}", printed.Error);
        Command.Run(array.Job(Survey));
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
    }

    [Fact]
    public void Two_processes_on_one_folder_take_turns()
    {
        Process[] both =
        [
            Command.Start(Command.Program, array.Job(Survey)),
            Command.Start(Command.Program, array.Job(Survey)),
        ];
        Assert.Single(Array.ConvertAll(both, process => process.Finish()), printed =>
            printed.Error.Contains("The survey is up to date")
        );
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
    }

    [Fact]
    public void A_second_run_prints_the_same_and_notices_whatever_changed()
    {
        string first = Command.Run(array.Job(Survey)).Output;
        Printed second = Command.Run(array.Job(Survey));
        Assert.Equal((first, true), (second.Output, second.Error.Contains("The survey is up to date")));

        foreach (
            string lost in new[]
            {
                "crust.csv",
                "report/index.html",
                Path.GetRelativePath(Survey, Directory.GetFiles(Path.Combine(Survey, "stations"))[0]),
            }
        )
        {
            File.Delete(Path.Combine(Survey, lost));
            Command.Run(array.Job(Survey));
            Assert.True(File.Exists(Path.Combine(Survey, lost)), lost);
        }

        File.WriteAllText(new Survey(Survey).IndexPath, new string('x', 5000));
        Command.Run(array.Job(Survey));
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
    }

    [Fact]
    public void New_records_touch_only_their_station_and_the_old_need_not_be_given_again()
    {
        using Site site = new();
        site.Sac(Site.Quake(0), [.. Site.Record(Site.Quake(0)), .. Site.Record(Site.Quake(0), "TWO..BH")]);
        string[] job = ["run", site.Input, "-o", site.Output, "--skip", "report"];
        Command.Run(job);
        byte[] untouched = File.ReadAllBytes(Path.Combine(site.Output, "stations", "XX.TWO.sqlite"));
        site.Sac(Site.Quake(1));
        Assert.Contains("3 RFs at 2 stations from 9 files (2 already up to date)", Command.Run(job).Output);
        Directory.Delete(site.Input, recursive: true);
        site.Sac(Site.Quake(2));
        Command.Run(job);
        Assert.Equal(4, site.RfTable.Count);
        Assert.Equal(untouched, File.ReadAllBytes(Path.Combine(site.Output, "stations", "XX.TWO.sqlite")));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void The_results_hold_with_each_instruction_set_switched_off(string set)
    {
        Command.Start(Command.Program, [.. array.Job(Survey), "--skip", "report"], [(set, "0")]).Finish();
        var expected = Row.ReadAll(Path.Combine(array.Reference, "receiver-functions.csv"));
        Assert.All(expected.Zip(Row.ReadAll(Path.Combine(Survey, "receiver-functions.csv"))), pair =>
            Assert.Equal(pair.First.Number("fit_percent"), pair.Second.Number("fit_percent"), 1.0)
        );
        Assert.All(
            Row.ReadAll(Path.Combine(array.Reference, "crust.csv"))
                .Zip(Row.ReadAll(Path.Combine(Survey, "crust.csv")))
                .Where(pair => pair.First["method"] is "best" or "hk-stack"),
            pair => Assert.Equal(pair.First.Number("h_km"), pair.Second.Number("h_km"), 0.3)
        );
        Command
            .Start(
                Path.Combine(AppContext.BaseDirectory, "Moho.Tests"),
                ["-method", "*kernel*", "-method", "*Resampling*", "-method", "*filter_has*", "-method", "*seispys*"],
                [(set, "0")]
            )
            .Finish();
    }

    /// <summary>Presses Ctrl-C as soon as the first stage reports.</summary>
    private sealed class Interrupter(CancellationTokenSource interrupt) : StringWriter
    {
        public override void Write(string? value) => interrupt.Cancel();
    }
}
