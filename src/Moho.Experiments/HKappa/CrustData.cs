using Moho.Learning.Crust;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Experiments.HKappa;

/// <summary>Which simulated stations a model learns from. Its file keeps this.</summary>
/// <param name="Donors">The real records that lent a wavelet or noise, as station and origin time.</param>
internal sealed record CrustData(long Seed, int Stations, string[] Donors)
{
    public const string Section = "data";

    private const int MaxValidation = 750;

    public static string[] DonorsOf(SignalLibrary harvest) =>
        [
            .. harvest
                .Wavelets.Select(w => $"{w.Station} {w.EventTime}")
                .Union(harvest.Noise.Select(n => $"{n.Station} {n.EventTime}"))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>A twelfth as many stations again have no noise. Validation takes the main kinds of test station in turn.</summary>
    public CrustTrainingSet Simulate(SignalLibrary harvest, string? cacheFolder, RunContext run)
    {
        string identity = $"{Seed} {string.Join(' ', Donors)}";
        SimulationCache cache = new(cacheFolder, identity, run);
        return new(
            [
                .. cache.Get("training", Stations, index => TrainingStations.Draw(Seed, index, harvest)),
                .. cache.Get("noiseless", Stations / 12, index => TrainingStations.DrawNoiseless(Seed, index)),
            ],
            cache.Get("validation", Math.Clamp(Stations / 4, 3, MaxValidation), index =>
                TrainingStations.Process(
                    TestStations.Draw(Seed, "validation", index, KindOf(index), harvest),
                    new(),
                    new()
                )
            ),
            Fingerprint.Of(identity, $"{Stations}")
        );
    }

    private static StationKind KindOf(int index) => TestStations.Main[index % TestStations.Main.Count];
}
