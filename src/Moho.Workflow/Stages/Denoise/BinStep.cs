using Moho.Formats.EarthModels;
using Moho.Learning.Denoising;
using Moho.Learning.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>One station's stacks and virtual RFs, and the checks that need no other station.</summary>
/// <param name="Bins">Those of each kind are in order of back-azimuth, then distance.</param>
internal sealed record StationBins(IReadOnlyList<BinnedRf> Bins, IReadOnlyList<DenoiseCheck> Checks)
{
    public List<BinnedRf> Of(BinKind kind) => [.. Bins.Where(bin => bin.Kind == kind)];
}

/// <summary>Stacks and denoises each station's bins.</summary>
internal sealed class BinStep() : StationStep<StationBins>("denoise")
{
    public override bool UsesNetworks => true;

    public override string StatusColumn => "denoised";

    public override IEnumerable<string> Reads(MohoSettings settings) =>
        [
            .. BinnedInput.Reads,
            "denoise.model",
            "denoise.nuisance_event",
            "denoise.min_station_rfs",
            "bins.phase_power",
            "run",
        ];

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        DenoiseStage.Training.IsNeeded(settings)
            ? [.. BinnedInput.Follows(settings), DenoiseStage.Training]
            : BinnedInput.Follows(settings);

    protected override void Make(StationWork<StationBins> work)
    {
        using Denoiser? denoiser = ModelFor(work) is { } model ? Denoiser.Of(model, work.Device) : null;
        StationDenoising denoising = new(denoiser, work.Settings);
        work.EachStation("Denoising", denoising.Make);
    }

    /// <summary>Null where none could be trained, and for S, which the autoencoders do not know.</summary>
    private static ModelFile? ModelFor(StepWork work)
    {
        if (work.Settings.Records.Phase == IncidentPhase.S)
            return null;
        string name = work.Settings.Denoise.Model;
        if (!DenoiseStage.Training.IsNeeded(work.Settings))
            return ModelCatalogue.Denoise.Read(name, work.Survey);
        bool isTrained = work.Results.Read<TrainedModel>(DenoiseStage.Training)?.Checksum is not null;
        return isTrained ? ModelFile.Read(ModelCatalogue.Denoise.PathIn(work.Survey, name), Denoiser.Task) : null;
    }

    private sealed class StationDenoising(Denoiser? denoiser, MohoSettings settings)
    {
        private readonly EarthModel _earth = EarthModelFile.Load(settings.Events.EarthModel);
        private readonly NuisanceEvent? _nuisance = NuisanceEvent.Of(settings.Denoise);

        public StationBins Make(StationResults station)
        {
            List<StoredRf> rfs = BinnedInput.Of(station, settings);
            List<BinGather> bins = BinnedInput.Gather(rfs, settings.Bins, _earth);
            List<BinnedRf> linear = bins.ConvertAll(bin => bin.LinearStack());
            List<BinnedRf> phaseWeighted = bins.ConvertAll(bin => bin.PhaseWeightedStack(settings.Bins.PhasePower));
            if (denoiser is null || bins.Sum(bin => bin.Rfs.Count) < settings.Denoise.MinStationRfs)
                return new([.. linear, .. phaseWeighted], []);

            List<BinnedRf>[] byNuisance = denoiser.Virtual(bins, Nuisances(rfs, bins));
            List<BinnedRf> virtualRfs = byNuisance[0];
            List<DenoiseCheck> checks =
            [
                .. CheckHalves(denoiser, bins, station.Station),
                .. SanityChecks.Smoothness(new(virtualRfs, linear), settings.Bins.BackAzimuthDeg),
                .. SanityChecks.Nuisance(byNuisance),
            ];
            return new([.. linear, .. phaseWeighted, .. virtualRfs], checks);
        }

        /// <summary>
        /// The first makes the virtual RFs, and the others serve to check that the choice does not matter.
        /// </summary>
        private IReadOnlyList<ReceiverFunction> Nuisances(List<StoredRf> rfs, List<BinGather> bins)
        {
            IReadOnlyList<ReceiverFunction> best = NuisanceChoice.Best(bins);
            if (_nuisance?.FindIn(rfs) is not { } chosen)
                return best;
            return [.. BinnedInput.Gather([chosen], settings.Bins, _earth).Select(bin => bin.Rfs[0]), .. best];
        }

        private IEnumerable<DenoiseCheck> CheckHalves(Denoiser model, List<BinGather> bins, StationId station)
        {
            if (bins.Count(bin => bin.Rfs.Count > 1) < SanityChecks.MinBins)
                return [];
            SeededRandom random = new SeededRandom(settings.Run.Seed).Split("halves").Split($"{station}");
            var (first, second) = BinGather.Split(bins, 0.5, random);
            DenoisedBins Denoise(List<BinGather> half) =>
                new(model.Virtual(half), half.ConvertAll(bin => bin.LinearStack()));
            return SanityChecks.Halves(Denoise(first), Denoise(second));
        }
    }
}
