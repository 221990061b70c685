using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>A row for each file or record that was not used, with the reason.</summary>
internal sealed class SkippedTable() : TableStep("skipped.csv", "source", "station", "event_time", "reason", "cause")
{
    public override bool IsAlwaysWritten => true;

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ComputeStage.StrayFiles, ComputeStage.Skipped];

    protected override void WriteSurveyRows(CsvWriter csv, StationReader results) =>
        Write(csv, ComputeStage.StrayFiles.ReadFrom(results));

    protected override void WriteRows(CsvWriter csv, StationResults station) => Write(csv, station.ReadSkipped());

    private static void Write(CsvWriter csv, IEnumerable<SkippedInput> rows)
    {
        foreach (var (source, station, origin, why) in rows)
            csv.Row(source, station?.ToString(), origin?.ToString(), why.Reason, Names.Word(why.Cause));
    }
}
