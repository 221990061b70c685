using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Tells apart the copies of a record, such as a raw and a filtered one, by where they lie. An RF must take all its
/// channels from one of them.
/// </summary>
internal static class RecordCopies
{
    /// <summary>
    /// The parts of the record that may each be one copy, in the order of the input: each folder's traces, and then
    /// those whose paths differ only in the channel.
    /// </summary>
    public static IEnumerable<EventRecord> Of(EventRecord record)
    {
        var byFolder = record.Traces.GroupBy(trace => Path.GetDirectoryName(trace.Stored.Path) ?? "");
        var byName = record.Traces.GroupBy(PathWithoutChannel);
        return byFolder
            .Concat(byName)
            .Where(copy => copy.Count() < record.Traces.Count)
            .Select(copy => record with { Traces = [.. copy] });
    }

    /// <summary>
    /// Whether the copies were cut for different solutions of the earthquake. Each is then resampled on its own, so it
    /// is no fault that their samples differ.
    /// </summary>
    public static bool WereCutApart(EventRecord record) =>
        record.Traces.Select(trace => trace.Stored.Context.Epicentre).OfType<Position>().Distinct().Count() > 1;

    /// <summary>Two of the files that hold the same channel, for a message. Empty if the copies share a file.</summary>
    public static string Describe(EventRecord record)
    {
        foreach (var channel in record.Traces.GroupBy(trace => trace.Channel))
        {
            string[] paths = [.. channel.Select(trace => trace.Stored.Path).Distinct()];
            if (paths.Length > 1)
                return $" See {paths[0]} and {paths[1]}.";
        }

        return "";
    }

    private static string PathWithoutChannel(ArchivedTrace trace)
    {
        string path = trace.Stored.Path;
        string code = trace.Channel.Code;
        if (code.Length > 1 && path.Contains(code, StringComparison.OrdinalIgnoreCase))
            return path.Replace(code, "?", StringComparison.OrdinalIgnoreCase);

        string letter = $"{trace.Channel.Component}";
        IEnumerable<string> words = path.Split('.', '_');
        return string.Join('.', words.Where(word => !word.Equals(letter, StringComparison.OrdinalIgnoreCase)));
    }
}
