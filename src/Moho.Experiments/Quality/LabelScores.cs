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

    /// <summary>One for each of <see cref="Columns"/>.</summary>
    public static object?[] Cells(Selection selection, LabelledSet set)
    {
        Judged[] rfs = selection.Against(set);
        Confusion confusion = selection.ConfusionOn(set);
        bool givesProbabilities = selection.Model is not null;
        bool hasBothClasses = !double.IsNaN(confusion.BalancedAccuracy);
        return
        [
            confusion.BalancedAccuracy,
            confusion.Accuracy,
            confusion.Precision,
            confusion.Recall,
            confusion.F1,
            rfs.Length > 0 ? Curves.Area(Curves.Roc(rfs)) : null,
            givesProbabilities && hasBothClasses ? Curves.CalibrationError(rfs) : null,
            confusion.TruePositives,
            confusion.FalsePositives,
            confusion.TrueNegatives,
            confusion.FalseNegatives,
        ];
    }

    /// <summary>
    /// After the SNR and the fit, each again at the threshold that suits these very labels best: more than a user could
    /// reach.
    /// </summary>
    public static List<Selection> WithBestThresholds(IEnumerable<Selection> selections, LabelledSet set)
    {
        List<Selection> all = [];
        foreach (Selection selection in selections)
        {
            all.Add(selection);
            if (selection is { Model: null, Method: Selection.Snr or Selection.Fit })
                all.Add(AtBestThreshold(selection, set));
        }

        return all;
    }

    public static ResultTable Table(IEnumerable<Selection> selections, LabelledSet set)
    {
        List<object?[]> rows = [];
        foreach (Selection selection in WithBestThresholds(selections, set))
            rows.Add([selection.Method, .. Cells(selection, set)]);
        return new("scores", $"Against labels from {set.Labels}", ["method", .. Columns], rows);
    }

    public static EvaluationReport Report(IReadOnlyList<Selection> selections, LabelledSet set)
    {
        EvaluationReport scores = new([Table(selections, set)], [ConfusionChart(selections, set)]);
        return EvaluationReport.Join([scores, RocReport(selections, set), CalibrationReport(selections, set)]);
    }

    /// <summary>The threshold of the highest balanced accuracy.</summary>
    private static Selection AtBestThreshold(Selection selection, LabelledSet set)
    {
        List<RocPoint> roc = Curves.Roc(selection.Against(set));
        RocPoint best = roc.MaxBy(point => point.TruePositiveRate - point.FalsePositiveRate);
        return Selection.AtLeast($"{selection.Method}-best", selection.Scores, best.Threshold);
    }

    private static GridChart ConfusionChart(IReadOnlyList<Selection> selections, LabelledSet set)
    {
        static double[] Shares(Confusion confusion) =>
            [confusion.Recall, 1 - confusion.Recall, 1 - confusion.Specificity, confusion.Specificity];

        List<Selection> all = WithBestThresholds(selections, set);
        return new(
            "confusion",
            $"Confusion matrices, as shares of each class (labels from {set.Labels})",
            [.. all.Select(selection => selection.Method)],
            ["good, kept", "good, rejected", "bad, kept", "bad, rejected"],
            [.. all.Select(selection => Shares(selection.ConfusionOn(set)))]
        );
    }

    private static EvaluationReport RocReport(IReadOnlyList<Selection> selections, LabelledSet set)
    {
        List<object?[]> rows = [];
        List<Series> curves = [];
        foreach (Selection selection in selections)
        {
            // A constant answer has only the curve's two ends.
            List<RocPoint> roc = Thinned(Curves.Roc(selection.Against(set)));
            if (roc.Count <= 2)
                continue;
            foreach (RocPoint point in roc)
                rows.Add([selection.Method, point.Threshold, point.FalsePositiveRate, point.TruePositiveRate]);
            double[] badKept = [.. roc.Select(point => point.FalsePositiveRate)];
            double[] goodKept = [.. roc.Select(point => point.TruePositiveRate)];
            curves.Add(new(selection.Method, badKept, goodKept));
        }

        ResultTable table = new(
            "roc",
            Title: null,
            ["method", "threshold", "false_positive_rate", "true_positive_rate"],
            rows
        );
        LineChart chart = new(
            "roc",
            $"ROC (labels from {set.Labels})",
            "Share of bad RFs kept",
            "Share of good RFs kept",
            [.. curves],
            UnitSquare: true
        );
        return new([table], [chart]);
    }

    private static EvaluationReport CalibrationReport(IReadOnlyList<Selection> selections, LabelledSet set)
    {
        List<object?[]> rows = [];
        List<Series> curves = [];
        foreach (Selection selection in selections.Where(selection => selection.Model is not null))
        {
            List<CalibrationBin> bins = Curves.Calibration(selection.Against(set));
            foreach (CalibrationBin bin in bins)
                rows.Add([selection.Method, bin.MeanProbability, bin.ShareGood, bin.Count]);
            double[] probabilities = [.. bins.Select(bin => bin.MeanProbability)];
            double[] sharesGood = [.. bins.Select(bin => bin.ShareGood)];
            curves.Add(new(selection.Method, probabilities, sharesGood));
        }

        ResultTable table = new(
            "calibration",
            Title: null,
            ["method", "mean_probability", "share_good", "rf_count"],
            rows
        );
        LineChart chart = new(
            "calibration",
            "Calibration, with good and bad RFs weighted equally",
            "Probability given",
            "Share that is good",
            [.. curves],
            UnitSquare: true
        );
        return new([table], [chart]);
    }

    /// <summary>The points at which the curve has moved on visibly.</summary>
    private static List<RocPoint> Thinned(List<RocPoint> roc) =>
        [.. roc.DistinctBy(point => (int)((point.FalsePositiveRate + point.TruePositiveRate) * MaxCurvePoints / 2))];
}
