using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Quality;
using Moho.Workflow.Ingest;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Workflow.Stages.Quality;

/// <summary>Trains a network on the labels that the rules give the survey's own RFs (Gong et al., 2022).</summary>
internal sealed class SelfTrainingStep() : ArrayStep("qc-model")
{
    public override bool UsesNetworks => true;

    public override bool IsNeeded(MohoSettings settings) => settings.Quality.Model == QualitySettings.SelfModel;

    public override IEnumerable<string> Reads(MohoSettings settings) => ["rules", "run"];

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.Rfs];

    public override IEnumerable<string> Files(Survey survey) => [PathIn(survey)];

    /// <summary>False where there were too few RFs.</summary>
    public bool Succeeded(StationReader results) => results.Read<TrainedModel>(this)?.Checksum is not null;

    protected override ArrayResult Make(StepWork work)
    {
        IRunLog log = work.Run.Log;
        SelfTraining training = new(LabelledSample(work), work.Settings.Run.Seed);
        if (training.Obstacle is not null)
        {
            log.Note($"Too few RFs to train a network on, so the rules decide: {training.Obstacle}.");
            return new(new TrainedModel(Checksum: null, training.Obstacle));
        }

        using QualityModel model = Train(training, work);
        TrainedOn[] trainedOn = [new(SplitKey.Event, [.. training.LearntGroups])];
        ModelFile file = model.File.With(TrainedOn.Section, trainedOn);
        file.Write(PathIn(work.Survey));
        if (model.Scores?.HeldOut is { } heldOut)
        {
            log.Note(
                $"On {heldOut.Count} RFs of events that it did not train on, the network agrees with the rules "
                    + $"with a balanced accuracy of {heldOut.BalancedAccuracy:0.00} (a constant scores 0.5)."
            );
        }

        return new(new TrainedModel(file.Checksum(), Shortage: null));
    }

    private static string PathIn(Survey survey) => ModelCatalogue.Quality.PathIn(survey, QualitySettings.SelfModel);

    private static QualityModel Train(SelfTraining training, StepWork work)
    {
        QualityModel? model = null;
        void TrainReporting(Action epochDone) =>
            model = training.Train(
                work.Run.Threads,
                (_, _) =>
                {
                    work.Run.Cancellation.ThrowIfCancellationRequested();
                    epochDone();
                },
                work.Device
            );

        work.Run.Log.Track("Training the network", SelfTraining.MaxEpochs, TrainReporting);
        return model!;
    }

    /// <summary>A random share of the survey's RFs, so that memory stays bounded, labelled by the rules.</summary>
    private static List<LabelledRf> LabelledSample(StepWork work)
    {
        IEnumerable<List<StoredRf>> Stations() =>
            work.Results.Stream(work.Run, station => station.ReadRfs(withSamples: false));

        double share = (double)SelfTraining.MaxExamples / Stations().Sum(rfs => rfs.Count);
        Catalogue events = new(Stations().SelectMany(rfs => rfs, (_, rf) => rf.Event).Distinct());

        List<LabelledRf> Sample(StationResults station)
        {
            List<StoredRf> stored = station.ReadRfs();
            Rule[] failed = QualityRules.Apply([.. stored.Select(rf => rf.Rf)], work.Settings.Rules);
            SeededRandom random = new SeededRandom(work.Settings.Run.Seed).Split(station.Station.ToString());
            return
            [
                .. stored
                    .Select((rf, i) => new LabelledRf(rf.Rf, failed[i] == Rule.None, events.NameOf(rf.Event)))
                    .Where(_ => random.Chance(share)),
            ];
        }

        return [.. work.Results.EachStation("Applying the rules", work.Run, Sample).SelectMany(rfs => rfs)];
    }
}
