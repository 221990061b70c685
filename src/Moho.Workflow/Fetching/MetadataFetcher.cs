using Moho.Formats;
using Moho.Formats.Fdsn;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;

namespace Moho.Workflow.Fetching;

/// <summary>
/// Fetches and saves stations and earthquakes, halving a query for as long as the service finds it too large.
/// </summary>
internal sealed class MetadataFetcher(FetchRequest request, FetchFolder folder, RunContext run)
{
    private const int MaxCodeLength = 8;

    /// <summary>
    /// The channels that may be asked for. They are fetched on every run, since stations are added and epochs
    /// corrected.
    /// </summary>
    public async Task<List<ChannelEpoch>> ChannelsAsync(FdsnClient client)
    {
        Inventory inventory = new();
        foreach (StationQuery side in request.Stations.EachSideOfDateLine())
            await FetchStationsAsync(client, side, inventory);
        List<ChannelEpoch> epochs = inventory.Epochs;
        if (epochs.Count == 0)
        {
            throw new MohoException(
                $"{client.Centre.Name} has no channels that match. Check the codes, region and dates; "
                    + $"the channels asked for were {string.Join(',', request.Stations.Channels)}."
            );
        }

        LeaveOut(epochs, epoch => !HasPlainCodes(epoch.Channel), "a code is not made of letters and digits.");
        if (request.Credential is null)
            LeaveOut(epochs, inventory.IsClosed, "the records are restricted. Pass --user to ask for them.");
        return epochs;
    }

    /// <summary>
    /// In order of time, a year to a file. A year that has been fetched before is read from its file.
    /// </summary>
    public async Task<List<Earthquake>> EarthquakesAsync(FdsnClient client, EventQuery wanted)
    {
        List<Earthquake> earthquakes = [.. request.EventFiles.SelectMany(CopyOwn)];
        if (request.EventFiles.Count == 0)
        {
            for (int year = wanted.Start.ToDateTime().Year; NewYear(year) < wanted.End; year++)
                earthquakes.AddRange(await YearAsync(client, wanted, year));
        }

        var inSpan = new Catalogue(earthquakes).Between(wanted.Start, wanted.End);
        return [.. inSpan.Where(quake => MayHaveWantedMagnitude(quake, wanted))];
    }

    private async Task FetchStationsAsync(FdsnClient client, StationQuery query, Inventory inventory)
    {
        try
        {
            StationDocument? reply = await client.StationsAsync(query, run.Cancellation);
            if (reply is null)
                return;
            reply.MergeInto(folder.StationsPath);
            inventory.Add(reply);
            Warn(folder.StationsPath, reply.Contents);
        }
        catch (FdsnException error) when (error.Failure == FdsnFailure.TooLarge && query.Halves().Length > 0)
        {
            foreach (StationQuery half in query.Halves())
                await FetchStationsAsync(client, half, inventory);
        }
    }

    private void LeaveOut(List<ChannelEpoch> epochs, Predicate<ChannelEpoch> which, string why)
    {
        List<ChannelId> channels = [.. epochs.FindAll(which).Select(epoch => epoch.Channel).Distinct()];
        if (channels.Count == 0)
            return;
        string example = Printable(channels[0].ToString());
        run.Log.Warn($"Left out {Names.Count(channels.Count, "channel")}, such as {example}: {why}");
        epochs.RemoveAll(which);
    }

    private async Task<IReadOnlyList<Earthquake>> YearAsync(FdsnClient client, EventQuery wanted, int year)
    {
        EventQuery query = wanted.Within(NewYear(year), NewYear(year + 1));
        string path = folder.EventsPath(year);

        // The journal's answer is held against the disk, so that a file that has been deleted is fetched again.
        string question = query.Address(client.Centre).ToString();
        string Answer() => File.Exists(path) ? "saved" : "none";
        if (request.Refresh || folder.Recall(question) != Answer())
        {
            await FetchEventsAsync(client, query, path);
            if (FetchRequest.HasSettled(query.End))
                folder.Remember(question, Answer());
        }
        return File.Exists(path) ? Read(path).Events : [];
    }

    private static Instant NewYear(int year) => Instant.From(new DateTime(year, 1, 1));

    private static bool MayHaveWantedMagnitude(Earthquake quake, EventQuery wanted)
    {
        // A magnitude of zero is how many programs write "unknown".
        if (quake.Magnitude is null or 0)
            return true;
        bool isTooLarge = quake.Magnitude > wanted.MaxMagnitude;
        return quake.Magnitude >= wanted.MinMagnitude && !isTooLarge;
    }

    /// <summary>Codes go into paths and into the lines of requests.</summary>
    private static bool HasPlainCodes(ChannelId channel)
    {
        static bool IsPlain(string code) =>
            code.Length <= MaxCodeLength
            && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

        StationId station = channel.Station;
        bool isComplete = station.Network != "" && station.Code != "" && channel.Code.Length >= 2;
        string[] codes = [station.Network, station.Code, channel.Location, channel.Code];
        return isComplete && codes.All(IsPlain);
    }

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>The USGS answers 400, not 413, to a query for too many earthquakes.</summary>
    private async Task FetchEventsAsync(FdsnClient client, EventQuery query, string path)
    {
        try
        {
            EventDocument? reply = await client.EventsAsync(query, run.Cancellation);
            reply?.MergeInto(path);
        }
        catch (FdsnException error)
            when (error.Failure is FdsnFailure.TooLarge or FdsnFailure.Rejected && query.Halves().Length > 0)
        {
            foreach (EventQuery half in query.Halves())
                await FetchEventsAsync(client, half, path);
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
        if (!File.Exists(path))
            throw new UsageException($"{path} does not exist.");
        FileContents contents = Read(path);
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
        foreach (string assumption in contents.Assumptions)
            run.Log.Warn($"{path}: {Printable(assumption)}");
        if (contents.Problems.Count == 0)
            return;
        string items = Names.Count(contents.Problems.Count, "item");
        run.Log.Warn($"{path}: {items} cannot be used. The first: {Printable(contents.Problems[0])}");
    }

    /// <summary>What the station service's replies have held so far.</summary>
    private sealed class Inventory
    {
        private readonly HashSet<(ChannelId Channel, Instant Start)> _closed = [];

        public List<ChannelEpoch> Epochs { get; } = [];

        public void Add(StationDocument reply)
        {
            Epochs.AddRange(reply.Contents.Channels.Where(epoch => epoch.Channel.Code != ""));
            _closed.UnionWith(reply.Closed());
        }

        public bool IsClosed(ChannelEpoch epoch) => _closed.Contains((epoch.Channel, epoch.Start));
    }
}
