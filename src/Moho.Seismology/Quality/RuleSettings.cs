namespace Moho.Seismology.Quality;

/// <summary>
/// The limits of <see cref="QualityRules"/>. The defaults are HiPerSeis's (Hassan et al., 2020). Amplitudes are ratios
/// to the vertical's pulse.
/// </summary>
internal sealed record RuleSettings
{
    /// <summary>An S RF fits any record, noise and all, so its size before S is what tells.</summary>
    public static RuleSettings ForS { get; } =
        new()
        {
            MinFitPercent = 0,
            MaxRms = 0.06,
            MaxPeak = 0.4,
            ClusterRadius = 0,
        };

    [Setting("Least signal-to-noise ratio of the record's vertical, or for S of SV.", 0, 1000)]
    public double MinSnr { get; init; } = 2;

    [Setting("Least fit of the radial.", 0, 100)]
    public double MinFitPercent { get; init; } = 75;

    [Setting("Largest RMS of the radial RF, as a ratio to the vertical's pulse.", 0, 100)]
    public double MaxRms { get; init; } = 0.2;

    [Setting("Largest peak of the radial RF, as a ratio to the vertical's pulse.", 0, 100)]
    public double MaxPeak { get; init; } = 1;

    [Setting("The largest peak must be positive and this close to P. Not applied to lqt or to S.", 0, 600)]
    public double MaxPeakDelayS { get; init; } = 2;

    [Setting("DBSCAN's radius: the RMS difference from -5 to 25 s. 0 turns clustering off.", 0, 100)]
    public double ClusterRadius { get; init; } = 0.05;

    [Setting("DBSCAN's least number of RFs in a neighbourhood.", 2, 1000)]
    public int ClusterSize { get; init; } = 5;

    [Setting(
        "An RF must correlate this well, from -2 to 25 s, with a share of the others. "
            + "0 turns the test off; 0.7 is customary.",
        0,
        1
    )]
    public double MinCorrelation { get; init; }

    [Setting("That share.", 0, 1)]
    public double CorrelatedShare { get; init; } = 0.15;
}
