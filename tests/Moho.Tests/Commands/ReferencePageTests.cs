using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Moho.Cli;
using Moho.Workflow.Settings;
using CliCommand = System.CommandLine.Command;

namespace Moho.Tests.Commands;

/// <summary>
/// Makes the reference pages from the code. With <c>MOHO_UPDATE_DOCS=1</c> it writes them; otherwise it checks that
/// they are current.
/// </summary>
public sealed class ReferencePageTests
{
    private const string Notice =
        "<!-- Made from the code. To update it: MOHO_UPDATE_DOCS=1 dotnet test --filter ReferencePageTests -->\n";

    private static readonly RootCommand Root = CommandLine.Root(new(new(TextWriter.Null, TextWriter.Null)));

    private static IEnumerable<CliCommand> Commands => Leaves(Root);

    [Fact]
    public void Each_command_s_help_has_examples_that_parse() => Assert.All(Commands, command =>
        {
            Assert.NotEmpty(HelpExamples.Of(command));
            string help = Command.Run([.. HelpExamples.NameOf(command).Split(' ')[1..], "--help"]).Output;
            Assert.All(HelpExamples.Of(command), example =>
            {
                Assert.Contains(example, help);
                Assert.Empty(Root.Parse([.. CommandLineParser.SplitCommandLine(example).Skip(1)]).Errors);
            });
        });

    [Fact]
    public void The_version_is_printed() =>
        Assert.Matches(@"^\d+\.\d+\.\d+", Command.Start(Command.Program, ["--version"]).Finish().Output);

    [Theory]
    [InlineData("moho exp", "export")]
    [InlineData("moho run data --sk", "--skip")]
    [InlineData("moho run ", "")]
    public void Bash_completes_commands_and_options_and_leaves_files_to_itself(string line, string expected)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "There is no bash.");
        string script =
            $"{Command.Run("completion", "bash").Output}COMP_LINE='{line}' COMP_POINT={line.Length} COMP_WORDS=({line}) COMP_CWORD={line.Count(letter => letter == ' ')}; _moho; echo \"${{COMPREPLY[*]}}\"";
        Assert.Equal(expected, Command.Start("bash", ["-c", script], [Command.OnPath]).Finish().Output.Trim());
    }

    [Fact]
    public void The_page_of_commands_is_current()
    {
        StringBuilder page = new(
            $"""
            {Notice}
            # Commands

            Results go to standard output, and progress and warnings to standard error. The exit code is 0 when the work is done, perhaps with
            skipped records; 1 when nothing was usable or something failed; and 2 for wrong usage or settings.

            Every command takes:

            {Table(Root.Options.Where(option => option.Recursive))}
            """
        );
        foreach (CliCommand command in Commands)
        {
            page.Append(
                    $"\n## {HelpExamples.NameOf(command)}\n\n{command.Description}\n\n{string.Concat(HelpExamples.Of(command).Select(example => $"    {example}\n"))}\n"
                )
                .Append(Table([.. command.Arguments, .. command.Options]));
        }

        Check("commands.md", $"{page}");
    }

    [Fact]
    public void The_page_of_settings_is_current()
    {
        StringBuilder page = new(
            $"""
            {Notice}
            # Settings

            Each of these lies over the one before: the defaults, the survey's own `moho.toml`, `--preset`, `--config FILE`, `--set section.key=value`,
            and options such as `--vp`. The survey's `moho.toml` then records what was in force. `moho init` writes a commented file to start from.

            """
        );
        MohoSettings defaults = new();
        foreach (SettingsSection section in SettingsSection.All)
            page.Append($"\n## [{section.Name}]\n\n{section.Description}\n\n{Keys(section.Defaults)}");
        page.Append(
            $"\n## [stations.\"NET.STA\"]\n\nOne station's exceptions to `[hk]` and `[invert]`.\n\n{Keys(new StationSettings())}\n## Presets\n\nEach paper's processing, as far as the paper states it.\n\n| Preset | What it changes |\n|---|---|\n"
        );
        foreach (string preset in Presets.Names)
        {
            page.Append(
                $"| `{preset}` | {string.Join(", ", Assignments(defaults.WithPreset(preset)).Except(Assignments(defaults)).Select(assignment => $"`{assignment}`"))} |\n"
            );
        }
        Check("settings.md", $"{page}");
    }

    private static IEnumerable<CliCommand> Leaves(CliCommand command) =>
        command.Subcommands.Count == 0
            ? [command]
            : command.Subcommands.Where(inner => !inner.Hidden).SelectMany(Leaves);

    private static string Cell(string? text) => text?.Replace("|", @"\|").Replace("*", @"\*") ?? "";

    private static string Table(IEnumerable<Symbol> symbols) =>
        "| Argument | Meaning |\n|---|---|\n"
        + string.Concat(
            symbols
                .Where(symbol => !symbol.Hidden)
                .Select(symbol =>
                    symbol is Option option
                        ? $"| `{Cell($"{string.Join(", ", option.Aliases.Where(alias => alias is ['-', not '?', ..]).Order().Prepend(option.Name))} {option.HelpName}".Trim())}` | {Cell(option.Description)}"
                            + $"{(option.Required ? " Required." : option.HasDefaultValue && option.GetDefaultValue() is not (null or false) and var value ? $" The default is {value}." : "")} |\n"
                        : $"| `{symbol.Name}` | {Cell(symbol.Description)} |\n"
                )
        );

    private static string Keys(object section) =>
        "| Key | Default | Meaning |\n|---|---|---|\n"
        + string.Concat(
            SettingKey
                .Of(section.GetType())
                .Select(key =>
                    $"| `{key.Name}` | {(key.Get(section) is { } value ? $"`{SettingKey.Format(value)}`" : "")} | {Cell(key.Description)} |\n"
                )
        );

    private static IEnumerable<string> Assignments(MohoSettings settings) =>
        settings.Values().Select(setting => $"{setting.Key}={setting.Value.Replace("\"", "")}");

    private static void Check(string name, string expected)
    {
        string path = Path.Combine(Shared.Repository, "docs", name);
        if (Environment.GetEnvironmentVariable("MOHO_UPDATE_DOCS") == "1")
            File.WriteAllText(path, expected);
        Assert.Equal(expected, File.ReadAllText(path), ignoreLineEndingDifferences: true);
    }
}
