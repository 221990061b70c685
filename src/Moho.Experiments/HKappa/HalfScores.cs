using MathNet.Numerics.Statistics;
using Moho.Experiments.Evaluation;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.HKappa;

/// <summary>What half of the earthquakes give at one station.</summary>
/// <param name="PsStack">As in <see cref="PhaseStacks"/>.</param>
internal sealed record StationHalf(CrustEstimate[] Estimates, Waveform PsStack);

internal sealed record SplitStation(string Name, StationHalf First, StationHalf Second);

/// <summary>
/// Scores that need no truth. Two halves can agree and both be wrong, as a constant does, so each half's estimate must
/// also find a Ps in the other half's RFs.
/// </summary>
internal static class HalfScores
{
    // Where the Ps of a continent can lie. The stack's RMS here is the unit of amplitude.
    private const double FromS = 2;
    private const double ToS = 12;

    private static readonly string[] SummaryColumns =
    [
        "stations",
        "count",
        "method",
        "median_dh_km",
        "mean_dh_km",
        "mean_dkappa",
        "median_error_km",
        "h_in_1_sigma_percent",
        "h_in_2_sigma_percent",
        "ps_amplitude",
        "ps_positive_percent",
    ];

    private static readonly string[] DetailColumns =
    [
        "station",
        "method",
        "first_h_km",
        "first_h_error_km",
        "first_kappa",
        "second_h_km",
        "second_h_error_km",
        "second_kappa",
        "ps_amplitude",
    ];

    public static EvaluationReport Report(string survey, IReadOnlyList<SplitStation> stations)
    {
        CrustEstimate firstMedian = MedianOf(stations.Select(station => station.First));
        CrustEstimate secondMedian = MedianOf(stations.Select(station => station.Second));
        IEnumerable<Pair> PairsOf(SplitStation station) =>
            station
                .First.Estimates.Append(firstMedian)
                .Zip(station.Second.Estimates.Append(secondMedian), (first, second) =>
                    new Pair(station, first, second)
                );

        Pair[] pairs = [.. stations.SelectMany(PairsOf)];
        var rows = pairs
            .GroupBy(pair => pair.First.Method)
            .Select(method => SummaryRow(survey, method.Key, [.. method]));
        const string Title =
            "Estimates from alternate earthquakes (ps_amplitude is one half's stack, over its RMS, "
            + "where the other half expects Ps)";
        return new(
            [
                new("halves", Title, SummaryColumns, [.. rows]),
                new("halves-stations", null, DetailColumns, [.. pairs.Select(DetailRow)]),
            ],
            []
        );
    }

    /// <summary>One crust for the whole survey: a harder rival than a constant that has never seen it.</summary>
    private static CrustEstimate MedianOf(IEnumerable<StationHalf> halves)
    {
        CrustEstimate[] best = [.. halves.Select(half => half.Estimates[0])];
        double Median(Func<CrustEstimate, double> value) => best.Select(value).Median();
        return CrustPanel.Constant with
        {
            Method = "survey's median",
            Crust = new(
                Median(each => each.Crust.ThicknessKm),
                Median(each => each.Crust.Vp),
                Median(each => each.Crust.Kappa)
            ),
            Cover = new(Median(each => each.Cover?.PsS ?? 0), Median(each => each.Cover?.PpPsS ?? 0)),
        };
    }

    private static object?[] SummaryRow(string survey, string method, Pair[] pairs)
    {
        bool statesErrors = !double.IsNaN(pairs[0].ErrorKm);
        double? Within(int sigmas) =>
            statesErrors
                ? 100.0 * pairs.Count(pair => pair.DifferenceKm <= sigmas * pair.ErrorKm) / pairs.Length
                : null;
        double[] amplitudes = [.. pairs.SelectMany(pair => pair.PsAmplitudes)];
        return
        [
            survey,
            pairs.Length,
            method,
            pairs.Select(pair => pair.DifferenceKm).Median(),
            pairs.Average(pair => pair.DifferenceKm),
            pairs.Average(pair => Math.Abs(pair.First.Crust.Kappa - pair.Second.Crust.Kappa)),
            statesErrors ? pairs.Select(pair => pair.ErrorKm).Median() : null,
            Within(1),
            Within(2),
            amplitudes.Average(),
            100.0 * amplitudes.Count(amplitude => amplitude > 0) / amplitudes.Length,
        ];
    }

    private static object?[] DetailRow(Pair pair)
    {
        var (station, first, second) = pair;
        return
        [
            station.Name,
            first.Method,
            first.Crust.ThicknessKm,
            first.HErrorKm,
            first.Crust.Kappa,
            second.Crust.ThicknessKm,
            second.HErrorKm,
            second.Crust.Kappa,
            pair.PsAmplitudes.Average(),
        ];
    }

    /// <summary>One method's two estimates of a station.</summary>
    private sealed record Pair(SplitStation Station, CrustEstimate First, CrustEstimate Second)
    {
        public double DifferenceKm => Math.Abs(First.Crust.ThicknessKm - Second.Crust.ThicknessKm);

        /// <summary>That of the difference.</summary>
        public double ErrorKm => double.Hypot(First.HErrorKm, Second.HErrorKm);

        public double[] PsAmplitudes =>
            [PsAmplitude(First, Station.Second.PsStack), PsAmplitude(Second, Station.First.PsStack)];

        private static double PsAmplitude(CrustEstimate estimate, Waveform stack)
        {
            double psS = PhaseStacks.DelaysOf(estimate.Crust).Ps + (estimate.Cover?.PsS ?? 0);
            return stack.At(psS) / Math.Max(stack.Rms(FromS, ToS), float.Epsilon);
        }
    }
}
