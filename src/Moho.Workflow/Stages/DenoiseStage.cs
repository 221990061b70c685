using Moho.Formats.EarthModels;
using Moho.Formats.Text;
using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Workflow.Stages;

/// <summary>Virtual RFs and stacks for each station's bins. A cluster runs the three steps as separate jobs.</summary>
internal static class DenoiseStage
{
    private const string FingerprintSection = "survey";

    public static DenoiseSummary Run(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device = ComputeDevice.Cpu
    )
    {
        Train(survey, settings, run, device);
        Apply(survey, settings, run, device);
        return Collect(survey, settings, run);
    }

    /// <summary>Refuses an unknown model, or a time that is none, before any work is done.</summary>
    public static void Check(Survey survey, DenoiseSettings settings)
    {
        DenoiseModels.Given(settings.Model, survey);
        NuisanceOrigin(settings);
    }

    /// <summary>Brings the model in the survey's folder up to date. It is the only step that looks at several stations' RFs.</summary>
    public static void Train(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device = ComputeDevice.Cpu
    )
    {
        Check(survey, settings.Denoise);
        if (
            NuisanceOrigin(settings.Denoise) is { } origin
            && !survey
                .Stream(run, store =>
                    StationDenoising.Find(StationDenoising.Used(store, settings, withSamples: false), origin)
                )
                .Any(rf => rf is not null)
        )
        {
            throw new UsageException(
                $"denoise.nuisance_event: no RF that is denoised has the origin time {origin}. Take one from {survey.RfTablePath}."
            );
        }
        survey.SaveSettings(settings);
        if (DenoiseModels.Given(settings.Denoise.Model, survey) is not null)
            return;

        SurveyTraining training = Training(survey, settings, run);
        string path = DenoiseModels.PathIn(survey, settings.Denoise.Model),
            fingerprint = training.Fingerprint;
        if (StoredFingerprint(path, run) == fingerprint)
            return;
        if (training.Train(run, device) is not { } model)
        {
            if (File.Exists(path))
                File.Delete(path);
            run.Log.Warn(
                $"Too few RFs to train the published autoencoder on{(training.Shortage is null ? "" : $": {training.Shortage}")}. Only the stacks are stored; denoise.model=default needs no training."
            );
            return;
        }

        model.With(FingerprintSection, fingerprint).Write(path);
        if (model.Find<Adaptation>(Adaptation.Section) is { } adaptation)
        {
            run.Log.Note(DenoiseModels.Describe(adaptation));
        }
        else if (settings.Denoise.Adapt && training.Shortage is not null)
        {
            run.Log.Note(
                $"Too few RFs for the autoencoder to learn from, so the shipped weights are used: {training.Shortage}."
            );
        }
    }

    /// <summary>Denoises these stations, or all, with the model that <see cref="Train"/> left.</summary>
    public static void Apply(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device = ComputeDevice.Cpu,
        IReadOnlyList<StationId>? stations = null
    )
    {
        string trained = DenoiseModels.PathIn(survey, DenoiseSettings.DefaultModel),
            published = DenoiseModels.PathIn(survey, DenoiseSettings.PublishedModel);
        ModelFile? model = DenoiseModels.Given(settings.Denoise.Model, survey)
            ?? (
                settings.Denoise.Model == DenoiseSettings.DefaultModel ? ModelFile.Read(trained, Denoiser.Task)
                : File.Exists(published) ? ModelFile.Read(published, Denoiser.Task)
                : null
            );
        using Denoiser? denoiser = model is null ? null : Denoiser.Of(model, device);
        StationDenoising denoising = new(denoiser, settings, NuisanceOrigin(settings.Denoise));
        survey.EachStation("Denoising", run, denoising.Update, stations);
    }

    /// <summary>Compares neighbouring stations, writes the table of checks, and warns of those that fail. It runs no network.</summary>
    public static DenoiseSummary Collect(Survey survey, MohoSettings settings, RunContext run) =>
        DenoiseSummary.Collect(survey, settings.Denoise, run);

    public static SurveyTraining Training(Survey survey, MohoSettings settings, RunContext run)
    {
        var earth = EarthModelFile.Load(settings.Events.EarthModel);
        return new(survey.EachStation("Counting bins", run, store =>
            {
                var (station, rfs) = (store.Station, StationDenoising.Used(store, settings, withSamples: false));
                return new TrainingStation(
                    $"{station}",
                    [.. settings.Bins.Group(rfs.Select(rf => rf.Rf)).Select(bin => bin.Count())],
                    StationDenoising.InputFingerprint(rfs, settings),
                    () =>
                    {
                        using StationStore again = survey.Open(station);
                        return StationDenoising.Bins(StationDenoising.Used(again, settings), settings, earth);
                    }
                );
            }), settings);
    }

    private static string? StoredFingerprint(string path, RunContext run)
    {
        try
        {
            return File.Exists(path) ? ModelFile.Read(path, Denoiser.Task).Find<string>(FingerprintSection) : null;
        }
        catch (MohoException)
        {
            run.Log.Warn($"{path} cannot be read, and is made again.");
            return null;
        }
    }

    private static Instant? NuisanceOrigin(DenoiseSettings settings) =>
        new Field("denoise.nuisance_event", settings.NuisanceEvent).TypedTime();
}
