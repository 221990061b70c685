using System.Text.RegularExpressions;

namespace Moho.Tests.Surveys;

/// <summary>What is asked for is what is submitted, and what cannot be done is refused before it is stored.</summary>
public sealed class SubmissionTests : IDisposable
{
    private readonly Site _site = new();

    public SubmissionTests() => _site.Sac(Site.Quake(0));

    private string[] Job => ["run", _site.Input, "-o", _site.Output, "--model", "rules", "--skip", "denoise"];

    public void Dispose() => _site.Dispose();

    [Fact]
    public void Options_outrank_the_variables_of_sbatch()
    {
        Assert.SkipUnless(Environment.GetEnvironmentVariable("MOHO_TEST_SLURM") == "1", "Run it under .ci/slurm.");
        (string, string)[] variables =
        [
            ("SBATCH_PARTITION", "nowhere"),
            ("SBATCH_TIMELIMIT", "1:00"),
            ("SBATCH_JOB_NAME", "mine"),
            ("SBATCH_MEM_PER_CPU", "5M"),
            ("SBATCH_ACCOUNT", "usual"),
            ("SBATCH_WAIT", "1"),
        ];
        string[] options =
        [
            "--partition",
            "test",
            "--time",
            "7:00",
            "--mem",
            "1G",
            "--sbatch=--hold",
            "--sbatch=--nice=5",
        ];
        string printed = Command.Start(Command.Program, [.. Job, "--slurm", .. options], variables).Finish().Output;
        string[] ids = [.. Regex.Matches(printed, @"job (\d+)").Select(match => match.Groups[1].Value)];
        string queue = Command
            .Start("squeue", ["--noheader", $"--jobs={ids[0]}", "--format=%P %l %m %a %j"])
            .Finish()
            .Output;
        Command.Start("scancel", ids).Finish();
        Assert.StartsWith("test 7:00 1G usual moho-", queue);
    }

    /// <summary>Several clusters need Slurm's database, so scripts stand in for its commands here.</summary>
    [Fact]
    public void Jobs_are_followed_on_the_cluster_that_took_them()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The scripts need a POSIX shell.");
            return;
        }

        string log = _site.Folder["calls"];
        foreach (var (name, answer) in new[] { ("sbatch", "77;far"), ("squeue", "CLUSTER: far"), ("scontrol", "") })
        {
            string script = _site.Folder.Write(
                $"bin/{name}",
                $"#!/bin/sh\necho {name} \"$@\" >>'{log}'\necho '{answer}'\n"
            );
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        (string, string)[] path = [("PATH", _site.Folder["bin"])];
        string[] submit = [.. Job, "--slurm", "--sbatch=--clusters=near,far"];
        Assert.Contains("job 77 on cluster far", Command.Start(Command.Program, submit, path).Finish().Output);
        Command.Start(Command.Program, ["status", _site.Output], path).Finish(1);

        string[] calls = File.ReadAllLines(log);
        Assert.Matches("^squeue .* --clusters=far$", calls[^1]);
        Assert.Matches("--clusters=far .*--dependency=afterany:77", calls.Last(call => call.Contains("--parsable")));
    }

    [Theory]
    [InlineData("hk.resamples=10000", "lower hk.resamples to 782")]
    [InlineData("hk.max_h_km=200", "the limit is 3,000,000")]
    public void An_H_kappa_grid_beyond_the_limits_is_refused_and_not_saved(string setting, string cause)
    {
        _site.Compute();
        string settings = Path.Combine(_site.Output, "moho.toml");
        string saved = File.ReadAllText(settings);
        string[] grid = ["--set", "hk.h_step_km=0.02", "--set", "hk.kappa_step=0.001", "--set", setting];
        Assert.Contains(cause, Command.Run(2, ["hk", _site.Output, .. grid]).Error);
        Assert.Equal(saved, File.ReadAllText(settings));
    }
}
