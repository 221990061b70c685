using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>One channel of a record: which way it points, and where its samples lie.</summary>
internal sealed record RecordChannel(
    ChannelId Id,
    Direction Axis,
    double Sensitivity,
    IReadOnlyList<ArchivedTrace> Traces
)
{
    /// <summary>Reads the window around the onset, joined from however many files hold it, and checks it.</summary>
    public Outcome<Trace> Read(Instant onset, RecordSettings settings)
    {
        Instant from = onset.AddSeconds(-settings.ReadBeforeS);
        Instant to = onset.AddSeconds(settings.ReadAfterS);
        List<Trace> pieces = [];
        foreach (StoredTrace stored in Traces.Select(trace => trace.Stored))
        {
            try
            {
                pieces.AddRange(stored.ReadPieces(from, to).Select(piece => piece with { Channel = Id }));
            }
            catch (Exception exception) when (BadFileException.Explains(exception))
            {
                return new Skipped(SkipCause.UnreadableFile, $"{Path.GetFileName(stored.Path)}: {exception.Message}");
            }
        }

        pieces.RemoveAll(piece => piece.Samples.Length == 0);
        return pieces.Count == 0 ? NoSamplesAt(onset, settings.Phase) : TraceWindow.Around(onset, pieces, settings);
    }

    private Skipped NoSamplesAt(Instant onset, IncidentPhase phase)
    {
        StoredTrace stored = Traces[0].Stored;
        if (stored.Start < onset && onset < stored.End)
            return new(SkipCause.Gap, $"{Id.Code} has a gap where {phase} arrives, at {onset}.");
        return new(
            SkipCause.OutsideRecord,
            $"{phase} arrives at {onset}, but {Id.Code} runs from {stored.Start} to {stored.End}."
        );
    }
}
