using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Training;

/// <summary>Finds an autoencoder by what the user calls it.</summary>
internal static class DenoiseModels
{
    /// <summary>Where a survey keeps the default or the published model that it trained.</summary>
    public static string PathIn(Survey survey, string name) =>
        Path.Combine(survey.ModelsFolder, $"denoise-{name}{ModelFile.Extension}");

    /// <summary>The model in a file; null for the two names that stand for training.</summary>
    public static ModelFile? Given(string name, Survey? survey)
    {
        if (name is DenoiseSettings.DefaultModel or DenoiseSettings.PublishedModel)
            return null;
        return ModelFile.Read(
            Survey.FindModel(name, survey)
                ?? throw new UsageException(
                    $"There is no denoising model '{name}'. Give {DenoiseSettings.DefaultModel}, {DenoiseSettings.PublishedModel} or the path of a model file."
                ),
            Denoiser.Task
        );
    }

    public static string Describe(Adaptation adaptation) =>
        adaptation.Kept
            ? $"Learning from these RFs lowered the error in predicting held-out ones by {-100 * adaptation.ErrorChange:0.0} %, so the adapted weights are used."
            : "Learning from these RFs did not clearly help to predict held-out ones, so the shipped weights are used.";
}
