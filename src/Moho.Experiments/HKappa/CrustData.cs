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

    public static string[] DonorsOf(SignalLibrary library)
    {
        var ofWavelets = library.Wavelets.Select(wavelet => $"{wavelet.Station} {wavelet.EventTime}");
        var ofNoise = library.Noise.Select(window => $"{window.Station} {window.EventTime}");
        return [.. ofWavelets.Union(ofNoise).Order(StringComparer.Ordinal)];
    }

    /// <summary>Half as many stations again may be brief, a twelfth have no noise, and up to a quarter validate.</summary>
    public CrustTrainingSet Simulate(
        TrainingStations stations,
        SignalLibrary library,
        string? cacheFolder,
        RunContext run
    )
    {
        string identity = $"{stations.Name}{Seed} {string.Join(' ', Donors)}";
        int validationCount = Math.Clamp(Stations / 4, 3, MaxValidation);
        SimulationCache cache = new(cacheFolder, identity, run);
        var noisy = cache.Get("training", Stations, index => stations.Draw(Seed, index, library));
        var brief = stations.Brief is { } kind
            ? cache.Get(kind.Name, Stations / 2, index => kind.Draw(Seed, Stations + index, library))
            : [];
        var noiseless = cache.Get("noiseless", Stations / 12, index => stations.DrawNoiseless(Seed, index));
        var validation = cache.Get("validation", validationCount, index =>
            DrawValidation(stations.ValidationKinds, index, library)
        );
        return new([.. noisy, .. brief, .. noiseless], validation, Fingerprint.Of(identity, $"{Stations}"));
    }

    /// <summary>Validation takes the kinds of test station in turn, with the default processing.</summary>
    private CrustExample? DrawValidation(IReadOnlyList<StationKind> kinds, int index, SignalLibrary library)
    {
        StationKind kind = kinds[index % kinds.Count];
        SimulatedStation station = TestStations.Draw(Seed, "validation", index, kind, library);
        return TrainingStations.Process(station, records: new(), deconvolution: new());
    }
}
