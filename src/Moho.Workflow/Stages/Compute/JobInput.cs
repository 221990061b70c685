using System.Collections.Concurrent;
using Moho.Seismology.Records;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Compute;

/// <summary>The files that a job was given. Their headers are read when they are first needed.</summary>
internal sealed class JobInput : IDisposable
{
    private readonly Lazy<InputIndex> _index;
    private readonly Lazy<Archive> _archive;
    private readonly Lazy<string> _metadataDigest;
    private readonly ConcurrentDictionary<StationId, string> _digests = [];
    private int _newRfCount;

    /// <param name="inputs">Null takes the survey's index as it was last brought up to date.</param>
    public JobInput(Survey survey, Inputs? inputs, InputSettings settings, RunContext run)
    {
        _index = new(() =>
            inputs is null ? InputIndex.Of(survey) : InputIndex.Build(inputs, settings.ToReadOptions(), survey, run)
        );
        _archive = new(() => new(Index, survey.Stations));
        _metadataDigest = new(MetadataDigest);
    }

    public InputIndex Index => _index.Value;

    public Archive Archive => _archive.Value;

    /// <summary>How many RFs the job has made of it that the survey did not have.</summary>
    public int NewRfCount => _newRfCount;

    public void CountNewRfs(int count) => Interlocked.Add(ref _newRfCount, count);

    /// <summary>Changes when one of the station's files does, or the catalogue or the inventory.</summary>
    public string DigestOf(StationId station) => _digests.GetOrAdd(station, Digest);

    public void Dispose()
    {
        if (_index.IsValueCreated)
            Index.Dispose();
    }

    private string Digest(StationId station)
    {
        IEnumerable<string> files = Archive.TracesOf(station).Select(trace => $"{trace.Stored.Path} {trace.FileStamp}");
        return Fingerprint.Of(files.Append(_metadataDigest.Value));
    }

    private string MetadataDigest() =>
        Fingerprint.Of(
            from entry in Index.Batches
            where entry.Batch.Events.Count + entry.Batch.Channels.Count > 0
            let metadata = entry.Batch with
            {
                Skipped = [],
                Assumptions = [],
            }
            select $"{entry.Preferred} {Fingerprint.Of(metadata.Encode())}"
        );
}
