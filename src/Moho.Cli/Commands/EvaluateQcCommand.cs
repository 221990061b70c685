using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Quality;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Training;

namespace Moho.Cli.Commands;

internal static class EvaluateQcCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string[]> models = new("--model")
        {
            Description =
                "default, a model of the survey, a model file, one of Gong et al.'s .h5 files, or a folder of such files. May be repeated. The default is default.",
            HelpName = "MODEL",
        };
        Option<string[]> experiments = new("--experiment")
        {
            Description = $"Also run one of {Choice.List<Experiment>()}. May be repeated.",
            HelpName = "NAME",
        };
        Option<string> folder = new("--output", "-o")
        {
            Description = "A folder for the tables as CSV, and the figures.",
            HelpName = "DIR",
        };
        Command command = new("qc", "Score quality-control models beside the SNR, the fit and HiPerSeis's rules.")
        {
            models,
            experiments,
            folder,
        };
        QualityJobOptions options = new(command, common);
        command.SetAction(parsed =>
        {
            RunContext run = common.Context(parsed);
            QualityJob job = options.Read(parsed);
            Experiment[] chosen =
            [
                .. (parsed.GetValue(experiments) ?? [])
                    .SelectMany(names => names.Split(','))
                    .Select(name => Choice.Parse<Experiment>(name, experiments.Name)),
            ];

            // The rules are always among the baselines.
            string[] names = parsed.GetValue(models) is [_, ..] given
                ? [.. given.SelectMany(NamedModels.Expand).Distinct().Where(name => name != QualitySettings.RulesModel)]
                : [QualitySettings.DefaultModel];
            var loaded = names.Select(name => NamedModels.Load(name, options.Survey(parsed), job.Device)).ToList();
            if (parsed.GetValue(folder) is { } path)
                Directory.CreateDirectory(path);
            try
            {
                QualityEvaluation evaluation = new(
                    job,
                    [
                        .. loaded.Select(
                            (entry, i) =>
                                loaded.Count(other => other.Name == entry.Name) > 1 ? (names[i], entry.Model) : entry
                        ),
                    ],
                    run
                );
                EvaluationPrinter.Deliver(evaluation.Run(chosen), parsed.GetValue(folder), common.Output);
            }
            finally
            {
                loaded.ForEach(entry => entry.Model.Dispose());
            }
        });
        return command;
    }
}
