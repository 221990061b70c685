using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Moho.Cli;
using Moho.Tests.Fetching;

namespace Moho.Tests.Commands;

/// <summary>Holds the README, the manual and the model cards to the program that they describe.</summary>
public sealed class ManualTests
{
    private static IEnumerable<string> Pages =>
        [Path.Combine(Shared.Repository, "README.md"), .. PagesIn("docs"), .. PagesIn("models")];

    /// <summary>
    /// Its blocks marked <c>sh</c> are run. The one that names a real data centre is not so marked, and the test server
    /// takes its place.
    /// </summary>
    [Fact]
    public void The_tutorial_runs_from_the_download_to_the_report()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The tutorial's commands need a POSIX shell.");
        using FdsnTestServer server = new(new SimulatedCentre(stations: 2, events: 16));
        using TempFolder folder = new();
        string tutorial = File.ReadAllText(Path.Combine(Shared.Repository, "docs", "tutorial.md"));
        string script = string.Concat(Captures(tutorial, "```sh\n(.*?)```", RegexOptions.Singleline));

        // No edit of the tutorial may send this test to a real data centre.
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
        string[] commands = [.. Pages.SelectMany(CommandsOn)];
        Assert.NotEmpty(commands);
        Assert.All(commands.Where(command => !command.Contains('$')), command =>
        {
            string[] arguments = [.. CommandLineParser.SplitCommandLine(command).Skip(1)];
            Assert.Empty(root.Parse(arguments).Errors.Select(error => error.Message));
        });
    }

    [Fact]
    public void Every_line_of_Python_in_the_manual_is_in_an_example()
    {
        string page = File.ReadAllText(Path.Combine(Shared.Repository, "docs", "python.md"));
        string[] scripts = Directory.GetFiles(Path.Combine(Shared.Repository, "examples", "python"), "*.py");
        string[] examples = [.. scripts.SelectMany(File.ReadLines).Select(line => line.Trim())];
        string[] quoted =
        [
            .. Captures(page, "```python\n(.*?)\n```", RegexOptions.Singleline).SelectMany(block => block.Split('\n')),
        ];
        Assert.NotEmpty(quoted);
        Assert.All(quoted, line => Assert.Contains(line, examples));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file() =>
        Assert.All(Pages.SelectMany(LinksOn), link => Assert.True(Path.Exists(link.Target)));

    [Fact]
    public void Every_link_to_a_section_leads_to_a_heading()
    {
        Link[] links = [.. Pages.SelectMany(LinksOn).Where(link => link.Section != "")];
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.Contains(link.Section, SectionsOf(link.Target)));
    }

    private static string[] PagesIn(string folder) =>
        Directory.GetFiles(Path.Combine(Shared.Repository, folder), "*.md", SearchOption.AllDirectories);

    /// <summary>The lines that start with <c>moho</c>, less any comment, redirection or pipe.</summary>
    private static IEnumerable<string> CommandsOn(string page)
    {
        string withLinesJoined = File.ReadAllText(page).Replace("\\\n", " ");
        return Captures(withLinesJoined, @"^ *(moho [a-z].*?)( +#.*| >.*| \|.*)?$", RegexOptions.Multiline);
    }

    private static IEnumerable<Link> LinksOn(string page)
    {
        foreach (string address in Captures(File.ReadAllText(page), @"\]\((?!https?:)([^)]+)\)"))
        {
            string[] parts = address.Split('#');
            string target = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
            yield return new(page, target, Section: parts.Length > 1 ? parts[1] : "");
        }
    }

    /// <summary>Each heading as a link names it: in lower case, without punctuation, with hyphens for spaces.</summary>
    private static IEnumerable<string> SectionsOf(string page) =>
        Captures(File.ReadAllText(page), "^#+ (.+)$", RegexOptions.Multiline)
            .Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static IEnumerable<string> Captures(string text, string pattern, RegexOptions options = default) =>
        Regex.Matches(text, pattern, options).Select(match => match.Groups[1].Value);

    /// <summary>A link from a page to a file of the repository, and perhaps to a section of that file.</summary>
    private sealed record Link(string Page, string Target, string Section);
}
