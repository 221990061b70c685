using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Reports.Figures;

namespace Moho.Experiments.Quality;

/// <summary>Each method against a set's labels.</summary>
internal static class LabelScores
{
    private const int MaxCurvePoints = 200;

    public static string[] Columns { get; } =
    [
        "balanced_accuracy",
        "accuracy",
        "precision",
        "recall",
        "f1",
        "roc_area",
        "calibration_error",
        "true_positives",
        "false_positives",
        "true_negatives",
        "false_negatives",
    ];

    public static object?[] Cells(Selection selection, LabelledSet set)
    {
        Judged[] rfs = selection.Against(set);
        Confusion c = selection.ConfusionOn(set);
        return
        [
            c.BalancedAccuracy,
            c.Accuracy,
            c.Precision,
            c.Recall,
            c.F1,
            rfs.Length > 0 ? Curves.Area(Curves.Roc(rfs)) : null,
            selection.Model is null || double.IsNaN(c.BalancedAccuracy) ? null : Curves.CalibrationError(rfs),
            c.TruePositives,
            c.FalsePositives,
            c.TrueNegatives,
            c.FalseNegatives,
        ];
    }

    /// <summary>After the SNR and the fit, each again at the threshold that suits these very labels best: more than a user could reach.</summary>
    public static List<Selection> WithBestThresholds(IEnumerable<Selection> selections, LabelledSet set) =>
        [
            .. selections.SelectMany<Selection, Selection>(selection =>
                selection is { Model: null, Method: Selection.Snr or Selection.Fit }
                    ?
                    [
                        selection,
                        Selection.AtLeast(
                            $"{selection.Method}-best",
                            selection.Scores,
                            Curves
                                .Roc(selection.Against(set))
                                .MaxBy(point => point.TruePositiveRate - point.FalsePositiveRate)
                                .Threshold
                        ),
                    ]
                    : [selection]
            ),
        ];

    public static ResultTable Table(IEnumerable<Selection> selections, LabelledSet set) =>
        new(
            "scores",
            $"Against labels from {set.Labels}",
            ["method", .. Columns],
            [
                .. WithBestThresholds(selections, set)
                    .Select(selection => (object?[])[selection.Method, .. Cells(selection, set)]),
            ]
        );

    public static EvaluationReport Report(IReadOnlyList<Selection> selections, LabelledSet set)
    {
        var rocs = selections
            .Select(selection => (selection.Method, Points: Thinned(Curves.Roc(selection.Against(set)))))
            .Where(roc => roc.Points.Count > 2)
            .ToList();
        var bins = selections
            .Where(selection => selection.Model is not null)
            .Select(selection => (selection.Method, Bins: Curves.Calibration(selection.Against(set))))
            .ToList();
        List<Selection> all = WithBestThresholds(selections, set);
        return new(
            [
                Table(selections, set),
                new(
                    "roc",
                    null,
                    ["method", "threshold", "false_positive_rate", "true_positive_rate"],
                    [
                        .. rocs.SelectMany(
                            roc => roc.Points,
                            (roc, point) =>
                                (object?[])
                                    [roc.Method, point.Threshold, point.FalsePositiveRate, point.TruePositiveRate]
                        ),
                    ]
                ),
                new(
                    "calibration",
                    null,
                    ["method", "mean_probability", "share_good", "rf_count"],
                    [
                        .. bins.SelectMany(
                            model => model.Bins,
                            (model, bin) => (object?[])[model.Method, bin.MeanProbability, bin.ShareGood, bin.Count]
                        ),
                    ]
                ),
            ],
            [
                new GridChart(
                    "confusion",
                    $"Confusion matrices, as shares of each class (labels from {set.Labels})",
                    [.. all.Select(selection => selection.Method)],
                    ["good, kept", "good, rejected", "bad, kept", "bad, rejected"],
                    [
                        .. all.Select(selection => selection.ConfusionOn(set))
                            .Select(c => new[] { c.Recall, 1 - c.Recall, 1 - c.Specificity, c.Specificity }),
                    ]
                ),
                new LineChart(
                    "roc",
                    $"ROC (labels from {set.Labels})",
                    "Share of bad RFs kept",
                    "Share of good RFs kept",
                    [
                        .. rocs.Select(roc => new Series(
                            roc.Method,
                            [.. roc.Points.Select(point => point.FalsePositiveRate)],
                            [.. roc.Points.Select(point => point.TruePositiveRate)]
                        )),
                    ],
                    UnitSquare: true
                ),
                new LineChart(
                    "calibration",
                    "Calibration, with good and bad RFs weighted equally",
                    "Probability given",
                    "Share that is good",
                    [
                        .. bins.Select(model => new Series(
                            model.Method,
                            [.. model.Bins.Select(bin => bin.MeanProbability)],
                            [.. model.Bins.Select(bin => bin.ShareGood)]
                        )),
                    ],
                    UnitSquare: true
                ),
            ]
        );
    }

    /// <summary>The points at which the curve has moved on visibly.</summary>
    private static List<RocPoint> Thinned(List<RocPoint> roc) =>
        [.. roc.DistinctBy(point => (int)((point.FalsePositiveRate + point.TruePositiveRate) * MaxCurvePoints / 2))];
}
