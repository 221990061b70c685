using Moho.Formats.Text;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Lithosphere;

/// <summary>A row for each station, with empty cells where its data show no such interface.</summary>
internal sealed class LithosphereTable()
    : TableStep(
        "lithosphere.csv",
        "station",
        "rf_count",
        "moho_depth_km",
        "moho_depth_error_km",
        "moho_time_s",
        "moho_amplitude",
        "drop_depth_km",
        "drop_depth_error_km",
        "drop_time_s",
        "drop_amplitude"
    )
{
    public override IEnumerable<Step> Follows(MohoSettings settings) => [LithosphereStage.StationStacks];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        static string[] Cells(StackPick? pick) =>
            [Number(pick?.DepthKm, 2), Number(pick?.ErrorKm, 2), Number(pick?.LeadS, 2), Number(pick?.Amplitude, 4)];

        if (station.Read(LithosphereStage.StationStacks) is { } stack)
        {
            csv.Row([
                $"{station.Station}",
                $"{stack.RfCount}",
                .. Cells(stack.Pick(image => image.Moho)),
                .. Cells(stack.Pick(image => image.Drop)),
            ]);
        }
    }
}

/// <summary>The stack of all stations, under the name <c>all</c>, and then each station's.</summary>
internal sealed class StackTable()
    : TableStep("stacks.csv", "station", "time_s", "depth_km", "amplitude", "amplitude_error", "rf_count")
{
    public override IEnumerable<Step> Follows(MohoSettings settings) =>
        [LithosphereStage.StationStacks, LithosphereStage.SurveyStack];

    protected override void WriteSurveyRows(CsvWriter csv, StationReader results) =>
        Write(csv, "all", results.Read<SStack>(LithosphereStage.SurveyStack));

    protected override void WriteRows(CsvWriter csv, StationResults station) =>
        Write(csv, $"{station.Station}", station.Read(LithosphereStage.StationStacks));

    private static void Write(CsvWriter csv, string name, SStack? stack)
    {
        static string Known(float value, int decimals) => Number(float.IsFinite(value) ? value : null, decimals);

        if (stack?.Image is not { } image)
            return;
        foreach (int depth in Enumerable.Range(0, image.Depths.Count).Where(depth => image.Counts[depth] > 0))
        {
            csv.Row(
                name,
                Known(stack.LeadsS[depth], 3),
                Number(image.Depths[depth], 3),
                Known(image.Amplitudes[depth], 5),
                Known(image.Errors[depth], 5),
                Known(image.Counts[depth], 0)
            );
        }
    }
}
