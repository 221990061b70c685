using System.CommandLine;
using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Cli.Commands;

/// <summary><c>moho orient</c>: a table of sensors' azimuths that <c>--stations</c> takes.</summary>
internal static class OrientCommand
{
    private static readonly string[] Columns =
    [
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
        "stated_azimuth",
    ];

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
            RecordLoader loader = new(archive, common.Settings(parsed, null).OfPOnly("The estimate of azimuths"));
            SensorAzimuths[] estimates = EstimateAll(archive.Stations, loader, run);
            if (parsed.GetValue(output) is { } path)
                AtomicFile.WriteText(path, file => Write(estimates, file));
            Write(estimates, common.Output);
        });
        return common.WithSettings(command);
    }

    private static SensorAzimuths[] EstimateAll(IReadOnlyList<StationId> stations, RecordLoader loader, RunContext run)
    {
        List<SensorAzimuths>[] byStation = run.Map("Measuring P", stations, station => Estimate(station, loader, run));
        SensorAzimuths[] estimates = [.. byStation.SelectMany(sensors => sensors)];
        if (estimates.Length == 0)
        {
            throw new MohoException(
                "No sensor's azimuth could be estimated. moho compute lists the records that cannot be used, and why."
            );
        }

        return estimates;
    }

    /// <summary>The reliable estimates. The others become warnings.</summary>
    private static List<SensorAzimuths> Estimate(StationId station, RecordLoader loader, RunContext run)
    {
        EventMatcher matcher = loader.Match(station);
        List<SensorAzimuths> estimates = SensorAzimuths.Estimate(matcher.Records, loader, run with { Threads = 1 });
        foreach (var ofOneCause in matcher.Skipped.GroupBy(row => row.Why.Cause))
        {
            string files = Names.Count(ofOneCause.Count(), "file");
            var example = ofOneCause.First();
            string name = Path.GetFileName(example.Source);
            run.Log.Warn($"{station}: {files} could not be used, such as {name}. {example.Why.Reason}");
        }

        if (estimates.Count == 0)
            run.Log.Warn($"{station}: no record has a vertical and two unrotated horizontals with a clear P.");
        foreach (SensorAzimuths estimate in estimates)
            WarnIfDoubtful(estimate, run.Log);
        return estimates.FindAll(estimate => estimate.IsReliable);
    }

    private static void WarnIfDoubtful(SensorAzimuths estimate, IRunLog log)
    {
        Orientation evidence = estimate.Evidence;
        string finding =
            $"{estimate.First.Channel}: {estimate.First.AzimuthDeg} +/- {evidence.ErrorDeg:0} deg, "
            + $"from {Names.Count(evidence.EventCount, "earthquake")} {Names.Span(evidence.First, evidence.Last)}";
        if (!estimate.IsReliable)
            log.Warn($"{finding}. That is too uncertain for the table.");
        else if (estimate.StatedAzimuthDeg is { } stated && evidence.Contradicts(stated))
            log.Warn($"{finding}, but the input states {stated}.");
    }

    private static void Write(IEnumerable<SensorAzimuths> estimates, TextWriter output)
    {
        using CsvWriter csv = new(output, Columns);
        foreach (SensorAzimuths estimate in estimates)
        {
            csv.Row(Cells(estimate.First, estimate.Evidence, estimate.StatedAzimuthDeg));
            csv.Row(Cells(estimate.Second, estimate.Evidence, statedDeg: null));
        }
    }

    private static string[] Cells(ChannelEpoch epoch, Orientation evidence, double? statedDeg) =>
        [
            epoch.Channel.Station.Network,
            epoch.Channel.Station.Code,
            epoch.Channel.Location,
            epoch.Channel.Code,
            Number(epoch.AzimuthDeg, 1),
            Number(evidence.ErrorDeg, 1),
            BlankIfOpen(epoch.Start),
            BlankIfOpen(epoch.End),
            Number(epoch.Position.Latitude, 5),
            Number(epoch.Position.Longitude, 5),
            $"{evidence.EventCount}",
            $"{evidence.First}",
            $"{evidence.Last}",
            Number(statedDeg, 1),
        ];

    private static string BlankIfOpen(Instant time) =>
        time == Instant.Earliest || time == Instant.Latest ? "" : $"{time}";
}
