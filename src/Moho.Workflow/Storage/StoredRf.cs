using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Storage;

/// <summary>A receiver function in a survey, with where it came from and what was decided about it.</summary>
/// <param name="Source">The file of its vertical channel.</param>
/// <param name="Recipe">The fingerprint of the settings that made it.</param>
/// <param name="Fingerprint">Of those and of its input. It is unique within a station.</param>
internal sealed record StoredRf(
    Earthquake Event,
    ReceiverFunction Rf,
    string Sensor,
    string Source,
    string Recipe,
    string Fingerprint
)
{
    /// <summary>Null until quality control has run.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>A person's choice. It overrides the verdict.</summary>
    public bool? Label { get; init; }

    public bool Keep => Label ?? Verdict?.Keep ?? true;

    public string DecidedBy => Label is not null ? "person" : Verdict?.DecidedBy ?? "none";
}

/// <param name="Quality">From 0 to 1; higher is better.</param>
/// <param name="FailedRules">As words, whoever decided.</param>
internal sealed record Verdict(double Quality, bool Keep, string DecidedBy, string FailedRules);

/// <summary>A row of <c>skipped.csv</c>.</summary>
internal sealed record SkippedInput(string Source, StationId? Station, Instant? EventTime, Skipped Why);
