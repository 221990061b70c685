using System.CommandLine;
using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Cli.Commands;

internal static class OrientCommand
{
    public static Command Create(CommonOptions common)
    {
        Option<string> output = new("--output", "-o")
        {
            Description = "Write the table to this file, for --stations. It is also printed.",
            HelpName = "FILE",
        };
        Command command = new("orient", "Estimate each sensor's azimuth from the polarisation of P.") { output };
        InputOptions inputs = new(command);
        command.SetAction(parsed =>
        {
            RunContext run = common.Context(parsed);
            Archive archive = Archive.Scan(inputs.Read(parsed), run);
            RecordLoader loader = new(archive, common.Settings(parsed, null));
            SensorAzimuths[] estimates =
            [
                .. run.Map("Measuring P", archive.Stations, station => Estimate(station, loader, run))
                    .SelectMany(sensors => sensors),
            ];
            if (estimates.Length == 0)
            {
                throw new MohoException(
                    "No sensor's azimuth could be estimated. moho compute lists the records that cannot be used, and why."
                );
            }
            if (parsed.GetValue(output) is { } path)
                AtomicFile.WriteText(path, file => Write(estimates, file));
            Write(estimates, common.Output);
        });
        return common.WithSettings(command);
    }

    private static List<SensorAzimuths> Estimate(StationId station, RecordLoader loader, RunContext run)
    {
        EventMatcher matcher = loader.Match(station);
        List<SensorAzimuths> estimates = SensorAzimuths.Estimate(matcher.Records, loader, run with { Threads = 1 });
        foreach (var cause in matcher.Skipped.GroupBy(row => row.Why.Cause))
        {
            run.Log.Warn(
                $"{station}: {Names.Count(cause.Count(), "file")} could not be used, such as {Path.GetFileName(cause.First().Source)}. {cause.First().Why.Reason}"
            );
        }
        if (estimates.Count == 0)
            run.Log.Warn($"{station}: no record has a vertical and two unrotated horizontals with a clear P.");
        foreach (SensorAzimuths estimate in estimates)
        {
            Orientation evidence = estimate.Evidence;
            string finding =
                $"{estimate.First.Channel}: {estimate.First.AzimuthDeg} +/- {evidence.ErrorDeg:0} deg, from {Names.Count(evidence.EventCount, "earthquake")} {Names.Span(evidence.First, evidence.Last)}";
            if (!estimate.IsReliable)
                run.Log.Warn($"{finding}. That is too uncertain for the table.");
            else if (estimate.StatedAzimuthDeg is { } stated && evidence.Contradicts(stated))
                run.Log.Warn($"{finding}, but the input states {stated}.");
        }

        return estimates.FindAll(estimate => estimate.IsReliable);
    }

    private static void Write(IEnumerable<SensorAzimuths> estimates, TextWriter output)
    {
        static string Time(Instant time) => time == Instant.Earliest || time == Instant.Latest ? "" : $"{time}";
        using CsvWriter csv = new(
            output,
            "network",
            "station",
            "location",
            "channel",
            "azimuth",
            "azimuth_error",
            "start_time",
            "end_time",
            "latitude",
            "longitude",
            "events",
            "first_event",
            "last_event",
            "stated_azimuth"
        );
        foreach (var (first, second, evidence, stated) in estimates)
        {
            foreach (ChannelEpoch epoch in new[] { first, second })
            {
                var ((network, station), location, code) = epoch.Channel;
                csv.Row(
                    network,
                    station,
                    location,
                    code,
                    Number(epoch.AzimuthDeg, 1),
                    Number(evidence.ErrorDeg, 1),
                    Time(epoch.Start),
                    Time(epoch.End),
                    Number(epoch.Position.Latitude, 5),
                    Number(epoch.Position.Longitude, 5),
                    $"{evidence.EventCount}",
                    $"{evidence.First}",
                    $"{evidence.Last}",
                    epoch == first ? Number(stated, 1) : ""
                );
            }
        }
    }
}
