using Moho.Formats;
using Moho.Formats.Labels;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages;

/// <summary>People's choices from elsewhere, as labels: a table, seispy's lists, or RFs sorted into folders of good and bad.</summary>
internal sealed class LabelImport
{
    private readonly List<Label> _labels = [];
    private readonly List<KeptList> _lists = [];

    /// <summary>Reads every file at once, so that a fault in one shows before any work is done.</summary>
    public LabelImport(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            int before = _labels.Count;
            try
            {
                foreach (string file in new InputFiles([path]).List())
                {
                    Read(
                        file,
                        Directory.Exists(path)
                            ? Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
                            : null
                    );
                }
            }
            catch (Exception exception) when (BadFileException.Explains(exception))
            {
                throw new UsageException($"{path}: {exception.Message}", exception);
            }

            if (_labels.Count == before)
            {
                throw new UsageException(
                    $"{path} has no labels. --labels takes a table with the columns station, event_time and keep, a seispy finallist.dat, or a folder with good and bad folders in it."
                );
            }
        }
    }

    public string Fingerprint => Storage.Fingerprint.Of(_labels.Select(label => label.ToString()));

    /// <summary>Labels that are already in force are not stored again.</summary>
    /// <returns>How many RFs have a label from these files.</returns>
    public int Apply(Survey survey, RunContext run)
    {
        if (_labels.Count == 0)
            return 0;
        ILookup<string, (int Index, Label Item)> byStation = _labels
            .Index()
            .ToLookup(label => label.Item.Station?.Code ?? "", StringComparer.OrdinalIgnoreCase);
        var stations = survey.EachStation("Importing labels", run, store =>
            Apply(
                store,
                byStation[store.Station.Code]
                    .Concat(byStation[""])
                    .Where(label => Fits(label.Item.Station, store.Station))
                    .OrderBy(label => label.Index)
                    .Select(label => label.Item)
            )
        );

        List<Label> unmatched = [.. _labels.Except(stations.SelectMany(station => station.Used))];
        if (unmatched is [var first, ..])
        {
            run.Log.Warn(
                $"No RF fits {Names.Count(unmatched.Count, "label")}, such as that for {first.File ?? $"{first.Station?.Code} at {first.Origin}"}."
            );
        }
        SurveyTables.WriteRfs(survey, run);
        SurveyTables.WriteCrust(survey, run);
        return stations.Sum(station => station.Count);
    }

    private static bool Fits(StationId? named, StationId station) =>
        named is not var (network, code)
        || (
            code.Equals(station.Code, StringComparison.OrdinalIgnoreCase)
            && (network == "" || network.Equals(station.Network, StringComparison.OrdinalIgnoreCase))
        );

    private static bool? ChoiceIn(string folder) =>
        folder.ToLowerInvariant() switch
        {
            "good" or "keep" or "kept" or "accept" or "accepted" => true,
            "bad" or "reject" or "rejected" => false,
            _ => null,
        };

    /// <param name="above">The parent of the folder that was named; null for a file that was named itself.</param>
    private void Read(string path, string? above)
    {
        if (
            above is not null
            && Path.GetRelativePath(above, path)
                .Split(Path.DirectorySeparatorChar)[..^1]
                .Select(ChoiceIn)
                .LastOrDefault(choice => choice is not null)
                is { } keep
        )
        {
            if (
                InputFiles.Read(path, InputFiles.StampOf(path)).Value?.Traces is [var trace, ..]
                && ChannelNames.Complete(trace).Value is { } channel
            )
            {
                _labels.Add(new(channel.Station, trace.Context.Origin, path, keep));
            }
        }
        else if (above is null || path.EndsWith(SeispyList.Suffix, StringComparison.Ordinal))
        {
            string text = TextFile.Read(path);
            if (Table.Find(text, LabelTable.Recognises) is { } table)
                _labels.AddRange(LabelTable.Read(table));
            else if (SeispyList.Recognises(text))
                ReadList(path, SeispyList.Read(text));
        }
    }

    /// <summary>The list's name gives the station, or else its folder's does.</summary>
    private void ReadList(string path, List<Instant> kept)
    {
        string folder = Path.GetDirectoryName(path)!,
            name = Path.GetFileName(path).Replace(SeispyList.Suffix, "").TrimEnd('_', '.');
        StationId station = StationId.Parse(Uri.UnescapeDataString(name != "" ? name : Path.GetFileName(folder)));
        _lists.Add(new(station, folder, kept.Min(), kept.Max()));
        _labels.AddRange(kept.Select(origin => new Label(station, origin, null, true)));
    }

    private (int Count, List<Label> Used) Apply(StationStore store, IEnumerable<Label> labels)
    {
        List<StoredRf> rfs = store.ReadRfs(withSamples: false);
        ILookup<string, StoredRf> byName = rfs.ToLookup(rf => Path.GetFileName(rf.Source));
        ILookup<Earthquake, StoredRf> byEvent = rfs.ToLookup(rf => rf.Event);
        Catalogue events = new(rfs.Select(rf => rf.Event));

        // Names repeat from station to station, so a label that has no station must match the path as far as it gives it.
        StoredRf? ByFile(Label label) =>
            label.File is null ? null
            : byName[Path.GetFileName(label.File)]
                .Where(rf => label.Station is not null || rf.Source.EndsWith(label.File, StringComparison.Ordinal))
                .ToList()
                is [var only]
                ? only
            : null;
        StoredRf? ByTime(Label label) =>
            label.Origin is { } origin
            && events
                .Between(origin.AddSeconds(-Earthquake.SameOriginS), origin.AddSeconds(Earthquake.SameOriginS))
                .MinBy(quake => Math.Abs(quake.Origin.SecondsSince(origin)))
                is { } found
                ? byEvent[found].First()
                : null;

        // A list names what was kept. Whoever made it saw, and so rejected, the other RFs of its folder and of its span of time.
        Dictionary<string, bool> choices = rfs.Where(rf =>
                _lists.Exists(list => Fits(list.Station, store.Station) && list.Covers(rf))
            )
            .ToDictionary(rf => rf.Fingerprint, _ => false);
        List<Label> used = [];
        foreach (Label label in labels)
        {
            if ((ByFile(label) ?? ByTime(label)) is not { } rf)
                continue;
            choices[rf.Fingerprint] = label.Keep;
            used.Add(label);
        }

        List<(Earthquake, bool?)> changed =
        [
            .. rfs.Where(rf => choices.TryGetValue(rf.Fingerprint, out bool keep) && keep != rf.Label)
                .Select(rf => (rf.Event, (bool?)choices[rf.Fingerprint])),
        ];
        if (changed.Count > 0)
            store.AddLabels(changed);
        return (choices.Count, used);
    }

    private sealed record KeptList(StationId Station, string Folder, Instant First, Instant Last)
    {
        public bool Covers(StoredRf rf) =>
            Path.GetDirectoryName(rf.Source) == Folder || (rf.Event.Origin >= First && rf.Event.Origin <= Last);
    }
}
