using Moho.Formats.Packed;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using PureHDF;

namespace Moho.Formats.Hdf5;

/// <summary>
/// The Adaptable Seismic Data Format (Krischer et al., 2016): one QuakeML document, and for each station a StationXML
/// document and its waveforms.
/// </summary>
internal sealed class Asdf
{
    private const string RawTag = "raw_recording";

    private readonly string _path;
    private readonly List<(string Tag, Hdf5Trace Trace)> _waveforms = [];
    private readonly List<Earthquake> _events = [];
    private readonly List<ChannelEpoch> _channels = [];
    private readonly List<string> _problems = [];
    private readonly HashSet<string> _assumptions = [];

    private Asdf(string path) => _path = path;

    public static FileContents Read(IH5Group root, string path)
    {
        Asdf file = new(path);
        if (root.LinkExists("QuakeML"))
            file.ReadDocument("/QuakeML", root.Dataset("QuakeML"));
        if (root.LinkExists("Waveforms"))
        {
            foreach (var (name, dataset) in Hdf5File.DatasetsIn(root.Group("Waveforms"), "/Waveforms"))
            {
                if (dataset.Name == "StationXML")
                    file.ReadDocument(name, dataset);
                else
                    file.ReadWaveform(name, dataset);
            }
        }

        List<StoredTrace> traces = file.ChooseVersions();
        return new("ASDF")
        {
            Traces = traces,
            Events = file._events,
            Channels = file._channels,
            Problems = file._problems,
            Assumptions = [.. file._assumptions],
        };
    }

    private static bool IsRaw(string tag) => tag.StartsWith("raw", StringComparison.Ordinal);

    private static bool IsSynthetic(string tag) => tag.StartsWith("syn", StringComparison.Ordinal);

    private void ReadDocument(string name, IH5Dataset dataset)
    {
        if (dataset.Space.Dimensions is [0])
            return;
        try
        {
            if (dataset.Type.Size != 1 || Hdf5File.CountOf(dataset) is not <= Limits.BytesInMemory)
                throw new BadFileException($"It is no text, or is over {Limits.Megabytes}.");
            byte[] bytes = dataset.Read<byte[]>().AsSpan().TrimEnd((byte)0).ToArray();
            using InputFile document = new(_path, _path, new MemoryBytes(bytes));
            FileContents contents = FileContents.ReadXml(document)
                ?? throw new BadFileException("It is neither QuakeML nor StationXML.");
            _events.AddRange(contents.Events);
            _channels.AddRange(contents.Channels);
            _problems.AddRange(contents.Problems.Select(problem => $"{name}: {problem}"));
            _assumptions.UnionWith(contents.Assumptions);
        }
        catch (BadFileException exception)
        {
            _problems.Add($"{name}: {exception.Message}");
        }
    }

    /// <summary>A waveform is named NET.STA.LOC.CHA__start__end__tag, and its start is in nanoseconds.</summary>
    private void ReadWaveform(string name, IH5Dataset dataset)
    {
        string[] parts = dataset.Name.Split("__", 4);
        string[] codes = parts[0].Split('.');
        var attributes = dataset.Attributes().ToDictionary(attribute => attribute.Name);
        IH5Attribute? start = attributes.GetValueOrDefault("starttime");
        double? rateHz = Hdf5File.Number(attributes.GetValueOrDefault("sampling_rate"));
        long? count = Hdf5File.CountOf(dataset);

        bool hasName = parts.Length == 4 && codes.Length == 4;
        bool hasStart =
            start?.Type is { Class: H5DataTypeClass.FixedPoint, Size: 8 }
            && Math.Abs(Hdf5File.Number(start) ?? double.NaN) < Instant.Latest.UnixNanoseconds;
        if (!hasName || !hasStart || !Hdf5Trace.IsSampleRate(rateHz) || count is null)
        {
            _problems.Add($"{name} lacks the name, starttime, sampling_rate or samples of an ASDF waveform.");
            return;
        }

        ChannelId channel = new(new(codes[0], codes[1]), codes[2], codes[3]);
        _waveforms.Add((parts[3], new(_path, channel, new(start!.Read<long>()), rateHz!.Value, count.Value, name)));
    }

    /// <summary>
    /// Tags tell a record from its processed and synthetic versions, which must never be mixed. Some files use them to
    /// tell earthquakes apart, so all tags stand whose waveforms overlap none of a better tag.
    /// </summary>
    private List<StoredTrace> ChooseVersions()
    {
        List<StoredTrace> chosen = [];
        SortedSet<string> leftOut = new(StringComparer.Ordinal);
        foreach (var station in _waveforms.GroupBy(waveform => waveform.Trace.Channel.Station))
        {
            bool hasRaw = station.Any(waveform => IsRaw(waveform.Tag));
            var versions = station
                .GroupBy(waveform => waveform.Tag, waveform => waveform.Trace)
                .OrderBy(version => version.Key != RawTag)
                .ThenBy(version => IsSynthetic(version.Key))
                .ThenBy(version => version.Key, StringComparer.Ordinal);
            List<Hdf5Trace> kept = [];
            foreach (IGrouping<string, Hdf5Trace> version in versions)
            {
                bool IsCovered(Hdf5Trace trace) =>
                    kept.Exists(other => other.Start < trace.End && trace.Start < other.End);
                if ((hasRaw && !IsRaw(version.Key)) || version.Any(IsCovered))
                    leftOut.Add(version.Key);
                else
                    kept.AddRange(version);
            }

            chosen.AddRange(kept);
        }

        if (leftOut.Count > 0)
        {
            _assumptions.Add(
                $"the file has several versions of its waveforms. Those tagged {string.Join(", ", leftOut.Take(5))} "
                    + $"were left out. Moho prefers the tag {RawTag}, and then the first by name."
            );
        }

        return chosen;
    }
}
