namespace Moho.Seismology.Stacking;

/// <summary>What H-κ stacking assumes, the grid that it searches, and when it raises a flag.</summary>
internal sealed record HkSettings
{
    [Setting("Mean P speed of the crust. H grows by about 0.7 km for each 0.1 km/s.", 3, 9)]
    public double VpKmS { get; init; } = 6.3;

    [Setting(
        "Weights of Ps, PpPs and PpSs+PsPs. The last phase is negative; give its weight as a positive number.",
        0,
        1000
    )]
    public IReadOnlyList<double> Weights { get; init; } = [0.6, 0.3, 0.1];

    [Setting("Thinnest crust searched.", 1, 200)]
    public double MinHKm { get; init; } = 5;

    [Setting("Thickest crust searched.", 1, 200)]
    public double MaxHKm { get; init; } = 90;

    [Setting("Grid step in H.", 0.02, 5)]
    public double HStepKm { get; init; } = 0.1;

    [Setting("Lowest Vp/Vs searched.", 1.2, 5)]
    public double MinKappa { get; init; } = 1.5;

    [Setting("Highest Vp/Vs searched.", 1.2, 5)]
    public double MaxKappa { get; init; } = 2.1;

    [Setting("Grid step in Vp/Vs.", 0.001, 0.1)]
    public double KappaStep { get; init; } = 0.005;

    [Setting("Power of the phase coherence in the phase-weighted stack.", 0, 10)]
    public double PhasePower { get; init; } = 2;

    [Setting("Bootstrap resamples for the errors.", 20, 10000)]
    public int Resamples { get; init; } = 200;

    [Setting("Flag a station with fewer RFs than this.", 1, 10000)]
    public int MinRfs { get; init; } = 5;

    [Setting("Flag a second, separate maximum that reaches this share of the first.", 0, 1)]
    public double RivalRatio { get; init; } = 0.9;

    public GridAxis Thickness => GridAxis.Spanning(MinHKm, MaxHKm, HStepKm);

    public GridAxis Kappa => GridAxis.Spanning(MinKappa, MaxKappa, KappaStep);
}
