using System.CommandLine;
using Moho.Cli.Terminal;
using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Cli.Commands;

/// <summary><c>moho info</c>: each file's format, and tables of the traces, earthquakes and channels in it.</summary>
internal static class InfoCommand
{
    private static readonly string[] TraceColumns =
    [
        "channel",
        "start",
        "rate_hz",
        "samples",
        "first",
        "last",
        "min",
        "max",
        "sum",
    ];
    private static readonly string[] HeaderColumns = ["header", "value"];
    private static readonly string[] EventColumns = ["origin", "latitude", "longitude", "depth_km", "magnitude"];
    private static readonly string[] ChannelColumns =
    [
        "channel",
        "start",
        "end",
        "latitude",
        "longitude",
        "azimuth",
        "dip",
        "sensitivity",
    ];

    public static Command Create(CommonOptions common)
    {
        Argument<string[]> paths = new("FILE")
        {
            Description = "Files, folders and globs.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string[]> events = InputOptions.Events();
        Option<string[]> stations = InputOptions.Stations();
        Command command = new("info", "Show what Moho reads in files, and which of them each value would come from.")
        {
            paths,
            events,
            stations,
        };
        command.SetAction(parsed =>
        {
            RunContext run = common.Context(parsed);
            MohoSettings settings = common.Settings(parsed, survey: null);
            bool anyRead = false;
            foreach (string file in new InputFiles(parsed.GetRequiredValue(paths)).List())
                anyRead |= Show(file, common.Output, run.Log);
            if (!anyRead)
                throw new MohoException("No file could be read.");
            Inputs inputs = new(parsed.GetRequiredValue(paths), parsed.GetValue(events), parsed.GetValue(stations));
            SourceListing.Print(inputs, settings, run, common.Output);
        });
        return common.WithSettings(command);
    }

    /// <returns>Whether the file could be read, at least in part.</returns>
    private static bool Show(string file, TextWriter output, IRunLog log)
    {
        try
        {
            Outcome<FileContents> outcome = InputFiles.Read(file, InputFiles.StampOf(file));
            FileContents contents = outcome.Value ?? throw new BadFileException(outcome.Skipped!.Reason);
            string[][] traces = [.. contents.Traces.Select(stored => Describe(stored.Read()))];
            bool isEmpty = traces.Length + contents.Events.Count + contents.Channels.Count == 0;
            string remark = isEmpty ? ", with no samples, events or stations" : "";

            output.WriteLine($"{file}: {contents.Format}{remark}");
            WriteTable(output, TraceColumns, traces);
            WriteTable(output, HeaderColumns, [.. contents.Traces.SelectMany(stored => Describe(stored.Context))]);
            WriteTable(output, EventColumns, [.. contents.Events.Select(Describe)]);
            WriteTable(output, ChannelColumns, [.. contents.Channels.Select(Describe)]);
            foreach (string problem in contents.Problems.Concat(contents.Assumptions))
                log.Warn($"{file}: {problem}");
            return !isEmpty || contents.Problems.Count == 0;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            log.Warn($"{file}: {exception.Message}");
            return false;
        }
    }

    private static void WriteTable(TextWriter output, string[] header, string[][] rows)
    {
        if (rows.Length == 0)
            return;
        TextTable.Write(output, header, rows);
        output.WriteLine();
    }

    private static string[] Describe(Trace trace) =>
        [
            $"{trace.Channel}",
            trace.Start.ToPreciseString(),
            $"{trace.SampleRateHz:G9}",
            $"{trace.Samples.Length}",
            $"{trace.Samples[0]:G10}",
            $"{trace.Samples[^1]:G10}",
            $"{trace.Samples.Min():G10}",
            $"{trace.Samples.Max():G10}",
            $"{trace.Samples.Sum():G12}",
        ];

    private static IEnumerable<string[]> Describe(TraceContext header)
    {
        static string Place(Position? position) =>
            position is { } known ? $"{known.Latitude:0.####}, {known.Longitude:0.####}" : "";
        string[][] rows =
        [
            ["station at", Place(header.Station)],
            ["azimuth", Number(header.AzimuthDeg, 2)],
            ["dip", Number(header.DipDeg, 2)],
            ["epicentre", Place(header.Epicentre)],
            ["event depth", Number(header.Depth, 3)],
            ["magnitude", Number(header.Magnitude, 2)],
            ["origin", $"{header.Origin}"],
            ["P pick", $"{header.PickedP}"],
            ["RF written by", header.Rf is null ? "" : Names.Word(header.Rf.Dialect)],
            ["RF component", $"{header.Rf?.Component}"],
            ["Gaussian", Number(header.Rf?.Gaussian, 3)],
            ["slowness (s/km)", Number(header.Rf?.Slowness?.SecondsPerKm, 5)],
            ["back-azimuth", Number(header.Rf?.BackAzimuthDeg, 2)],
            ["fit (%)", Number(header.Rf?.FitPercent, 1)],
        ];
        return rows.Where(row => row[1] != "");
    }

    private static string[] Describe(Earthquake quake) =>
        [
            quake.Origin.ToPreciseString(),
            $"{quake.Epicentre.Latitude}",
            $"{quake.Epicentre.Longitude}",
            Number(quake.DepthKm, 4),
            Number(quake.Magnitude, 2),
        ];

    private static string[] Describe(ChannelEpoch epoch)
    {
        static string Time(Instant time) =>
            time == Instant.Earliest || time == Instant.Latest ? "open" : time.ToPreciseString();
        return
        [
            epoch.Channel.Code == "" ? $"{epoch.Channel.Station}" : $"{epoch.Channel}",
            Time(epoch.Start),
            Time(epoch.End),
            $"{epoch.Position.Latitude}",
            $"{epoch.Position.Longitude}",
            $"{epoch.AzimuthDeg}",
            $"{epoch.DipDeg}",
            $"{epoch.Sensitivity}",
        ];
    }
}
