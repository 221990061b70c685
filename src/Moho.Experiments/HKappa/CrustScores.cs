using Moho.Experiments.Evaluation;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.HKappa;

/// <summary>Each method's estimate for one station whose crust is known.</summary>
/// <param name="Group">The kind of simulated station, or the survey.</param>
/// <param name="Kappa">Null where none is published.</param>
internal sealed record ScoredStation(string Group, string Name, double HKm, double? Kappa, CrustEstimate[] Estimates);

/// <summary>Stations whose scores are averaged together.</summary>
internal sealed record StationGroup(string Name, IReadOnlyList<ScoredStation> Stations);

/// <summary>The tables and figures of an evaluation of H and κ.</summary>
internal static class CrustScores
{
    private const double FarKm = 10;

    private static readonly string[] SummaryColumns =
    [
        "stations",
        "count",
        "method",
        "dh_h_percent",
        "dkappa_kappa_percent",
        "median_dh_km",
        "beyond_10_km",
        "h_in_2_sigma_percent",
        "kappa_in_2_sigma_percent",
        "mean_dh_km",
        "mean_dkappa",
    ];

    private static readonly string[] DetailColumns =
    [
        "stations",
        "station",
        "true_h_km",
        "true_kappa",
        "method",
        "h_km",
        "h_error_km",
        "kappa",
        "kappa_error",
        "rf_count",
        "flags",
    ];

    /// <summary>A row for each group and method.</summary>
    public static ResultTable Summary(string name, string title, IEnumerable<StationGroup> groups)
    {
        List<object?[]> rows = [];
        foreach (StationGroup group in groups)
            rows.AddRange(ByMethod(group.Stations).Select(method => SummaryRow(group.Name, method.Key, [.. method])));
        return new(name, title, SummaryColumns, rows);
    }

    /// <summary>A row for each station and method.</summary>
    public static ResultTable Details(string name, IEnumerable<ScoredStation> stations) =>
        new(name, Title: null, DetailColumns, [.. Outcomes(stations).Select(DetailRow)]);

    /// <summary>For each method, the share of stations at which H is within a given error.</summary>
    public static LineChart Chart(string name, string title, IReadOnlyList<ScoredStation> stations)
    {
        double[] percents = [.. Enumerable.Range(0, 101).Select(step => step * 0.3)];
        List<Series> curves = [];
        foreach (var method in ByMethod(stations))
        {
            double[] errors = [.. method.Select(outcome => outcome.HPercentOff)];
            double ShareWithin(double percent) => (double)errors.Count(error => error <= percent) / errors.Length;
            curves.Add(new(method.Key, percents, Array.ConvertAll(percents, ShareWithin)));
        }

        return new(name, title, "dH/H (%)", "Share of stations within it", [.. curves]);
    }

    private static IEnumerable<Outcome> Outcomes(IEnumerable<ScoredStation> stations) =>
        stations.SelectMany(station => station.Estimates, (station, estimate) => new Outcome(station, estimate));

    private static IEnumerable<IGrouping<string, Outcome>> ByMethod(IEnumerable<ScoredStation> stations) =>
        Outcomes(stations).GroupBy(outcome => outcome.Estimate.Method);

    private static object?[] DetailRow(Outcome outcome)
    {
        var (station, estimate) = outcome;
        return
        [
            station.Group,
            station.Name,
            station.HKm,
            station.Kappa,
            estimate.Method,
            estimate.Crust.ThicknessKm,
            estimate.HErrorKm,
            estimate.Crust.Kappa,
            estimate.KappaError,
            estimate.RfCount,
            Names.Words(estimate.Warnings),
        ];
    }

    private static object?[] SummaryRow(string group, string method, Outcome[] outcomes)
    {
        Miss[] h = [.. outcomes.Select(outcome => outcome.H)];
        Miss[] kappa = [.. outcomes.Select(outcome => outcome.Kappa).OfType<Miss>()];
        double[] sortedKm = [.. h.Select(miss => miss.Size).Order()];
        double medianKm = (sortedKm[(sortedKm.Length - 1) / 2] + sortedKm[sortedKm.Length / 2]) / 2;
        return
        [
            group,
            outcomes.Length,
            method,
            MeanPercent(h),
            MeanPercent(kappa),
            medianKm,
            sortedKm.Count(km => km > FarKm),
            PercentInTwoSigma(h),
            PercentInTwoSigma(kappa),
            MeanSize(h),
            MeanSize(kappa),
        ];
    }

    private static double? MeanSize(Miss[] misses) => misses.Length == 0 ? null : misses.Average(miss => miss.Size);

    private static double? MeanPercent(Miss[] misses) =>
        misses.Length == 0 ? null : misses.Average(miss => 100 * miss.Size / miss.Truth);

    /// <summary>Null for a method that states no error.</summary>
    private static double? PercentInTwoSigma(Miss[] misses)
    {
        Miss[] stated = Array.FindAll(misses, miss => !double.IsNaN(miss.StatedError));
        int covered = stated.Count(miss => miss.Size <= 2 * miss.StatedError);
        return stated.Length == 0 ? null : 100.0 * covered / stated.Length;
    }

    /// <summary>An estimate of one quantity, beside the truth.</summary>
    private sealed record Miss(double Estimate, double Truth, double StatedError)
    {
        public double Size => Math.Abs(Estimate - Truth);
    }

    /// <summary>What one method gave at one station.</summary>
    private sealed record Outcome(ScoredStation Station, CrustEstimate Estimate)
    {
        public Miss H => new(Estimate.Crust.ThicknessKm, Station.HKm, Estimate.HErrorKm);

        public Miss? Kappa => Station.Kappa is { } truth ? new(Estimate.Crust.Kappa, truth, Estimate.KappaError) : null;

        public double HPercentOff => 100 * Math.Abs(Estimate.Crust.ThicknessKm / Station.HKm - 1);
    }
}
