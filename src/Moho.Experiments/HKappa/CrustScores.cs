using Moho.Experiments.Evaluation;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.HKappa;

/// <summary>Each method's estimate for one station whose crust is known.</summary>
/// <param name="Group">The kind of simulated station, or the survey.</param>
/// <param name="Kappa">Null where none is published.</param>
internal sealed record ScoredStation(string Group, string Name, double HKm, double? Kappa, CrustEstimate[] Estimates);

/// <summary>The tables and figures of an evaluation of H and κ.</summary>
internal static class CrustScores
{
    private const double FarKm = 10;

    public static ResultTable Summary(
        string name,
        string title,
        IEnumerable<(string Group, IReadOnlyList<ScoredStation> Stations)> groups
    ) =>
        new(
            name,
            title,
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
            ],
            [
                .. groups.SelectMany(
                    group => ByMethod(group.Stations),
                    (group, method) => Row(group.Group, method.Key, [.. method])
                ),
            ]
        );

    public static ResultTable Details(string name, IEnumerable<ScoredStation> stations) =>
        new(
            name,
            null,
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
            ],
            [
                .. stations.SelectMany(
                    station => station.Estimates,
                    (s, e) =>
                        (object?[])
                            [
                                s.Group,
                                s.Name,
                                s.HKm,
                                s.Kappa,
                                e.Method,
                                e.Crust.ThicknessKm,
                                e.HErrorKm,
                                e.Crust.Kappa,
                                e.KappaError,
                                e.RfCount,
                                Names.Words(e.Warnings),
                            ]
                ),
            ]
        );

    /// <summary>For each method, the share of stations at which H is within a given error.</summary>
    public static LineChart Chart(string name, string title, IReadOnlyList<ScoredStation> stations)
    {
        double[] percents = [.. Enumerable.Range(0, 101).Select(step => step * 0.3)];
        return new(
            name,
            title,
            "dH/H (%)",
            "Share of stations within it",
            [
                .. ByMethod(stations)
                    .Select(method => new Series(
                        method.Key,
                        percents,
                        Array.ConvertAll(percents, percent =>
                            method.Average(pair =>
                                100 * Math.Abs(pair.Estimate.Crust.ThicknessKm / pair.Station.HKm - 1) <= percent
                                    ? 1.0
                                    : 0
                            )
                        )
                    )),
            ]
        );
    }

    private static IEnumerable<IGrouping<string, (ScoredStation Station, CrustEstimate Estimate)>> ByMethod(
        IEnumerable<ScoredStation> stations
    ) =>
        stations
            .SelectMany(station => station.Estimates, (station, estimate) => (station, estimate))
            .GroupBy(pair => pair.estimate.Method);

    private static object?[] Row(string group, string method, (ScoredStation Station, CrustEstimate Estimate)[] pairs)
    {
        (double Miss, double Truth, double Error)[] h =
        [
            .. pairs.Select(p =>
                (Math.Abs(p.Estimate.Crust.ThicknessKm - p.Station.HKm), p.Station.HKm, p.Estimate.HErrorKm)
            ),
        ];
        (double Miss, double Truth, double Error)[] kappa =
        [
            .. pairs
                .Where(p => p.Station.Kappa is not null)
                .Select(p =>
                    (
                        Math.Abs(p.Estimate.Crust.Kappa - p.Station.Kappa!.Value),
                        p.Station.Kappa.Value,
                        p.Estimate.KappaError
                    )
                ),
        ];
        static double? Relative((double Miss, double Truth, double Error)[] all) =>
            all.Average(one => (double?)100 * one.Miss / one.Truth);
        static double? Covered((double Miss, double Truth, double Error)[] all) =>
            all.Average(one =>
                double.IsNaN(one.Error) ? (double?)null
                : one.Miss <= 2 * one.Error ? 100
                : 0
            );
        double[] misses = [.. h.Select(one => one.Miss).Order()];
        return
        [
            group,
            pairs.Length,
            method,
            Relative(h),
            Relative(kappa),
            (misses[(misses.Length - 1) / 2] + misses[misses.Length / 2]) / 2,
            misses.Count(miss => miss > FarKm),
            Covered(h),
            Covered(kappa),
        ];
    }
}
