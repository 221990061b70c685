using Moho.Workflow;
using Spectre.Console;

namespace Moho.Cli.Terminal;

/// <summary>Notes, warnings and, on a terminal, progress bars. Each message appears once.</summary>
internal sealed class TerminalLog(TextWriter error, bool interactive, bool quiet) : IRunLog
{
    private readonly HashSet<string> _said = [];

    /// <summary>Set while a bar is showing, which text must then go around.</summary>
    private Action<string>? _aboveBar;

    public void Note(string message)
    {
        if (!quiet)
            Say(message);
    }

    public void Warn(string message) => Say($"warning: {message}");

    public void Track(string name, int steps, Action<Action> work)
    {
        if (interactive && !quiet && _aboveBar is null)
            ShowBar(name, steps, work);
        else
            work(() => { });
    }

    private void Say(string line)
    {
        lock (_said)
        {
            if (!_said.Add(line))
                return;
            Action<string> write = _aboveBar ?? error.WriteLine;
            write(line);
        }
    }

    private void ShowBar(string name, int steps, Action<Action> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes }
        );
        _aboveBar = line => console.WriteLine(line);
        try
        {
            ProgressColumn[] columns =
            [
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn(),
            ];
            Progress bar = console.Progress().AutoClear(true).Columns(columns);
            bar.Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(name), maxValue: Math.Max(1, steps));
                task.IsIndeterminate = steps == 0;
                work(() => task.Increment(1));
            });
        }
        finally
        {
            _aboveBar = null;
        }
    }
}
