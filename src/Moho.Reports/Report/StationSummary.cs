using Moho.Learning.Denoising;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>What the overview needs of a station: no waveform, and nothing for each RF.</summary>
/// <param name="Fingerprint">Of all that the station's file holds for its page.</param>
internal sealed record StationSummary(
    StationId Station,
    Position? Position,
    RfCounts Counts,
    IReadOnlyList<CrustEstimate> Estimates,
    bool IsDenoised,
    string Fingerprint
)
{
    public CrustEstimate? Best => Estimates.FirstOrDefault(estimate => estimate.Method == CrustEstimate.Best);

    /// <summary>Its page, from the overview. The name is escaped once for the disk and again for the address.</summary>
    public string Address => $"{ReportFolder.Stations}/{Uri.EscapeDataString(Survey.FileName(Station))}.html";

    public static StationSummary Read(StationStore store)
    {
        List<StoredRf> rfs = store.ReadRfs(withSamples: false);
        List<CrustEstimate> estimates = store.ReadEstimates();
        List<DenoiseCheck> checks = store.ReadDenoiseChecks();
        var (position, denoised) = (store.Position, store.DenoisedFingerprint);
        string fingerprint = Workflow.Storage.Fingerprint.Of([
            $"{store.Station} {position?.Latitude} {position?.Longitude} {denoised}",
            .. estimates.Select(estimate => $"{estimate}"),
            .. checks.Select(check => $"{check}"),
            .. rfs.Select(rf =>
                $"{rf.Fingerprint} {rf.Label} {rf.Verdict?.Keep} {rf.Verdict?.Quality} {rf.DecidedBy} {rf.Verdict?.FailedRules}"
            ),
            .. store.ReadSkipped().Select(row => row.Source + row.Why.Reason),
        ]);
        return new(store.Station, position, RfCounts.Of(rfs), estimates, checks.Count > 0, fingerprint);
    }
}

/// <param name="Labelled">By a person.</param>
/// <param name="Imported">Computed by another program.</param>
/// <param name="Judge">What decided about those that no person labelled; null if nothing has.</param>
internal sealed record RfCounts(int All, int Kept, int Labelled, int Imported, string? Judge)
{
    public static RfCounts Of(List<StoredRf> rfs) =>
        new(
            rfs.Count,
            rfs.Count(rf => rf.Keep),
            rfs.Count(rf => rf.Label is not null),
            rfs.Count(rf => rf.Rf.Snr is null),
            rfs.Find(rf => rf.Verdict is not null)?.Verdict!.DecidedBy
        );
}
