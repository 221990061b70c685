using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Quality;
using Moho.Learning;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary><c>moho evaluate qc</c>.</summary>
internal static class EvaluateQcCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string[]> models = new("--model")
        {
            Description =
                "default, gong2022, deeprfqc, a model of the survey, a model file, one of Gong et al.'s .h5 files, "
                + "or a folder of such files. May be repeated. The default is default.",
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
            Experiment[] chosen = ParseExperiments(parsed.GetValue(experiments) ?? [], experiments.Name);
            string[] names = ModelNames(parsed.GetValue(models) ?? []);
            var loaded = names.Select(name => Load(name, options.Survey(parsed), job.Device)).ToList();
            if (parsed.GetValue(folder) is { } path)
                Directory.CreateDirectory(path);
            try
            {
                QualityEvaluation evaluation = new(job, WithDistinctNames(loaded, names), run);
                EvaluationPrinter.Deliver(evaluation.Run(chosen), parsed.GetValue(folder), common.Output);
            }
            finally
            {
                loaded.ForEach(entry => entry.Model.Dispose());
            }
        });
        return command;
    }

    private static (string Name, QualityModel Model) Load(string name, Survey? survey, ComputeDevice device) =>
        (ModelCatalogue.Quality.NameInTables(name, survey), ModelCatalogue.LoadQuality(name, survey, device));

    /// <summary>A folder, such as a sweep's, stands for the model files in it.</summary>
    private static string[] FilesIn(string name)
    {
        static bool IsModel(string path) => Path.GetExtension(path) is ModelFile.Extension or ".h5";
        string[] files = Directory.Exists(name)
            ? [.. Directory.GetFiles(name).Where(IsModel).Order(StringComparer.Ordinal)]
            : [];
        return files.Length > 0 ? files : [name];
    }

    private static Experiment[] ParseExperiments(string[] lists, string option) =>
        [.. lists.SelectMany(list => list.Split(',')).Select(name => Choice.Parse<Experiment>(name, option))];

    /// <summary>Without the rules, which are always among the baselines.</summary>
    private static string[] ModelNames(string[] given)
    {
        if (given.Length == 0)
            return [QualitySettings.DefaultModel];
        return [.. given.SelectMany(FilesIn).Distinct().Where(name => name != QualitySettings.RulesModel)];
    }

    /// <summary>Files of one name in different folders go by the paths that the user gave.</summary>
    private static List<(string Name, QualityModel Model)> WithDistinctNames(
        List<(string Name, QualityModel Model)> models,
        string[] given
    )
    {
        List<(string, QualityModel)> named = [];
        foreach (var (i, (name, model)) in models.Index())
        {
            bool isShared = models.Count(other => other.Name == name) > 1;
            named.Add((isShared ? given[i] : name, model));
        }

        return named;
    }
}
