using System.Diagnostics;
using Moho.Cli;

namespace Moho.Tests;

internal sealed record Printed(string Output, string Error)
{
    public string All => Output + Error;
}

/// <summary>Runs <c>moho</c>, and fails with what it printed unless it exits as expected.</summary>
internal static class Command
{
    /// <summary>The built program, for tests that need a process of its own.</summary>
    public static string Program { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "moho.exe" : "moho");

    /// <summary>The variable that lets a shell find it.</summary>
    public static (string Name, string Value) OnPath =>
        ("PATH", $"{AppContext.BaseDirectory}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}");

    public static Printed Run(params string[] args) => Run(ExitCode.Done, args);

    public static Printed Run(int exitCode, params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        return Checked(exitCode, CommandLine.Run(args, new(output, error)), new($"{output}", $"{error}"));
    }

    public static Process Start(
        string program,
        IEnumerable<string> args,
        IEnumerable<(string Name, string Value)>? environment = null,
        string? folder = null
    )
    {
        ProcessStartInfo start = new(program, args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Printed Finish(this Process started, int exitCode = ExitCode.Done)
    {
        using Process process = started;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return Checked(exitCode, process.ExitCode, new(output, error.Result));
    }

    private static Printed Checked(int expected, int actual, Printed printed)
    {
        Assert.True(actual == expected, $"The exit code was {actual}, not {expected}.\n{printed.All}");
        Assert.DoesNotContain("fault in Moho", printed.Error);
        return printed;
    }
}
