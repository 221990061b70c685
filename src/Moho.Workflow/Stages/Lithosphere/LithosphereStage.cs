using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Image;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Lithosphere;

/// <summary>From S RFs, the Moho and the strongest drop in speed beneath it: at each station, and for all together.</summary>
internal sealed class LithosphereStage : Stage
{
    public static StationStackStep StationStacks { get; } = new();

    public static SurveyStackStep SurveyStack { get; } = new();

    public static TableStep Table { get; } = new LithosphereTable();

    public override string Name => "lithosphere";

    public override IncidentPhase? OnlyFor => IncidentPhase.S;

    public override IReadOnlyList<Step> Steps => [StationStacks, SurveyStack];

    public override IReadOnlyList<TableStep> Tables { get; } = [Table, new StackTable()];

    public override StageCommand Command =>
        new(
            "Stack S receiver functions in depth, and pick the Moho and the strongest drop in speed beneath it.",
            "moho lithosphere survey --velocities ak135"
        )
        {
            Options = [ImageStage.VelocitiesOption],
        };

    public override void Check(Survey survey, MohoSettings settings, JobRequest request)
    {
        settings.Section<CcpSettings>().Validate();
        _ = new ImageVelocities(settings.Section<ImageSettings>());
    }

    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        static string Text(StackPick? pick) => pick is null ? "" : $"{pick.DepthKm:0.0} +/- {pick.ErrorKm:0.0}";
        static string[] Row(StationResults station)
        {
            SStack stack = station.Read(StationStacks) ?? SStack.Empty;
            return
            [
                $"{station.Station}",
                Text(stack.Pick(image => image.Moho)),
                Text(stack.Pick(image => image.Drop)),
                $"{stack.RfCount}",
            ];
        }

        static string Where(StackPick? pick) =>
            pick is null ? "none stands out" : $"{pick.LeadS:0.0} s before S, at {Text(pick)} km";

        output.Line();
        output.Table(["station", "Moho (km)", "drop in speed (km)", "RFs"], job.Results.Stream(job.Context, Row));
        output.Line();
        SStack all = job.Results.Read<SStack>(SurveyStack) ?? SStack.Empty;
        output.Line(
            $"The stack of all {Names.Count(all.RfCount, "kept RF")}. Moho: {Where(all.Pick(image => image.Moho))}. "
                + $"Drop in speed: {Where(all.Pick(image => image.Drop))}."
        );
        output.Line($"Results: {Table.PathIn(job.Survey)}");
    }
}
