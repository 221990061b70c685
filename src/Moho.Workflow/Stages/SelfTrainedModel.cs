using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Quality;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using Moho.Workflow.Training;

namespace Moho.Workflow.Stages;

/// <summary>The network that a survey trains on its own rule labels. It is kept in the survey, and trained again when the RFs or the rules change.</summary>
internal static class SelfTrainedModel
{
    private const string FingerprintKey = "survey";

    /// <summary>No model where there are too few RFs, which the log is told.</summary>
    public static QualityModel? For(Survey survey, MohoSettings settings, RunContext run, ComputeDevice device)
    {
        var stations = survey
            .Stream(run, store => store.ReadRfs(withSamples: false))
            .Select(rfs => (rfs.Count, Fingerprint: Fingerprint.Of(rfs.Select(rf => rf.Fingerprint))))
            .ToList();
        string fingerprint = Fingerprint.Of(
            stations.Select(station => station.Fingerprint).Append(SettingsFile.Values(settings.Rules, settings.Run))
        );
        string path = NamedModels.PathIn(survey, QualitySettings.SelfModel);
        if (Stored(path, device, run.Log) is { } stored && stored.File.Find<string>(FingerprintKey) == fingerprint)
            return stored;

        Catalogue events = new(
            survey
                .Stream(run, store => store.ReadRfs(withSamples: false))
                .SelectMany(rfs => rfs, (_, rf) => rf.Event)
                .Distinct()
        );
        SelfTraining training = new(
            Label(
                survey,
                events,
                settings,
                run,
                share: (double)SelfTraining.MaxExamples / stations.Sum(station => station.Count)
            ),
            settings.Run.Seed
        );
        if (training.Obstacle is not null)
        {
            run.Log.Note($"Too few RFs to train a network on, so the rules decide: {training.Obstacle}.");
            return null;
        }

        QualityModel? trained = null;
        run.Log.Track("Training the network", SelfTraining.MaxEpochs, step => trained = training.Train(
                run.Threads,
                (_, _) =>
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    step();
                },
                device
            ));
        using (trained)
        {
            QualityModel model = new(
                trained!
                    .File.With(FingerprintKey, fingerprint)
                    .With<TrainedOn[]>(TrainedOn.Section, [new(SplitKey.Event, [.. training.LearntGroups])]),
                device
            );
            model.Save(path);
            if (model.Scores?.HeldOut is { } heldOut)
            {
                run.Log.Note(
                    $"On {heldOut.Count} RFs of events that it did not train on, the network agrees with the rules with a balanced accuracy of {heldOut.BalancedAccuracy:0.00} (a constant scores 0.5)."
                );
            }
            return model;
        }
    }

    private static QualityModel? Stored(string path, ComputeDevice device, IRunLog log)
    {
        try
        {
            return File.Exists(path) ? QualityModel.Load(path, device) : null;
        }
        catch (MohoException)
        {
            log.Warn($"{path} cannot be read, so the network is trained again.");
            return null;
        }
    }

    /// <summary>A random share of the survey's RFs, so that memory stays bounded, labelled by the rules.</summary>
    private static List<LabelledRf> Label(
        Survey survey,
        Catalogue events,
        MohoSettings settings,
        RunContext run,
        double share
    ) =>
        [
            .. survey
                .EachStation("Applying the rules", run, store =>
                {
                    List<StoredRf> stored = store.ReadRfs();
                    SeededRandom random = new SeededRandom(settings.Run.Seed).Split(store.Station.ToString());
                    return stored
                        .Zip(QualityRules.Apply([.. stored.Select(rf => rf.Rf)], settings.Rules), (rf, failed) =>
                            new LabelledRf(rf.Rf, failed == Rule.None, events.NameOf(rf.Event))
                        )
                        .Where(_ => random.Chance(share))
                        .ToList();
                })
                .SelectMany(rfs => rfs),
        ];
}
