using System.CommandLine;
using System.CommandLine.Parsing;
using Moho.Cli.Commands;
using Moho.Formats;
using Moho.Seismology;

namespace Moho.Cli;

/// <summary>Where a run's output goes, and how it is interrupted.</summary>
/// <param name="Interactive">Whether standard error is a terminal, which can show progress bars.</param>
internal sealed record Streams(
    TextWriter Output,
    TextWriter Error,
    bool Interactive = false,
    CancellationToken Interrupt = default
);

/// <summary>What the process returns to the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;
}

/// <summary>Parses the arguments, runs the command, and turns any failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public static RootCommand Root(CommonOptions common)
    {
        Command[] commands =
        [
            DemoCommand.Create(common),
            RunCommand.Create(common),
            ComputeCommand.Create(common),
            .. StageCommands.Create(common),
            ReviewCommand.Create(common),
            ExportCommand.Create(common),
            FetchCommand.Create(common),
            OrientCommand.Create(common),
            SynthCommand.Create(common),
            new Command("train", "Train a network.")
            {
                TrainQcCommand.Create(common),
                TrainHkCommand.Create(common),
                TrainDenoiseCommand.Create(common),
            },
            new Command("evaluate", "Score networks beside the simple methods.")
            {
                EvaluateQcCommand.Create(common),
                EvaluateHkCommand.Create(common),
                EvaluateDenoiseCommand.Create(common),
            },
            SweepCommand.Create(common),
            StatusCommand.Create(common),
            SlurmTaskCommand.Create(common),
            InitCommand.Create(common),
            InfoCommand.Create(common),
            TravelTimeCommand.Create(common),
            CompletionCommand.Create(common),
        ];
        RootCommand root = new("Crustal thickness and Vp/Vs from records of distant earthquakes.");
        foreach (Command command in commands)
            root.Add(command);
        common.AddTo(root);
        HelpExamples.AddTo(root);
        return root;
    }

    public static int Run(string[] args, Streams streams)
    {
        CommonOptions common = new(streams);
        ParseResult parsed = Root(common)
            .Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (ParseError error in parsed.Errors)
                streams.Error.WriteLine($"error: {error.Message}");
            streams.Error.WriteLine($"See {HelpExamples.NameOf(parsed.CommandResult.Command)} --help.");
            return ExitCode.WrongUsage;
        }

        try
        {
            return parsed.Invoke(
                new()
                {
                    Output = streams.Output,
                    Error = streams.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (OperationCanceledException)
        {
            streams.Error.WriteLine("Interrupted. The same command goes on from here.");
            return ExitCode.Failed;
        }
        catch (Exception exception)
        {
            streams.Error.WriteLine($"error: {Describe(exception, parsed.GetValue(common.Verbose))}");
            return exception is UsageException ? ExitCode.WrongUsage : ExitCode.Failed;
        }
    }

    private static string Describe(Exception exception, bool verbose)
    {
        if (verbose)
            return exception.ToString();
        bool isExpected = exception is MohoException || BadFileException.Explains(exception);
        return isExpected ? exception.Message : $"{exception.Message} This is a fault in Moho; --verbose shows where.";
    }
}
