using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Moho.Cli;
using Moho.Tests.Fetching;

namespace Moho.Tests.Commands;

public sealed class ManualTests
{
    private static IEnumerable<string> Pages =>
        new[] { "docs", "models" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Shared.Repository, folder), "*.md"))
            .Append(Path.Combine(Shared.Repository, "README.md"));

    /// <summary>Its blocks marked <c>sh</c> are run. The one that names a real data centre is not so marked, and the test server takes its place.</summary>
    [Fact]
    public void The_tutorial_runs_from_the_download_to_the_report()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The tutorial's commands need a POSIX shell.");
        using FdsnTestServer server = new(new SimulatedCentre(stations: 2, events: 16));
        using TempFolder folder = new();
        string script = string.Concat(
            Regex
                .Matches(
                    File.ReadAllText(Path.Combine(Shared.Repository, "docs", "tutorial.md")),
                    "```sh\n(.*?)```",
                    RegexOptions.Singleline
                )
                .Select(block => block.Groups[1].Value)
        );
        Assert.All(script.Split('\n').Where(line => line.Contains("fetch")), line =>
            Assert.StartsWith("moho fetch --service \"$SERVICE\" ", line)
        );
        Assert.DoesNotMatch(@"SERVICE=|--event-service|http", script);

        Command
            .Start(
                "sh",
                ["-eu", "-c", script],
                [
                    Command.OnPath,
                    ("SERVICE", $"{server.Url}"),
                    ("NETWORK", "SY"),
                    ("START", "2020-01-01"),
                    ("END", "2021-01-01"),
                ],
                folder.Path
            )
            .Finish();
        Assert.True(File.Exists(folder["survey/report/index.html"]));
        Assert.Equal(2, Row.ReadAll(folder["survey/crust.csv"]).Count(row => row["method"] == "best"));
    }

    [Fact]
    public void Every_command_in_a_block_of_the_manual_parses()
    {
        var root = CommandLine.Root(new(new(TextWriter.Null, TextWriter.Null)));
        string[] lines =
        [
            .. Pages
                .SelectMany(page =>
                    Regex.Matches(
                        File.ReadAllText(page).Replace("\\\n", " "),
                        @"^ *(moho [a-z].*?)( +#.*| >.*| \|.*)?$",
                        RegexOptions.Multiline
                    )
                )
                .Select(match => match.Groups[1].Value),
        ];
        Assert.NotEmpty(lines);
        Assert.All(lines.Where(line => !line.Contains('$')), line =>
            Assert.Empty(
                root.Parse([.. CommandLineParser.SplitCommandLine(line).Skip(1)]).Errors.Select(error => error.Message)
            )
        );
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file() =>
        Assert.All(Pages, page =>
            Assert.All(
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!https?:|#)([^)#]+)")
                    .Select(link => link.Groups[1].Value),
                target =>
                    Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, target)), $"{page}: {target}")
            )
        );
}
