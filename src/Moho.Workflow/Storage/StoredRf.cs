using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Workflow.Storage;

/// <summary>A receiver function in a survey, with where it came from and what was decided about it.</summary>
/// <param name="Sensor">For an imported RF, the program that wrote it.</param>
/// <param name="Source">The file of its vertical channel.</param>
/// <param name="Procedure">The settings that made it or, if it was imported, that cut and resampled it.</param>
/// <param name="Fingerprint">Of those and of its record. It is unique within a station.</param>
internal sealed record StoredRf(
    Earthquake Event,
    ReceiverFunction Rf,
    string Sensor,
    string Source,
    Procedure Procedure,
    string Fingerprint
)
{
    /// <summary>That of <see cref="Sharpening"/>, on the radial's time axis. Most RFs need none.</summary>
    public Waveform? SharpenedRadial { get; init; }

    /// <summary>As H and κ are estimated from it: with the radial whose delays are the more exact.</summary>
    public ReceiverFunction Sharpest => SharpenedRadial is null ? Rf : Rf with { Radial = SharpenedRadial };

    /// <summary>Null where quality control has not judged it.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Whether the survey uses quality control, but that has yet to see the station as it is now.</summary>
    public bool AwaitsVerdict { get; init; }

    /// <summary>A person's choice. It overrides the verdict.</summary>
    public bool? Label { get; init; }

    /// <summary>In a survey that does without quality control, every RF is kept.</summary>
    public bool Keep => Label ?? Verdict?.Keep ?? !AwaitsVerdict;

    public string DecidedBy => Label is not null ? "person" : Verdict?.DecidedBy ?? "none";

    /// <summary>Whether another program computed it, in which case there was no record to measure an SNR on.</summary>
    public bool IsImported => Rf.Snr is null;
}

/// <summary>What quality control made of one RF.</summary>
/// <param name="Quality">From 0 to 1; higher is better.</param>
/// <param name="FailedRules">As words between semicolons, whoever decided.</param>
internal sealed record Verdict(double Quality, bool Keep, string DecidedBy, string FailedRules);

/// <summary>A row of <c>skipped.csv</c>.</summary>
internal sealed record SkippedInput(string Source, StationId? Station, Instant? EventTime, Skipped Why);

/// <summary>Where a station stands.</summary>
/// <param name="ElevationM">Of the ground above sea level; null if unknown.</param>
/// <param name="SensorDepthM">Below the ground; null if unknown.</param>
internal sealed record StationSite(Position Position, double? ElevationM = null, double? SensorDepthM = null)
{
    /// <summary>Above sea level. What is unknown counts as zero.</summary>
    public double SensorHeightKm => ((ElevationM ?? 0) - (SensorDepthM ?? 0)) / 1000;
}
