using Moho.Cli.Terminal;
using Moho.Seismology.Records;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;

namespace Moho.Cli.Commands;

/// <summary>The end of <c>moho info</c>: where each fact would come from if the files were run together.</summary>
internal static class SourceListing
{
    /// <summary>Prints nothing where the files give no RF, as one file alone seldom does.</summary>
    public static void Print(Inputs inputs, MohoSettings settings, RunContext run, TextWriter output)
    {
        Archive archive = Archive.Scan(inputs, run);
        RfMaker maker = new(archive, settings, Procedure.Unknown);
        List<string[]> rows = [];
        foreach (StationId station in archive.Stations)
        {
            StationRfs found = new(station, maker, stored: [], run);
            foreach (SourceTally tally in SourceTally.Of(found.Sources))
                rows.Add([$"{station}", tally.Subject, tally.Source, $"{tally.RfCount}"]);
            foreach (string warning in found.Warnings)
                run.Log.Warn($"{station}: {warning}");
        }

        if (rows.Count == 0)
            return;
        output.WriteLine("Taken together, the files give RFs. Each value comes from:");
        TextTable.Write(output, ["station", "value", "source", "RFs"], rows);
    }
}
