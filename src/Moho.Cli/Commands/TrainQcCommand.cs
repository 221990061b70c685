using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Experiments.Quality;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Workflow;

namespace Moho.Cli.Commands;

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
        Command command = new("qc", "Train a network to tell good receiver functions from bad.") { output };
        QualityJobOptions options = new(command, common);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            RunContext run = common.Context(parsed);
            QualityJob job = options.Read(parsed);
            if (Directory.Exists(path) || Path.GetFileName(path) == "")
                throw new UsageException($"--output '{path}' is a folder. Give a file, such as qc.safetensors.");
            if (job.Data.Inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path)))
                throw new UsageException($"--output {path} is also an input. Give another name.");

            SetSplit split = job.Split(job.Loader("training", run).Load());
            run.Log.Note(
                $"Split by {Names.Word(split.Key)}: {split.Parts.Training.Length:N0} RFs to train on, {split.Parts.Validation.Length:N0} to validate and {split.Parts.Test.Length:N0} to test."
            );
            using QualityModel model = job.TrainInto(path, split, run, (epoch, most) =>
                run.Log.Note(
                    $"Epoch {epoch.Number} of {most}: loss {epoch.TrainingLoss:0.0000} in training and {epoch.ValidationLoss:0.0000} in validation, accuracy {epoch.ValidationScore:0.000}"
                )
            );

            if (model.Scores?.HeldOut is not null)
            {
                LabelledSet test = split.Labelled(test: true);
                Selection trained = Selection.By(
                    Names.Word(model.Architecture.Network),
                    model,
                    test,
                    job.Settings.Quality.Threshold,
                    run
                );
                EvaluationPrinter.Print(
                    LabelScores.Table([trained, .. Selection.Baselines(test, job.Settings, run)], test) with
                    {
                        Title = $"On the test part, against labels from {test.Labels}",
                    },
                    common.Output
                );
            }

            common.Output.WriteLine(
                $"Model: {path} (epoch {model.History!.BestEpoch} of {model.History.Epochs.Length})"
            );
        });
        return command;
    }
}
