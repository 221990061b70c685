using System.CommandLine;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

internal static class ComputeCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> folder = InputOptions.SurveyFolder(),
            dialect = InputOptions.Dialect();
        Option<string[]> labels = InputOptions.Labels();
        Command command = new("compute", "Compute receiver functions from records, or import those of other programs.")
        {
            folder,
            dialect,
            labels,
        };
        InputOptions inputs = new(command);
        command.SetAction(parsed =>
        {
            Survey survey = new(parsed.GetRequiredValue(folder));
            MainJob job = new(survey, common.Settings(parsed, survey, ("input.dialect", parsed.GetValue(dialect))))
            {
                Stages = [Stage.Compute],
                Labels = parsed.GetValue(labels) ?? [],
            };
            job.Run(inputs.Read(parsed), common.Context(parsed), common.Output);
        });
        return common.WithSettings(command);
    }

    /// <exception cref="MohoException">No record was usable.</exception>
    public static void Execute(
        InputIndex index,
        Survey survey,
        MohoSettings settings,
        RunContext run,
        TextWriter output
    )
    {
        ComputeSummary summary = ComputeStage.Run(new(index), survey, settings, run);
        output.WriteLine(
            $"{Names.Count(summary.RfCount, "RF")} at {Names.Count(summary.StationCount, "station")} from {Names.Count(index.FileCount, "file")}"
                + (summary.UnchangedCount > 0 ? $" ({summary.UnchangedCount:N0} already up to date)." : ".")
        );
        if (summary.Skipped.Count > 0)
        {
            output.WriteLine(
                $"Skipped {summary.Skipped.Sum(tally => tally.Count):N0}, each listed in {survey.SkippedTablePath}:"
            );
        }
        foreach (var (example, count) in summary.Skipped)
        {
            output.WriteLine(
                $"{count, 8:N0}  {Names.Word(example.Why.Cause), -20} {(count > 1 ? "e.g. " : "")}{Path.GetFileName(example.Source)}: {example.Why.Reason}"
            );
        }
        if (summary.RfCount == 0)
        {
            throw new MohoException(
                summary.Skipped.Count == 0 ? "The input holds no waveforms." : "No record was usable."
            );
        }
    }
}
