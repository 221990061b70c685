using Moho.Experiments.Sets;
using Moho.Learning;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Quality;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Models;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Lithosphere;
using Moho.Workflow.Storage;

namespace Moho.Benchmarks;

/// <summary>How often S RFs find a drop in speed that is there, and how often they claim one that is not.</summary>
internal static class LithosphereBenchmark
{
    private const int Stations = 400;
    private const int Earthquakes = 60;
    private const double ToleranceKm = 8;

    /// <summary>Drops in Vs from this share on are scored apart too.</summary>
    private const double StrongDrop = 0.06;

    [Benchmark(
        "lithosphere RECORDS [SETTING=VALUE ...]",
        "The drop in speed at simulated stations, with wavelets and noise from real S records."
    )]
    public static void Run(string[] args)
    {
        MohoSettings settings = args[1..].Aggregate(PhaseDefaults.For(IncidentPhase.S), SettingsEditor.Set);
        RunContext run = Workspace.QuietRun(Environment.ProcessorCount);
        RecordingConditions conditions = new()
        {
            SignalLibrary = RealRecords.Read(args[..1], settings, run).SignalLibrary,
            RealSignalChance = 1,
        };
        StationPrior prior = new()
        {
            Crust = new()
            {
                MinThicknessKm = 25,
                MaxThicknessKm = 50,
                MinKappa = 1.68,
                MaxKappa = 1.82,
                SedimentChance = 0,
                DipChance = 0,
                AsthenosphereChance = 0.5,
            },
            Conditions = conditions.ForS(),
            MinEvents = Earthquakes,
            MaxEvents = Earthquakes,
        };

        using QualityModel network = ModelCatalogue.LoadQuality(
            settings.Quality.Model,
            survey: null,
            ComputeDevice.Cpu
        );
        Result[][] results = run.Map([.. Enumerable.Range(0, Stations)], index =>
            Pick(prior.Draw(seed: 8, index), network, settings)
        );
        MarkdownTable.Header(
            "Selection, speeds",
            "RFs kept",
            $"Found within {ToleranceKm} km",
            "Of strong drops",
            "Within two errors",
            "Claimed where none is",
            "Moho (km)"
        );
        foreach (IGrouping<string, Result> way in results.SelectMany(ways => ways).GroupBy(result => result.Way))
            Print(way.Key, [.. way]);
    }

    private static Result[] Pick(SimulatedStation station, QualityModel network, MohoSettings settings)
    {
        List<StoredRf> all = [];
        foreach (
            SimulatedRecord record in station.Records().Where(record => record.Noisy.Refusal(settings.Records) is null)
        )
        {
            var rf = new Processing(settings.Records, settings.Deconvolution).Apply(record.Noisy, record.Ray);
            all.Add(new(record.Earthquake, rf, Sensor: "", Source: "", Procedure.Unknown, Fingerprint: ""));
        }

        ReceiverFunction[] rfs = [.. all.Select(stored => stored.Rf)];
        bool[] byNetwork = Array.ConvertAll(network.Score(rfs), score => score >= settings.Quality.Threshold);
        bool[] byRules = Array.ConvertAll(QualityRules.Apply(rfs, settings.Rules), failed => failed == Rule.None);
        CrustTruth truth = station.Crust;
        VelocityProfile ownCrust = VelocityProfile.Of(
            new(truth.ThicknessKm, truth.VpKmS, truth.Kappa),
            sensorHeightKm: 0
        );

        Result Stack(string way, Func<int, bool> keeps, VelocityProfile speeds)
        {
            StoredRf[] kept = [.. all.Where((_, i) => keeps(i))];
            Subsurface ground = new(station.Simulator.Position, HeightKm: 0, speeds);
            return new(
                way,
                truth,
                kept.Length == 0 ? SStack.Empty : StationStackStep.Stack(kept, ground, settings, new SeededRandom(1))
            );
        }

        return
        [
            Stack("Network, iasp91", i => byNetwork[i], VelocityProfile.Iasp91),
            Stack("Network, the true crust", i => byNetwork[i], ownCrust),
            Stack("Rules, iasp91", i => byRules[i], VelocityProfile.Iasp91),
            Stack("All RFs, iasp91", _ => true, VelocityProfile.Iasp91),
        ];
    }

    private static void Print(string way, Result[] stations)
    {
        static string Share(IEnumerable<Result> some, Func<Result, bool> holds) =>
            $"{some.Average(result => holds(result) ? 100.0 : 0):0} % of {some.Count()}";

        Result[] withDrop = [.. stations.Where(result => result.Truth.DropKm is not null)];
        MarkdownTable.Row(
            way,
            $"{stations.Average(result => result.Stack.RfCount):0}",
            Share(withDrop, result => result.MissKm <= ToleranceKm),
            Share(withDrop.Where(result => result.DropShare >= StrongDrop), result => result.MissKm <= ToleranceKm),
            Share(withDrop.Where(result => result.Drop is not null), result =>
                result.MissKm <= 2 * result.Drop!.ErrorKm
            ),
            Share(stations.Except(withDrop), result => result.Drop is not null),
            $"{stations.Average(result => result.MohoMissKm):0.0}"
        );
    }

    private sealed record Result(string Way, CrustTruth Truth, SStack Stack)
    {
        public StackPick? Drop => Stack.Pick(image => image.Drop);

        public double? MissKm => Drop?.DepthKm - Truth.DropKm is { } km ? Math.Abs(km) : null;

        public double? MohoMissKm =>
            Stack.Pick(image => image.Moho) is { } moho ? Math.Abs(moho.DepthKm - Truth.ThicknessKm) : null;

        public double DropShare => 1 - Truth.Model.Layers[^1].Vs / Truth.Model.Layers.Max(layer => layer.Vs);
    }
}
