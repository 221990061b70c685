using System.CommandLine;
using Moho.Reports.Review;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho review</c>.</summary>
internal static class ReviewCommand
{
    public static Command Create(CommonOptions common)
    {
        Argument<string> folder = InputOptions.ExistingSurvey();
        Option<int> port = new("--port")
        {
            Description = "The port on 127.0.0.1. The default is any that is free.",
            HelpName = "N",
        };
        Command command = new(
            "review",
            "Label receiver functions in the browser, the most doubtful first, and fine-tune the model on the labels."
        )
        {
            folder,
            port,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(port) is < 0 or > ushort.MaxValue)
                throw new UsageException($"--port must be from 0 to {ushort.MaxValue}, not {parsed.GetValue(port)}.");
            Survey survey = Survey.Existing(parsed.GetRequiredValue(folder));

            // Wrong settings would otherwise show only after the first label.
            survey.ReadSettings().Validated();
            RunContext run = common.Context(parsed);
            void Ready(Uri address) => Announce(address, common.Output, run.Log);
            ReviewServer.Run(survey, parsed.GetValue(port), run, parsed.GetValue(common.Device), Ready);
        });
        return command;
    }

    private static void Announce(Uri address, TextWriter output, IRunLog log)
    {
        output.WriteLine(address);
        output.Flush();
        string tunnel = $"ssh -N -L {address.Port}:127.0.0.1:{address.Port} {Environment.MachineName}";
        log.Note($"Open that address in a browser. From another machine, first run: {tunnel}");
        log.Note("Each label is stored as you give it. Ctrl-C stops the server.");
    }
}
