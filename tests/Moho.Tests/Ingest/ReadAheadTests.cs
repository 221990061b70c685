using Moho.Cli.Terminal;
using Moho.Workflow;
using Moho.Workflow.Ingest;

namespace Moho.Tests.Ingest;

public sealed class ReadAheadTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(101)]
    public void Each_file_is_asked_for_once_before_its_turn_even_if_it_is_gone(int count)
    {
        using TempFolder folder = new();
        string[] paths =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => i % 3 == 0 ? folder[$"gone-{i}"] : folder.Write($"{i}", "samples")),
        ];
        List<string> asked = [];
        IEnumerable<string> Files(string path)
        {
            asked.Add(path);
            return [path];
        }

        Assert.All(
            ReadAhead.Map(
                new RunContext(new TerminalLog(TextWriter.Null, false, true), 1),
                paths,
                Files,
                asked.Contains
            ),
            Assert.True
        );
        Assert.Equal(paths, asked);
    }

    [Fact]
    public void A_named_pipe_in_the_input_is_never_opened()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Named pipes lie in folders only on POSIX systems.");
        using Site site = new();
        site.Sac(Site.Quake(0));
        string pipe = Path.Combine(site.Input, "live.sac");
        Command.Start("mkfifo", [pipe]).Finish();

        var moho = Command.Start(Command.Program, ["compute", site.Input, "-o", site.Output]);
        if (!moho.WaitForExit(TimeSpan.FromMinutes(2)))
            moho.Kill();
        moho.Finish();
        Site.AssertRight(Assert.Single(site.Rfs));
        Assert.Equal(pipe, Assert.Single(site.Skipped)["source"]);
    }
}
