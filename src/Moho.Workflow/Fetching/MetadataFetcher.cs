using Moho.Formats;
using Moho.Formats.Fdsn;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;

namespace Moho.Workflow.Fetching;

/// <summary>Fetches and saves stations and earthquakes, halving a query for as long as the service finds it too large.</summary>
internal sealed class MetadataFetcher(FetchRequest request, FetchFolder folder, RunContext run)
{
    /// <summary>The channels that may be asked for. They are fetched on every run, since stations are added and epochs corrected.</summary>
    public async Task<List<ChannelEpoch>> ChannelsAsync(FdsnClient client)
    {
        List<ChannelEpoch> epochs = [];
        HashSet<(ChannelId, Instant)> closed = [];
        async Task FetchAsync(StationQuery query)
        {
            try
            {
                if (await client.StationsAsync(query, run.Cancellation) is not { } reply)
                    return;
                reply.MergeInto(folder.StationsPath);
                epochs.AddRange(reply.Contents.Channels.Where(epoch => epoch.Channel.Code != ""));
                closed.UnionWith(request.Credential is null ? reply.Closed() : []);
                Warn(folder.StationsPath, reply.Contents);
            }
            catch (FdsnException error)
                when (error.Failure == FdsnFailure.TooLarge && query.Halves() is [var first, var second])
            {
                await FetchAsync(first);
                await FetchAsync(second);
            }
        }

        foreach (StationQuery side in request.Stations.EachSideOfDateLine())
            await FetchAsync(side);
        if (epochs.Count == 0)
        {
            throw new MohoException(
                $"{client.Centre.Name} has no channels that match. Check the codes, region and dates; the channels asked for were {string.Join(',', request.Stations.Channels)}."
            );
        }

        void Drop(Predicate<ChannelEpoch> which, string why)
        {
            if (epochs.FindAll(which) is [var example, ..] dropped)
            {
                run.Log.Warn(
                    $"Left out {Names.Count(dropped.DistinctBy(epoch => epoch.Channel).Count(), "channel")}, such as {Printable($"{example.Channel}")}: {why}"
                );
            }
            epochs.RemoveAll(which);
        }

        Drop(epoch => !HasPlainCodes(epoch.Channel), "a code is not made of letters and digits.");
        Drop(
            epoch => closed.Contains((epoch.Channel, epoch.Start)),
            "the records are restricted. Pass --user to ask for them."
        );
        return epochs;
    }

    /// <summary>In order of time, a year to a file. A year that has been fetched before is read from its file.</summary>
    public async Task<List<Earthquake>> EarthquakesAsync(FdsnClient client, EventQuery wanted)
    {
        List<Earthquake> earthquakes = [.. request.EventFiles.SelectMany(CopyOwn)];
        for (
            int year = wanted.Start.ToDateTime().Year;
            request.EventFiles.Count == 0 && NewYear(year) < wanted.End;
            year++
        )
        {
            EventQuery query = wanted with
            {
                Start = new[] { wanted.Start, NewYear(year) }.Max(),
                End = new[] { wanted.End, NewYear(year + 1) }.Min(),
            };
            string path = folder.EventsPath(year),
                question = $"{query.Address(client.Centre)}";
            string Answer() => File.Exists(path) ? "saved" : "none";
            if (request.Refresh || folder.Recall(question) != Answer())
            {
                await FetchAsync(client, query, path);
                if (FetchRequest.HasSettled(query.End))
                    folder.Remember(question, Answer());
            }

            if (File.Exists(path))
                earthquakes.AddRange(Read(path).Events);
        }

        // A magnitude of zero is how many programs write "unknown".
        return
        [
            .. new Catalogue(earthquakes)
                .Between(wanted.Start, wanted.End)
                .Where(quake =>
                    quake.Magnitude is null or 0
                    || (quake.Magnitude >= wanted.MinMagnitude && !(quake.Magnitude > wanted.MaxMagnitude))
                ),
        ];
    }

    private static Instant NewYear(int year) => Instant.From(new DateTime(year, 1, 1));

    /// <summary>Codes go into paths and into the lines of requests.</summary>
    private static bool HasPlainCodes(ChannelId channel) =>
        channel is { Station: { Network: not "", Code: not "" }, Code.Length: >= 2 }
        && new[] { channel.Station.Network, channel.Station.Code, channel.Location, channel.Code }.All(code =>
            code.Length <= 8 && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
        );

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>The USGS answers 400, not 413, to a query for too many earthquakes.</summary>
    private async Task FetchAsync(FdsnClient client, EventQuery query, string path)
    {
        try
        {
            (await client.EventsAsync(query, run.Cancellation))?.MergeInto(path);
        }
        catch (FdsnException error)
            when (error.Failure is FdsnFailure.TooLarge or FdsnFailure.Rejected
                && query.Halves() is [var first, var second]
            )
        {
            await FetchAsync(client, first, path);
            await FetchAsync(client, second, path);
        }
        catch (FdsnException error) when (error.Failure == FdsnFailure.NoService)
        {
            throw new MohoException(
                $"{error.Message} Earthquakes can come from elsewhere: pass --event-service or --events.",
                error
            );
        }
    }

    /// <summary>The folder must hold its earthquakes for <c>moho run</c> to need nothing else.</summary>
    private IReadOnlyList<Earthquake> CopyOwn(string path)
    {
        FileContents contents = File.Exists(path) ? Read(path) : throw new UsageException($"{path} does not exist.");
        if (contents.Events.Count == 0)
            throw new UsageException($"{path} has no earthquakes.");
        byte[] bytes = File.ReadAllBytes(path);
        string copy = folder.OwnEventsPath(bytes, Path.GetExtension(path));
        if (!File.Exists(copy))
            AtomicFile.Write(copy, stream => stream.Write(bytes));
        return contents.Events;
    }

    private FileContents Read(string path)
    {
        Outcome<FileContents> contents = InputFiles.Read(path, InputFiles.StampOf(path));
        if (contents.IsSkipped)
            throw new MohoException($"{path}: {contents.Skipped.Reason}");
        Warn(path, contents.Value);
        return contents.Value;
    }

    private void Warn(string path, FileContents contents)
    {
        if (contents.Problems is [var first, ..])
        {
            run.Log.Warn(
                $"{path}: {Names.Count(contents.Problems.Count, "item")} cannot be used. The first: {Printable(first)}"
            );
        }
    }
}
