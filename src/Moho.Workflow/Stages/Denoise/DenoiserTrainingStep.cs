using Moho.Formats.EarthModels;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>Adapts the shipped autoencoder to the survey, or trains the published one on it.</summary>
internal sealed class DenoiserTrainingStep() : ArrayStep("denoise-model")
{
    private static readonly string[] Models = [DenoiseSettings.DefaultModel, DenoiseSettings.PublishedModel];

    public override bool UsesNetworks => true;

    /// <summary>Any other model is used as it is, and none on S.</summary>
    public override bool IsNeeded(MohoSettings settings) =>
        settings.Records.Phase == IncidentPhase.P && Models.Contains(settings.Denoise.Model);

    public override IEnumerable<string> Reads(MohoSettings settings) =>
        [
            .. BinnedInput.Reads,
            .. SettingAddress.AllBut("denoise", "nuisance_event", "min_station_rfs", "neighbour_km"),
            "run",
        ];

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        Learns(settings) ? BinnedInput.Follows(settings) : [];

    public override IEnumerable<string> Files(Survey survey) =>
        Models.Select(name => ModelCatalogue.Denoise.PathIn(survey, name));

    /// <summary>The survey's stations, ready to be trained on.</summary>
    public static SurveyTraining Prepare(StationReader results, MohoSettings settings, RunContext run)
    {
        EarthModel earth = EarthModelFile.Load(settings.Events.EarthModel);
        List<BinGather> ReadBins(StationId id)
        {
            using StationResults station = results.Open(id);
            return BinnedInput.Gather(BinnedInput.Of(station, settings), settings.Bins, earth);
        }

        TrainingStation Count(StationResults station)
        {
            StationId id = station.Station;
            List<StoredRf> rfs = BinnedInput.Of(station, settings, withSamples: false);
            int[] binSizes = [.. settings.Bins.Group(rfs.Select(rf => rf.Rf)).Select(bin => bin.Count())];
            return new($"{id}", binSizes, () => ReadBins(id));
        }

        return new(Learns(settings) ? results.EachStation("Counting bins", run, Count) : [], settings);
    }

    protected override ArrayResult Make(StepWork work)
    {
        SurveyTraining training = Prepare(work.Results, work.Settings, work.Run);
        string path = ModelCatalogue.Denoise.PathIn(work.Survey, work.Settings.Denoise.Model);
        if (training.Train(work.Run, work.Device) is not { } model)
        {
            if (File.Exists(path))
                File.Delete(path);
            return new(new TrainedModel(Checksum: null, training.Shortage));
        }

        model.Write(path);
        if (model.Find<Adaptation>(Adaptation.Section) is { } adaptation)
        {
            work.Run.Log.Note(SurveyTraining.Describe(adaptation));
        }
        else if (work.Settings.Denoise.Adapt && training.Shortage is not null)
        {
            work.Run.Log.Note(
                $"Too few RFs for the autoencoder to learn from, so the shipped weights are used: {training.Shortage}."
            );
        }

        // Of the weights alone, so that a new attempt at adaptation that keeps the shipped ones changes no station.
        return new(new TrainedModel(new ModelFile(Denoiser.Task, model.Weights).Checksum(), Shortage: null));
    }

    private static bool Learns(MohoSettings settings) =>
        settings.Denoise.Adapt || settings.Denoise.Model == DenoiseSettings.PublishedModel;
}
