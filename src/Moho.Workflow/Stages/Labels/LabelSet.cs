using Moho.Formats;
using Moho.Formats.Labels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Labels;

/// <summary>The labels at one path: a table, seispy's lists, or RFs sorted into folders of good and bad.</summary>
internal sealed class LabelSet
{
    private readonly List<Label> _labels = [];
    private readonly List<KeptList> _lists = [];
    private readonly ILookup<string, int> _placesByStationCode;

    /// <exception cref="UsageException">A file cannot be read, or there are no labels.</exception>
    public LabelSet(string path)
    {
        string fullPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        try
        {
            foreach (string file in new InputFiles([path]).List())
            {
                if (Directory.Exists(path))
                    ReadInFolder(file, Path.GetRelativePath(Path.GetDirectoryName(fullPath) ?? fullPath, file));
                else
                    ReadText(file);
            }
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            throw new UsageException($"{path}: {exception.Message}", exception);
        }

        if (_labels.Count == 0)
        {
            throw new UsageException(
                $"{path} has no labels. --labels takes a table with the columns station, event_time and keep, "
                    + "a seispy finallist.dat, or a folder with good and bad folders in it."
            );
        }

        Origin = new(fullPath, Fingerprint.Of(_labels.Select(label => label.ToString())));
        _placesByStationCode = Enumerable
            .Range(0, _labels.Count)
            .ToLookup(place => _labels[place].Station?.Code ?? "", StringComparer.OrdinalIgnoreCase);
    }

    public LabelOrigin Origin { get; }

    public IReadOnlyList<Label> Labels => _labels;

    /// <summary>Each of the labels that fits one of a station's RFs, in their order.</summary>
    public IEnumerable<(Label Label, StoredRf Rf)> Match(StationId station, List<StoredRf> rfs)
    {
        RfFinder finder = new(rfs);
        foreach (int place in _placesByStationCode[station.Code].Union(_placesByStationCode[""]).Order())
        {
            Label label = _labels[place];
            if (Fits(label.Station, station) && (finder.ByFile(label) ?? finder.ByTime(label)) is { } rf)
                yield return (label, rf);
        }
    }

    /// <summary>
    /// A list names what was kept. Whoever made it also saw, and so rejected, the other RFs of its folder and of its
    /// span of time.
    /// </summary>
    public bool HasSeen(StationId station, StoredRf rf) =>
        _lists.Exists(list => Fits(list.Station, station) && list.Covers(rf));

    /// <summary>A label may leave out the network, or the whole station.</summary>
    private static bool Fits(StationId? named, StationId station)
    {
        if (named is not var (network, code))
            return true;
        return code.Equals(station.Code, StringComparison.OrdinalIgnoreCase)
            && (network == "" || network.Equals(station.Network, StringComparison.OrdinalIgnoreCase));
    }

    private static bool? ChoiceIn(string folder) =>
        folder.ToLowerInvariant() switch
        {
            "good" or "keep" or "kept" or "accept" or "accepted" => true,
            "bad" or "reject" or "rejected" => false,
            _ => null,
        };

    /// <param name="relativePath">Beginning with the folder that was named. The innermost choice in it counts.</param>
    private void ReadInFolder(string path, string relativePath)
    {
        string[] folders = relativePath.Split(Path.DirectorySeparatorChar)[..^1];
        if (folders.Select(ChoiceIn).LastOrDefault(choice => choice is not null) is { } keep)
            ReadSortedRf(path, keep);
        else if (path.EndsWith(SeispyList.Suffix, StringComparison.Ordinal))
            ReadText(path);
    }

    private void ReadSortedRf(string path, bool keep)
    {
        FileContents? contents = InputFiles.Read(path, InputFiles.StampOf(path)).Value;
        if (contents?.Traces is [var trace, ..] && ChannelNames.Complete(trace).Value is { } channel)
            _labels.Add(new(channel.Station, trace.Context.Origin, path, keep));
    }

    private void ReadText(string path)
    {
        string text = TextFile.Read(path);
        if (Table.Find(text, LabelTable.Recognises) is { } table)
            _labels.AddRange(LabelTable.Read(table));
        else if (SeispyList.Recognises(text))
            AddList(path, SeispyList.Read(text));
    }

    /// <summary>The list's name gives the station, or else its folder's does.</summary>
    private void AddList(string path, List<Instant> kept)
    {
        string folder = Path.GetDirectoryName(path)!;
        string name = Path.GetFileName(path).Replace(SeispyList.Suffix, "").TrimEnd('_', '.');
        StationId station = StationId.Parse(Uri.UnescapeDataString(name != "" ? name : Path.GetFileName(folder)));
        _lists.Add(new(station, folder, kept.Min(), kept.Max()));
        _labels.AddRange(kept.Select(origin => new Label(station, origin, File: null, Keep: true)));
    }

    private sealed record KeptList(StationId Station, string Folder, Instant First, Instant Last)
    {
        public bool Covers(StoredRf rf) =>
            Path.GetDirectoryName(rf.Source) == Folder || (rf.Event.Origin >= First && rf.Event.Origin <= Last);
    }

    /// <summary>Finds the RF that a label means among one station's.</summary>
    private sealed class RfFinder(List<StoredRf> rfs)
    {
        private readonly ILookup<string, StoredRf> _byName = rfs.ToLookup(rf => Path.GetFileName(rf.Source));
        private readonly ILookup<Earthquake, StoredRf> _byEvent = rfs.ToLookup(rf => rf.Event);
        private readonly Catalogue _events = new(rfs.Select(rf => rf.Event));

        /// <summary>
        /// Names repeat from station to station, so a label with no station must match the path as far as it gives it.
        /// </summary>
        public StoredRf? ByFile(Label label)
        {
            if (label.File is null)
                return null;
            StoredRf[] fitting =
            [
                .. _byName[Path.GetFileName(label.File)]
                    .Where(rf => label.Station is not null || rf.Source.EndsWith(label.File, StringComparison.Ordinal)),
            ];
            return fitting.Length == 1 ? fitting[0] : null;
        }

        public StoredRf? ByTime(Label label)
        {
            if (label.Origin is not { } origin)
                return null;
            Earthquake? nearest = _events
                .Between(origin.AddSeconds(-Earthquake.SameOriginS), origin.AddSeconds(Earthquake.SameOriginS))
                .MinBy(quake => Math.Abs(quake.Origin.SecondsSince(origin)));
            return nearest is null ? null : _byEvent[nearest].First();
        }
    }
}
