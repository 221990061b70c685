using System.CommandLine;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Fetching;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

internal static class FetchCommand
{
    private const int ReasonsShown = 3;

    public static Command Create(CommonOptions common)
    {
        Option<string> folder = new("--output", "-o")
        {
            Description = "The folder for the data, which moho run takes. It is made, or added to.",
            HelpName = "DATA",
            Required = true,
        };
        Option<double?> minMagnitude = new("--min-magnitude")
        {
            Description = "The smallest magnitude (events.min_magnitude).",
            HelpName = "M",
        };
        Option<double?> minDistance = new("--min-distance")
        {
            Description = "The nearest earthquake (events.min_distance_deg).",
            HelpName = "DEG",
        };
        Option<double?> maxDistance = new("--max-distance")
        {
            Description = "The farthest (events.max_distance_deg).",
            HelpName = "DEG",
        };
        FetchOptions options = new();
        Command command = new(
            "fetch",
            "Download stations, earthquakes and the records around P from FDSN web services."
        );
        foreach (Option option in (Option[])[folder, .. options.All, minMagnitude, minDistance, maxDistance])
            command.Add(option);
        command.SetAction(parsed =>
        {
            MohoSettings settings = common.Settings(
                parsed,
                null,
                ("events.min_magnitude", parsed.GetValue(minMagnitude)),
                ("events.min_distance_deg", parsed.GetValue(minDistance)),
                ("events.max_distance_deg", parsed.GetValue(maxDistance))
            );
            FetchRequest request = options.Read(parsed);
            if (request.MaxMagnitude is { } largest && !(largest >= settings.Events.MinMagnitude && largest <= 10))
            {
                throw new UsageException(
                    $"--max-magnitude must be from the smallest magnitude, {settings.Events.MinMagnitude}, to 10."
                );
            }
            RunContext run = common.Context(parsed);
            if (request.AfterS < settings.Records.RequiredAfterS)
            {
                run.Log.Warn(
                    $"moho run will skip records that end {request.AfterS} s after P, unless records.min_after_s is lowered."
                );
            }
            FetchSummary summary = new FetchJob(request, settings, run).Run(parsed.GetRequiredValue(folder));
            common.Output.WriteLine(
                $"{Names.Count(summary.Wanted, "window")} at {Names.Count(summary.Stations, "station")}, from a list of {Names.Count(summary.Earthquakes, "earthquake")}:"
            );
            if (request.DryRun)
                common.Output.WriteLine($"{summary.AlreadyThere:N0} already there. No record was asked for.");
            else
                Report(summary, common.Output);
        });
        return common.WithSettings(command);
    }

    /// <exception cref="MohoException">A window failed, or there is none to use.</exception>
    private static void Report(FetchSummary summary, TextWriter output)
    {
        ILookup<WindowState, WindowResult> gaps = summary.Gaps.ToLookup(gap => gap.State);
        int failed = gaps[WindowState.Failed].Count();
        output.WriteLine(
            $"{summary.Fetched:N0} fetched, {summary.AlreadyThere:N0} already there, {gaps[WindowState.Incomplete].Count():N0} incomplete, {gaps[WindowState.NoData].Count():N0} with no data, {failed:N0} failed."
        );
        foreach (
            var (reason, count) in gaps[WindowState.Failed]
                .CountBy(gap => gap.Reason)
                .OrderByDescending(reason => reason.Value)
                .Take(ReasonsShown)
        )
        {
            output.WriteLine($"{count, 8:N0}  {reason}");
        }
        if (summary.Gaps.Count > 0)
            output.WriteLine($"What is missing is listed in {summary.GapsPath}.");
        if (failed > 0)
        {
            throw new MohoException(
                $"{Names.Count(failed, "window")} failed. The same command asks for them again, and for nothing that it has."
            );
        }
        if (summary.Fetched + summary.AlreadyThere == 0)
        {
            throw new MohoException(
                "The service has no whole record of these earthquakes. If they are restricted, pass --user; to ask again, --refresh."
            );
        }
    }
}
