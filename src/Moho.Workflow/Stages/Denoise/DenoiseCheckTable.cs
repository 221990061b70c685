using Moho.Formats.Text;
using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>A row for each check of each station's virtual RFs.</summary>
internal sealed class DenoiseCheckTable()
    : TableStep("denoise-checks.csv", "station", "check", "component", "virtual", "linear_stack", "passed", "neighbour")
{
    public override IEnumerable<Step> Follows(MohoSettings settings) => [DenoiseStage.Bins, DenoiseStage.Neighbours];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        string neighbour = $"{station.ReadNeighbourChecks()?.Neighbour}";
        foreach (DenoiseCheck check in station.ReadDenoiseChecks())
        {
            csv.Row(
                $"{station.Station}",
                Names.Word(check.Kind),
                Names.Word(check.Component),
                CsvWriter.Number(check.Virtual, 4),
                CsvWriter.Number(check.LinearStack, 4),
                check.Passed ? "true" : "false",
                check.Kind == CheckKind.Neighbour ? neighbour : ""
            );
        }
    }
}
