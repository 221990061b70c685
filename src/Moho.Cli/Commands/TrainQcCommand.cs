using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Evaluation;
using Moho.Experiments.Quality;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Workflow;

namespace Moho.Cli.Commands;

/// <summary><c>moho train qc</c>.</summary>
internal static class TrainQcCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> output = new("--output", "-o")
        {
            Description = "The model file to write. An interrupted training goes on from FILE.checkpoint.",
            HelpName = "FILE",
            Required = true,
        };
        Option<bool> half = new("--half") { Description = "Store the weights in 16 bits, which halves the file." };
        Command command = new("qc", "Train a network to tell good receiver functions from bad.") { output, half };
        QualityJobOptions options = new(command, common);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            RunContext run = common.Context(parsed);
            QualityJob job = options.Read(parsed) with { HalfPrecision = parsed.GetValue(half) };
            CheckOutput(path, job);

            SetSplit split = job.Split(job.Loader("training", run).Load());
            run.Log.Note(Describe(split));
            using QualityModel model = job.TrainInto(path, split, run, (epoch, most) =>
                run.Log.Note(Describe(epoch, most))
            );

            if (model.Scores?.HeldOut is not null)
                EvaluationPrinter.Print(TestScores(model, split, job, run), common.Output);
            TrainingHistory history = model.History!;
            common.Output.WriteLine($"Model: {path} (epoch {history.BestEpoch} of {history.Epochs.Length})");
        });
        return command;
    }

    private static void CheckOutput(string path, QualityJob job)
    {
        if (Directory.Exists(path) || Path.GetFileName(path) == "")
            throw new UsageException($"--output '{path}' is a folder. Give a file, such as qc.safetensors.");
        if (job.Data.Inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path)))
            throw new UsageException($"--output {path} is also an input. Give another name.");
    }

    private static string Describe(SetSplit split) =>
        $"Split by {Names.Word(split.Key)}: {split.Parts.Training.Length:N0} RFs to train on, "
        + $"{split.Parts.Validation.Length:N0} to validate and {split.Parts.Test.Length:N0} to test.";

    private static string Describe(Epoch epoch, int mostEpochs) =>
        $"Epoch {epoch.Number} of {mostEpochs}: loss {epoch.TrainingLoss:0.0000} in training "
        + $"and {epoch.ValidationLoss:0.0000} in validation, accuracy {epoch.ValidationScore:0.000}";

    private static ResultTable TestScores(QualityModel model, SetSplit split, QualityJob job, RunContext run)
    {
        LabelledSet test = split.Labelled(test: true);
        string name = Names.Word(model.Architecture.Network);
        var trained = Selection.By(name, model, test, job.Settings.Quality.Threshold, run);
        ResultTable table = LabelScores.Table([trained, .. Selection.Baselines(test, job.Settings, run)], test);
        return table with { Title = $"On the test part, against labels from {test.Labels}" };
    }
}
