using System.CommandLine;
using Moho.Seismology;
using Moho.Workflow;
using Moho.Workflow.Fetching;
using Moho.Workflow.Settings;

namespace Moho.Cli.Commands;

/// <summary><c>moho fetch</c>: makes a folder of input from a data centre's web services.</summary>
internal static class FetchCommand
{
    private const int ReasonsShown = 3;
    private const double LargestMagnitude = 10;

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
            "Download stations, earthquakes and the records around P or S from FDSN web services."
        );
        foreach (
            Option option in (Option[])[folder, common.Phase, .. options.All, minMagnitude, minDistance, maxDistance]
        )
        {
            command.Add(option);
        }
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
            CheckMagnitudes(request, settings);
            RunContext run = common.Context(parsed);
            WarnIfTooShort(request, settings, run.Log);

            FetchSummary summary = new FetchJob(request, settings, run).Run(parsed.GetRequiredValue(folder));
            PrintWanted(summary, common.Output);
            if (request.DryRun)
            {
                common.Output.WriteLine($"{summary.AlreadyThere:N0} already there. No record was asked for.");
                return;
            }
            PrintOutcome(summary, common.Output);
            CheckOutcome(summary);
        });
        return common.WithSettings(command);
    }

    private static void CheckMagnitudes(FetchRequest request, MohoSettings settings)
    {
        double smallest = settings.Events.MinMagnitude;
        if (request.MaxMagnitude is not { } largest || (largest >= smallest && largest <= LargestMagnitude))
            return;
        throw new UsageException(
            $"--max-magnitude must be from the smallest magnitude, {smallest}, to {LargestMagnitude}."
        );
    }

    private static void WarnIfTooShort(FetchRequest request, MohoSettings settings, IRunLog log)
    {
        if (request.BeforeS < settings.Records.RequiredBeforeS)
        {
            log.Warn(
                $"moho run will skip records that begin only {request.BeforeS} s before {settings.Records.Phase}."
            );
        }
        if (request.AfterS < settings.Records.RequiredAfterS)
        {
            log.Warn(
                $"moho run will skip records that end {request.AfterS} s after {settings.Records.Phase}, "
                    + "unless records.min_after_s is lowered."
            );
        }
    }

    private static void PrintWanted(FetchSummary summary, TextWriter output)
    {
        string windows = Names.Count(summary.Wanted, "window");
        string stations = Names.Count(summary.Stations, "station");
        string earthquakes = Names.Count(summary.Earthquakes, "earthquake");
        output.WriteLine($"{windows} at {stations}, from a list of {earthquakes}:");
    }

    private static void PrintOutcome(FetchSummary summary, TextWriter output)
    {
        ILookup<WindowState, WindowResult> gaps = summary.Gaps.ToLookup(gap => gap.State);
        output.WriteLine(
            $"{summary.Fetched:N0} fetched, {summary.AlreadyThere:N0} already there, "
                + $"{gaps[WindowState.Incomplete].Count():N0} incomplete, "
                + $"{gaps[WindowState.NoData].Count():N0} with no data, {gaps[WindowState.Failed].Count():N0} failed."
        );

        var reasons = gaps[WindowState.Failed].CountBy(gap => gap.Reason).OrderByDescending(tally => tally.Value);
        foreach (var (reason, count) in reasons.Take(ReasonsShown))
            output.WriteLine($"{count, 8:N0}  {reason}");
        if (summary.Gaps.Count > 0)
            output.WriteLine($"What is missing is listed in {summary.GapsPath}.");
    }

    /// <exception cref="MohoException">A window failed, or there is none to use.</exception>
    private static void CheckOutcome(FetchSummary summary)
    {
        int failed = summary.Gaps.Count(gap => gap.State == WindowState.Failed);
        if (failed > 0)
        {
            throw new MohoException(
                $"{Names.Count(failed, "window")} failed. "
                    + "The same command asks for them again, and for nothing that it has."
            );
        }
        if (summary.Fetched + summary.AlreadyThere == 0)
        {
            throw new MohoException(
                "The service has no whole record of these earthquakes. "
                    + "If they are restricted, pass --user; to ask again, --refresh."
            );
        }
    }
}
