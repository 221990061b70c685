using System.CommandLine;
using Moho.Experiments.Denoising;
using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Cli.Commands;

/// <summary><c>moho train denoise</c>: writes a model file, from a survey or from simulation.</summary>
internal static class TrainDenoiseCommand
{
    public static Option<string[]> RecordsOption() =>
        new("--records")
        {
            Description = "Real records that lend their wavelets and noise to the simulation. May be repeated.",
            HelpName = "PATH",
        };

    public static SignalLibrary SignalLibraryOf(string[]? paths, RunContext run) =>
        paths is { Length: > 0 } ? RealRecords.Read(paths, new(), run).SignalLibrary : SignalLibrary.Empty;

    public static Command Create(CommonOptions common)
    {
        Argument<string?> folder = new("DIR")
        {
            Description = "A survey to learn from, without labels.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> output = new("--output", "-o")
        {
            Description = "The model file to write.",
            HelpName = "FILE",
            Required = true,
        };
        Option<string> model = new("--model")
        {
            Description =
                "With DIR: default adapts the shipped network; published trains the paper's. Sets denoise.model.",
            HelpName = "MODEL",
        };
        Option<int?> stations = new("--simulate")
        {
            Description =
                "In place of DIR: train the default network from nothing on so many simulated stations. "
                + "An interrupted training goes on from FILE.checkpoint.",
            HelpName = "N",
        };
        Option<int?> epochs = new("--epochs")
        {
            Description = "Epochs of training, for --simulate or the published network.",
            HelpName = "N",
        };
        Option<string[]> records = RecordsOption();
        Command command = new("denoise", "Train a symmetric autoencoder, on a survey or on simulation.")
        {
            folder,
            output,
            model,
            stations,
            records,
            epochs,
            common.Device,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            if (Directory.Exists(path) || Path.GetFileName(path) == "")
                throw new UsageException($"--output '{path}' is a folder. Give a file, such as denoise.safetensors.");

            string? surveyPath = parsed.GetValue(folder);
            bool simulates = parsed.GetValue(stations) is not null;
            if (simulates == (surveyPath is not null))
                throw new UsageException("Give either a survey folder or --simulate N.");
            Survey? survey = surveyPath is null ? null : Survey.Existing(surveyPath);
            bool hasModel = parsed.GetValue(model) is not null;
            bool hasRecords = parsed.GetValue(records) is { Length: > 0 };
            if (simulates ? hasModel : hasRecords)
                throw new UsageException("--model goes with a survey folder, and --records with --simulate.");

            MohoSettings settings = common
                .Settings(
                    parsed,
                    survey,
                    ("denoise.model", parsed.GetValue(model)),
                    ("denoise.epochs", parsed.GetValue(epochs))
                )
                .OfPOnly("Denoising");
            RunContext run = common.Context(parsed);
            ComputeDevice device = parsed.GetValue(common.Device);
            TorchRuntime.Require(device);
            if (survey is not null)
            {
                OnSurvey(survey, settings, path, run, device).Write(path);
            }
            else
            {
                Simulation simulation = new(
                    parsed.GetValue(stations)!.Value,
                    parsed.GetValue(records),
                    parsed.GetValue(epochs)
                );
                OnSimulation(simulation, path, new(settings.Run.Seed, run.Threads) { Device = device }, run);
            }

            common.Output.WriteLine($"Model: {path}");
        });
        return common.WithSettings(command);
    }

    private static ModelFile OnSurvey(
        Survey survey,
        MohoSettings settings,
        string path,
        RunContext run,
        ComputeDevice device
    )
    {
        if (settings.Denoise.Model is not (DenoiseSettings.DefaultModel or DenoiseSettings.PublishedModel))
        {
            throw new UsageException(
                $"Give --model {DenoiseSettings.DefaultModel} or {DenoiseSettings.PublishedModel} to train, "
                    + $"not '{settings.Denoise.Model}'."
            );
        }

        MohoSettings adapting = settings with { Denoise = settings.Denoise with { Adapt = true } };
        SurveyTraining training = DenoiserTrainingStep.Prepare(SurveyResults.Of(survey), adapting, run);
        training.CheckpointPath = path + ".checkpoint";
        if (training.Shortage is not null)
            throw new MohoException($"Too few RFs to train on: {training.Shortage}.");
        ModelFile model = training.Train(run, device)
            ?? throw new MohoException("Too few RFs to train on: raise denoise.max_training_rfs.");
        if (model.Find<Adaptation>(Adaptation.Section) is { } adaptation)
            run.Log.Note(SurveyTraining.Describe(adaptation));
        return model;
    }

    private static void OnSimulation(Simulation simulation, string path, TrainingRun training, RunContext run)
    {
        if (simulation.Stations < Pretraining.MinStations)
        {
            throw new UsageException(
                $"--simulate takes at least {Pretraining.MinStations} stations, so that some are left to validate on."
            );
        }

        void Report(Epoch epoch, int most) =>
            run.Log.Note(
                $"Epoch {epoch.Number} of {most}: loss {epoch.TrainingLoss:0.0000} in training "
                    + $"and {epoch.ValidationLoss:0.0000} in validation"
            );
        training = training with
        {
            CheckpointPath = path + ".checkpoint",
            Cancellation = run.Cancellation,
            Progress = Report,
        };
        Recipe recipe = HarmonicTraining.FromScratch;
        recipe = recipe with { Epochs = simulation.Epochs ?? recipe.Epochs };
        SignalLibrary library = SignalLibraryOf(simulation.Records, run);
        Pretraining.Train(simulation.Stations, library, recipe, training, run).Write(path);
        File.Delete(training.CheckpointPath);
    }

    /// <summary>The options that go with <c>--simulate</c>.</summary>
    private sealed record Simulation(int Stations, string[]? Records, int? Epochs);
}
