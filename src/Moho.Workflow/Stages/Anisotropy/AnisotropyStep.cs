using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;

namespace Moho.Workflow.Stages.Anisotropy;

/// <summary>Fits each station's kept RFs, starting from its best crust. Virtual RFs are never used.</summary>
internal sealed class AnisotropyStep() : StationStep<StationAnisotropy>("anisotropy")
{
    public override IEnumerable<string> Reads(MohoSettings settings) => ["anisotropy", "run"];

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts, HkStage.OwnEstimates, HkStage.JointEstimates];

    protected override void Make(StationWork<StationAnisotropy> work) =>
        work.EachStation("Fitting anisotropy and dip", station => Fit(station, work.Settings));

    private static StationAnisotropy Fit(StationResults station, MohoSettings settings)
    {
        // Most stations fail on their directions alone, which needs no samples.
        var kept = station.ReadRfs(withSamples: false).Where(rf => rf.Keep);
        Coverage coverage = Coverage.Of(kept.Select(stored => stored.Rf.Ray.BackAzimuthDeg));
        if (coverage.Shortfall != AnisotropyWarning.None)
            return StationAnisotropy.Unresolved(coverage.Shortfall, coverage);

        return StationAnisotropy.Of(
            [.. station.ReadRfs().Where(rf => rf.Keep).Select(stored => stored.Rf)],
            station.ReadLevelEstimates().FirstOrDefault(),
            settings.Section<AnisotropySettings>(),
            new SeededRandom(settings.Run.Seed).Split(station.Station.ToString())
        );
    }
}
