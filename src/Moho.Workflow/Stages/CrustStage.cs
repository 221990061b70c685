using Moho.Formats;
using Moho.Formats.Text;
using Moho.Learning;
using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <param name="Best">Null for a station without RFs.</param>
internal sealed record StationCrust(StationId Station, CrustEstimate? Best);

/// <summary>H and κ under each station, by every method.</summary>
internal static class CrustStage
{
    public static IReadOnlyList<StationCrust> Run(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device = ComputeDevice.Cpu
    )
    {
        Check(settings.Crust, survey);
        foreach (
            string name in settings.Stations.Keys.Except(
                survey.Stations.Select(station => station.ToString()),
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            run.Log.Warn(
                $"The settings name a station {name}, which the survey does not have. Stations are named NET.STA."
            );
        }
        TorchRuntime.Require(device);
        survey.SaveSettings(settings);
        List<StationCrust> results = Apply(survey, settings, run, device, survey.Stations);
        SurveyTables.WriteCrust(survey, run);
        return results;
    }

    /// <summary>Brings these stations' files up to date, and writes nothing else.</summary>
    public static List<StationCrust> Apply(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device,
        IReadOnlyList<StationId> stations
    )
    {
        using CrustModel? model = settings.Crust.UsesNetwork
            ? CrustEstimator.Load(settings.Crust.Model, survey, device)
            : null;
        CrustEstimator estimator = new(settings.Crust, model);
        string recipe = $"{model?.File.Checksum()} {SettingsFile.Values(settings.Crust, settings.Run)}";
        return survey.EachStation(
            "Estimating H and kappa",
            run,
            store =>
            {
                string fingerprint = Fingerprint.Of(
                    Usable(store.ReadRfs(withSamples: false))
                        .Select(rf => $"{rf.Fingerprint} {rf.Keep}")
                        .Concat([
                            recipe,
                            SettingsFile.Values(settings.HkFor(store.Station)),
                            settings.Crust.Input == CrustInput.Virtual ? store.DenoisedFingerprint ?? "" : "",
                        ])
                );
                if (!store.IsCurrent(Stage.Hk, fingerprint))
                    store.SaveEstimates(Estimate(store, estimator, settings, run.Log), fingerprint);
                return new StationCrust(
                    store.Station,
                    store.ReadEstimates().Find(estimate => estimate.Method == CrustEstimate.Best)
                );
            },
            stations
        );
    }

    /// <summary>Refuses an unknown method, or an unknown or damaged model, before any work is done.</summary>
    public static void Check(CrustSettings settings, Survey? survey)
    {
        settings.Validate();
        if (settings.UsesNetwork && settings.Model != CrustSettings.DefaultModel)
            CrustEstimator.Load(settings.Model, survey, ComputeDevice.Cpu).Dispose();
    }

    /// <summary>The kept RFs. Where quality control kept none, the better half of those that no person rejected, so that the station still gets a flagged estimate.</summary>
    public static List<StoredRf> Usable(IReadOnlyList<StoredRf> rfs) =>
        rfs.Any(rf => rf.Keep)
            ? [.. rfs.Where(rf => rf.Keep)]
            :
            [
                .. rfs.Where(rf => rf.Label is null)
                    .OrderByDescending(rf => rf.Verdict?.Quality)
                    .Take((rfs.Count + 1) / 2),
            ];

    /// <summary>The RFs that a station's estimates come from.</summary>
    public static ReceiverFunction[] Input(StationStore store, CrustSettings settings) =>
        Virtual(store, settings) ?? [.. Usable(store.ReadRfs()).Select(stored => stored.Rf)];

    /// <summary>Writes the network's whole distribution as NET.STA.csv for each station, less the crusts that have next to no probability.</summary>
    public static void WriteDistributions(
        Survey survey,
        MohoSettings settings,
        RunContext run,
        ComputeDevice device,
        string folder
    )
    {
        using CrustModel loaded = CrustEstimator.Load(settings.Crust.Model, survey, device);
        StackModel model =
            loaded as StackModel
            ?? throw new UsageException(
                $"The model {settings.Crust.Model} gives one H and one kappa, and no distribution. Use the default model."
            );
        survey.EachStation("Writing distributions", run, store =>
        {
            if (Input(store, settings.Crust) is not [_, ..] rfs)
                return false;
            HkSettings hk = settings.HkFor(store.Station);
            HkSurface surface = model.Read(PhaseStacks.Of(rfs, hk.VpKmS), hk).Distribution.Probability;
            AtomicFile.WriteText(Path.Combine(folder, Survey.FileName(store.Station) + ".csv"), output =>
            {
                using CsvWriter csv = new(output, "h_km", "kappa", "probability");
                foreach (var (cell, probability) in surface.Values.Index().Where(cell => cell.Item >= 1e-7))
                {
                    csv.Row(
                        CsvWriter.Number(surface.At(cell).HKm, 3),
                        CsvWriter.Number(surface.At(cell).Kappa, 4),
                        CsvWriter.Number(probability, 9)
                    );
                }
            });
            return true;
        });
    }

    private static ReceiverFunction[]? Virtual(StationStore store, CrustSettings settings) =>
        settings.Input == CrustInput.Virtual && store.ReadBins(BinKind.Virtual) is [_, ..] bins
            ? [.. bins.Select(bin => bin.Rf)]
            : null;

    private static CrustEstimate[] Estimate(
        StationStore store,
        CrustEstimator estimator,
        MohoSettings settings,
        IRunLog log
    )
    {
        if (Usable(store.ReadRfs()) is not [var first, ..] usable)
            return [];
        CrustEstimate[] From(IReadOnlyList<ReceiverFunction> rfs) =>
            estimator.Estimate(
                rfs,
                settings.HkFor(store.Station),
                new SeededRandom(settings.Run.Seed).Split(store.Station.ToString())
            );
        CrustEstimate[] estimates = From([.. usable.Select(stored => stored.Rf)]);

        // Virtual RFs share their information, so they agree with each other far better than they know the crust.
        if (Virtual(store, settings.Crust) is { } denoised)
        {
            estimates =
            [
                .. From(denoised)
                    .Zip(estimates, (estimate, fromKept) =>
                        estimate.NoSurerThan(fromKept).Flagged(CrustWarning.VirtualRfs)
                    ),
            ];
        }
        else if (settings.Crust.Input == CrustInput.Virtual)
        {
            log.Warn(
                $"{store.Station} has no virtual RFs, so its kept RFs are used. moho denoise makes them where there are enough."
            );
        }
        return Array.ConvertAll(estimates, estimate => estimate.Flagged(CrustWarning.RejectedRfs, !first.Keep));
    }
}
