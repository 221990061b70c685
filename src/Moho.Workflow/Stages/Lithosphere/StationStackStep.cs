using Moho.Seismology;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Image;
using Moho.Workflow.Stages.Labels;
using Moho.Workflow.Stages.Quality;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Lithosphere;

/// <summary>Stacks each station's kept S RFs in depth, and picks the Moho and the drop beneath it.</summary>
internal sealed class StationStackStep() : StationStep<SStack>("lithosphere")
{
    public override IEnumerable<string> Reads(MohoSettings settings) => SStack.Reads;

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        [ComputeStage.Rfs, LabelStage.Labels, QualityStage.Verdicts];

    /// <param name="kept">In order of origin time. There is at least one.</param>
    public static SStack Stack(
        IReadOnlyList<StoredRf> kept,
        Subsurface ground,
        MohoSettings settings,
        SeededRandom random
    )
    {
        CcpSettings ccp = settings.Section<CcpSettings>();
        GridAxis depths = ccp.Depths(ground.HeightKm);
        CcpStack stack = new(new SiteBin(ground.Position), depths, ccp);
        DepthConversion conversion = new(ground, depths);
        DepthTrace trace = new(depths.Count, ccp);
        EarthquakeGroups earthquakes = new(kept.Select(stored => stored.Event.Origin));
        foreach (StoredRf stored in kept)
        {
            trace.Migrate(stored.Rf, Conversion.Sp, conversion);
            stack.Add(ground.Position, trace, earthquakes.Of(stored.Event.Origin));
        }

        CcpImage image = new CcpBootstrap(stack, ccp, CcpStep.MohoRange(ccp, []), Conversion.Sp).Run(random);
        return SStack.Of(image, ground, kept.Count, settings);
    }

    protected override void Make(StationWork<SStack> work)
    {
        ImageVelocities velocities = new(work.Settings.Section<ImageSettings>());
        SStack StackOf(StationResults station)
        {
            List<StoredRf> kept = station.ReadRfs().FindAll(stored => stored.Keep);
            if (kept.Count == 0)
                return SStack.Empty;

            // The stack of all stations warns of those that lack speeds.
            ImageStation placed = new(station.Station, station.Site ?? new(Position: default), Best: null);
            Subsurface ground = velocities.Under([placed], warn: _ => { })[0];
            return Stack(
                kept,
                ground,
                work.Settings,
                new SeededRandom(work.Settings.Run.Seed).Split($"{station.Station}")
            );
        }

        work.EachStation("Stacking in depth", StackOf);
    }
}
