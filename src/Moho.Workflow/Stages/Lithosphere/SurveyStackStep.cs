using Moho.Seismology.Imaging;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Image;

namespace Moho.Workflow.Stages.Lithosphere;

/// <summary>Stacks the kept S RFs of all stations together. A short deployment shows its mantle only so.</summary>
internal sealed class SurveyStackStep() : ArrayStep("survey-stack")
{
    public override IEnumerable<string> Reads(MohoSettings settings) => SStack.Reads;

    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        LithosphereStage.StationStacks.Follows(settings);

    protected override ArrayResult Make(StepWork work)
    {
        var (stations, earthquakes) = CcpStep.ReadStations(work);
        if (stations.Count == 0)
            return new(SStack.Empty);

        CcpSettings ccp = work.Settings.Section<CcpSettings>();
        List<Subsurface> grounds = new ImageVelocities(work.Settings.Section<ImageSettings>()).Under(
            stations,
            work.Run.Log.Warn
        );
        ImagePlan plan = new(
            ccp.Depths(stations.Max(station => station.HeightKm)),
            [new SiteBin(stations[0].Position)]
        );
        var groundsById = stations.Zip(grounds).ToDictionary(pair => pair.First.Id, pair => pair.Second);
        SurveyImage all = new ArrayStacker(work, plan, groundsById, CcpStep.MohoRange(ccp, [])).StackKept(earthquakes);

        Subsurface usual = grounds.OrderBy(ground => ground.HeightKm).ElementAt(grounds.Count / 2);
        return new(SStack.Of(all.Images[0], usual, all.RfCount, work.Settings));
    }
}
