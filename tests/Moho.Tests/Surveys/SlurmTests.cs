using System.Text.RegularExpressions;
using Moho.Workflow.Slurm;

namespace Moho.Tests.Surveys;

[Collection<SmallArrayGroup>]
public sealed class SlurmTests(SmallArray array) : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <summary>A name that a shell, or Slurm's patterns for log files, would take apart.</summary>
    private string Survey => _folder["it's $(a) %j \"survey\""];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_real_slurm_gives_the_tables_of_a_local_run_after_a_task_is_cancelled()
    {
        NeedSlurm();

        // Held jobs cannot start before the task is cancelled.
        string[] job =
        [
            .. array.Job(Survey),
            "--slurm",
            "--tasks",
            "9",
            "--partition",
            "test",
            "--time",
            "10:00",
            "--mem",
            "1G",
        ];
        string[] ids =
        [
            .. Regex
                .Matches(Command.Run([.. job, "--sbatch=--hold"]).Output, @"job (\d+)")
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Empty(Command.Run(job).Output);
        Assert.Contains("other settings", Command.Run(2, [.. job, "--vp", "6.6"]).Error);
        Command.Start("scancel", [$"{ids[0]}_1"]).Finish();
        Command.Start("scontrol", ["release", string.Join(',', ids)]).Finish();
        while (new SlurmPipeline(Survey).Queue().Count > 0)
            Thread.Sleep(300);

        // The test cluster allows three tasks in an array.
        string status = Command.Run(1, "status", Survey).Output;
        Assert.Matches(@"compute +3 +2 +0 +0 +1 +0", status);
        Assert.Contains("Task 1 of compute was cancelled", status);

        string resumed = Command.Run([.. job, "--wait"]).Output;
        Assert.Contains("compute, 1 task of 3", resumed);
        Assert.Contains("Results: ", resumed);
        Assert.Equal(array.Expected, SmallArray.Tables(Survey));
        Assert.True(File.Exists(Path.Combine(Survey, "report", "index.html")));
        Assert.DoesNotContain("Submitted", Command.Run(job).Output);
        Assert.Contains("Finished.", Command.Run("status", Survey).Output);
    }

    [Fact]
    public void A_sweep_on_slurm_gives_the_table_of_a_local_one()
    {
        NeedSlurm();
        string sweep = _folder.Write(
            "sweep.toml",
            $"network = \"fc\"\n[data]\ninputs = [\"{array.Reference}\"]\nlabels = \"rules\"\nsplit = \"event\"\n[grid]\ntraining.learning_rate = [0.01, 0.001]\n"
        );
        string[] options = ["--set", "training.epochs=2", "--seed", "5", "--threads", "1"];
        Command.Run(["sweep", sweep, "-o", _folder["local"], .. options]);
        Assert.Contains(
            "train, 2 tasks",
            Command.Run(["sweep", sweep, "-o", Survey, .. options, "--slurm", "--wait"]).Output
        );
        Assert.Equal(File.ReadAllText(_folder["local/sweep.csv"]), File.ReadAllText(Path.Combine(Survey, "sweep.csv")));
    }

    [Fact]
    public void A_dry_run_prints_scripts_that_a_shell_can_run_and_submits_nothing()
    {
        string[] job =
        [
            .. array.Job(Survey),
            "--slurm",
            "--dry-run",
            "--tasks",
            "2",
            "--account",
            "my group",
            "--gpus",
            "a100:1",
            "--max-running",
            "5",
            "--threads",
            "2",
        ];
        string[] scripts = Command.Run(job).Output.Split("#!/bin/sh\n")[1..];
        Assert.Equal(6, scripts.Length);
        Assert.Contains(
            "#SBATCH --array=0-1%5\n#SBATCH --output=compute-%a.log\n#SBATCH --cpus-per-task=2\n#SBATCH --gres=gpu:a100:1\n#SBATCH --account=\"my group\"\n",
            scripts[0]
        );
        Assert.DoesNotContain("gres", scripts[4]);
        Assert.False(Directory.Exists(Path.Combine(Survey, "stations")));

        Assert.SkipWhen(OperatingSystem.IsWindows(), "The scripts need a POSIX shell.");
        Assert.Contains(
            "Task 0 of compute did not finish",
            Command.Start("sh", ["-c", scripts[1]], [("SLURM_ARRAY_TASK_ID", "0")]).Finish(1).Error
        );
        Command.Start("sh", ["-c", scripts[0]], [("SLURM_ARRAY_TASK_ID", "1")]).Finish();
        Assert.Equal(2, Directory.GetFiles(Path.Combine(Survey, "stations")).Length);
    }

    [Theory]
    [InlineData("--partition", "a\nrm x")]
    [InlineData("--sbatch", "exclusive")]
    [InlineData("--tasks", "0")]
    public void An_option_that_would_break_the_script_is_refused(string name, string value) =>
        Assert.Empty(Command.Run(2, [.. array.Job(Survey), "--slurm", "--dry-run", name, value]).Output);

    [Theory]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters = bf_continue,max_array_tasks=500", 500)]
    [InlineData("MaxArraySize            = 64", 64)]
    [InlineData("", 1001)]
    public void The_smaller_limit_on_arrays_holds(string config, int limit) =>
        Assert.Equal(limit, SlurmClient.MaxArrayTasksIn(config));

    [Fact]
    public void Tasks_share_every_station_once_and_evenly()
    {
        int[] costs = [.. Enumerable.Range(1, 100)];
        List<int>[] shares = [.. Enumerable.Range(0, 7).Select(task => new TaskShare(task, 7).Of(costs, cost => cost))];
        Assert.Equal(costs, shares.SelectMany(share => share).Order());
        Assert.All(shares, share => Assert.Equal(costs.Sum() / 7.0, share.Sum(), 10.0));
    }

    /// <summary>Only the cluster of <c>.ci/slurm</c>: never one that other people use.</summary>
    private static void NeedSlurm() =>
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("MOHO_TEST_SLURM") == "1",
            "No Slurm for tests is running. Run the tests under .ci/slurm, which starts one on loopback."
        );
}
