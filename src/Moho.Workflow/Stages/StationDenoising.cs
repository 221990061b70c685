using System.Numerics.Tensors;
using Moho.Formats.EarthModels;
using Moho.Learning.Denoising;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <summary>One station's stacks, virtual RFs and the checks that need no other station.</summary>
/// <param name="denoiser">Null where none could be trained.</param>
/// <param name="nuisanceOrigin">Of the earthquake that the user chose.</param>
internal sealed class StationDenoising(Denoiser? denoiser, MohoSettings settings, Instant? nuisanceOrigin)
{
    /// <summary>A time typed to the minute still finds its earthquake.</summary>
    private const double OriginToleranceS = 60;

    private readonly EarthModel _earth = EarthModelFile.Load(settings.Events.EarthModel);

    // Of the weights alone: a new attempt at adaptation that keeps the shipped ones changes no station.
    private readonly string _recipe =
        $"{(denoiser is null ? "" : new ModelFile(Denoiser.Task, denoiser.File.Weights).Checksum())} {nuisanceOrigin} {settings.Denoise.MinStationRfs} {settings.Bins.PhasePower} {settings.Run.Seed}";

    /// <summary>The RFs that the settings select, in bins that are full enough.</summary>
    public static List<StoredRf> Used(StationStore store, MohoSettings settings, bool withSamples = true) =>
        [
            .. store
                .ReadRfs(withSamples)
                .Where(rf => settings.Denoise.Rfs == DenoiseInput.All || rf.Keep)
                .GroupBy(rf => settings.Bins.BinOf(rf.Rf.Ray))
                .Where(bin => bin.Count() >= settings.Denoise.MinBinRfs)
                .SelectMany(bin => bin),
        ];

    public static string InputFingerprint(IEnumerable<StoredRf> used, MohoSettings settings) =>
        Fingerprint.Of(
            used.Select(rf => rf.Fingerprint)
                .Append(
                    $"{settings.Bins.BackAzimuthDeg} {settings.Bins.DistanceDeg} {settings.Events.EarthModel} {settings.Denoise.Rfs}"
                )
        );

    /// <summary>Without any RF that is not finite, since that would spread to every bin.</summary>
    public static List<BinGather> Bins(IEnumerable<StoredRf> used, MohoSettings settings, EarthModel earth) =>
        BinGather.Of(
            used.Select(stored => stored.Rf)
                .Where(rf =>
                    float.IsFinite(
                        TensorPrimitives.SumOfSquares<float>(rf.Radial.Samples)
                            + TensorPrimitives.SumOfSquares<float>(rf.Transverse?.Samples)
                    )
                ),
            settings.Bins,
            earth
        );

    public static StoredRf? Find(IEnumerable<StoredRf> rfs, Instant origin) =>
        rfs.Where(rf => Math.Abs(rf.Event.Origin.SecondsSince(origin)) <= OriginToleranceS)
            .MinBy(rf => Math.Abs(rf.Event.Origin.SecondsSince(origin)));

    /// <returns>Whether anything had to be done.</returns>
    public bool Update(StationStore store)
    {
        string fingerprint = Fingerprint.Of(
            InputFingerprint(Used(store, settings, withSamples: false), settings),
            _recipe
        );
        if (store.DenoisedFingerprint == fingerprint)
            return false;

        List<StoredRf> used = Used(store, settings);
        List<BinGather> bins = Bins(used, settings, _earth);
        List<BinnedRf> linear = bins.ConvertAll(bin => bin.LinearStack()),
            results = [.. linear, .. bins.Select(bin => bin.PhaseWeightedStack(settings.Bins.PhasePower))];
        List<DenoiseCheck> checks = [];
        if (denoiser is not null && Suffice(bins))
        {
            IReadOnlyList<ReceiverFunction> nuisances = NuisanceChoice.Best(bins);
            if (
                nuisanceOrigin is { } origin
                && Find(used, origin) is { } stored
                && Bins([stored], settings, _earth) is [var chosen]
            )
            {
                nuisances = [chosen.Rfs[0], .. nuisances];
            }
            List<BinnedRf>[] sets = denoiser.Virtual(bins, nuisances);
            results.AddRange(sets[0]);
            checks.AddRange([
                .. Halves(denoiser, bins, $"{store.Station}"),
                .. SanityChecks.Smoothness(new(sets[0], linear), settings.Bins.BackAzimuthDeg),
                .. SanityChecks.Nuisance(sets),
            ]);
        }

        store.SaveDenoised(results, checks, fingerprint, keptOnly: settings.Denoise.Rfs == DenoiseInput.Kept);
        return true;
    }

    private bool Suffice(List<BinGather> bins) => bins.Sum(bin => bin.Rfs.Count) >= settings.Denoise.MinStationRfs;

    private IEnumerable<DenoiseCheck> Halves(Denoiser model, List<BinGather> bins, string station)
    {
        var (first, second) = BinGather.Split(
            bins,
            0.5,
            new SeededRandom(settings.Run.Seed).Split("halves").Split(station)
        );
        DenoisedBins Denoise(List<BinGather> half) =>
            new(model.Virtual(half), half.ConvertAll(bin => bin.LinearStack()));
        return bins.Count(bin => bin.Rfs.Count > 1) >= SanityChecks.MinBins
            ? SanityChecks.Halves(Denoise(first), Denoise(second))
            : [];
    }
}
