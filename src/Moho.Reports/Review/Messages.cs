namespace Moho.Reports.Review;

// What the server and the page say to each other. Web/Review/api.js describes the same types.

/// <summary>Which RFs the page works through, and in what order.</summary>
internal enum QueueOrder
{
    /// <summary>The RFs without a label, the most doubtful first.</summary>
    Doubt,

    BackAzimuth,

    /// <summary>Only those that have a label.</summary>
    Labelled,
}

/// <summary>The survey as a whole, for the page's top bar.</summary>
internal sealed record SurveyView(
    string Name,
    string Model,
    double Threshold,
    IReadOnlyList<string> Stations,
    int RfCount,
    int LabelCount
);

/// <summary>One RF in a list, with no samples.</summary>
/// <param name="Id">Unique within the station.</param>
/// <param name="Keep">The label if there is one, and otherwise the model's decision.</param>
internal sealed record RfEntry(
    string Station,
    string Id,
    string Time,
    double BackAzimuthDeg,
    double DistanceDeg,
    double? Quality,
    bool Keep,
    bool? Label
);

/// <summary>An RF in the section beside the one under review.</summary>
/// <param name="Radial">
/// As are all samples here: from <see cref="RfView.StartS"/> to <see cref="RfView.EndS"/>, in thousandths of the
/// station's typical peak.
/// </param>
internal sealed record Neighbour(RfEntry Rf, int[] Radial);

/// <summary>The RF under review, with what it is judged against.</summary>
/// <param name="Neighbours">In order of back-azimuth, with the RF itself among them.</param>
/// <param name="Stack">The mean of the station's kept RFs.</param>
/// <param name="Correlation">With the stack of the other kept RFs.</param>
internal sealed record RfView(
    RfEntry Rf,
    double? Magnitude,
    double DepthKm,
    double? Snr,
    double? FitPercent,
    double? Correlation,
    string[] FailedRules,
    double StartS,
    double EndS,
    int[] Radial,
    int[]? Transverse,
    int[]? Stack,
    int KeptCount,
    int RfCount,
    IReadOnlyList<Neighbour> Neighbours,
    string Phase
);

/// <summary>The linear H-κ stack of the RFs that are kept at this moment.</summary>
internal sealed record CrustView(double ThicknessKm, double Kappa, int RfCount, string Svg);

/// <summary>A person's decision about one RF.</summary>
/// <param name="Keep">Null withdraws a label.</param>
internal sealed record Label(string Id, bool? Keep);

/// <summary>Labels that are saved together, all at one station.</summary>
internal sealed record StationLabels(string Station, IReadOnlyList<Label> Labels);

/// <summary>Shares of the labels that each decider agrees with.</summary>
/// <param name="After">Each label is judged by a model that was tuned without it.</param>
/// <param name="Constant">Of always giving the commoner label.</param>
internal sealed record TuningView(
    string From,
    int LabelCount,
    double Before,
    double After,
    double Constant,
    int KeptCount,
    int RfCount
);
