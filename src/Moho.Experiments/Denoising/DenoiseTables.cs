using System.Numerics.Tensors;
using Moho.Experiments.Evaluation;
using Moho.Learning.Denoising;
using Moho.Seismology;

namespace Moho.Experiments.Denoising;

/// <summary>The tables of <c>moho evaluate denoise</c>.</summary>
internal static class DenoiseTables
{
    /// <summary>Polarity is compared where the true variation is at least this share of the station's peak.</summary>
    private const double StrongShare = 0.3;

    /// <summary>A weaker variation than this is never strong, even over a flat crust.</summary>
    private const double LeastStrong = 1e-3;

    /// <summary>A row for each crust, component and method.</summary>
    public static ResultTable Scores(IReadOnlyList<MethodResult> results)
    {
        List<object?[]> rows = [];
        foreach (var component in results.GroupBy(result => (result.Crust, result.Component)))
        {
            MethodResult[] linear = [.. component.Where(result => result.Method == DenoiseBaselines.Linear)];
            foreach (var method in component.GroupBy(result => result.Method))
                rows.Add(ScoreRow([.. method], linear.ToDictionary(result => result.Station)));
        }

        return new(
            "scores",
            $"Against the noise-free RFs from {BinTraces.FromS} to 30 s, "
                + "as shares of the linear stack's figure (simulation)",
            [
                "crust",
                "component",
                "method",
                "mse",
                "worst_station_mse",
                "mse_with_mean",
                "energy",
                "variation",
                "right_polarity",
                "variation_correlation",
            ],
            rows
        );
    }

    /// <summary>A row for each bin and method.</summary>
    public static ResultTable Bins(IReadOnlyList<MethodResult> results)
    {
        List<object?[]> rows = [];
        foreach (var station in results.GroupBy(result => (result.Crust, result.Component, result.Station)))
        {
            MethodResult linear = station.First(result => result.Method == DenoiseBaselines.Linear);
            rows.AddRange(station.SelectMany(result => BinRows(result, linear)));
        }

        return new(
            "bins",
            null,
            [
                "crust",
                "component",
                "method",
                "station",
                "back_azimuth_deg",
                "distance_deg",
                "mse_ppm",
                "mse_over_linear_stack",
            ],
            rows
        );
    }

    public static double MeanSquare(float[] trace) => TensorPrimitives.SumOfSquares<float>(trace) / trace.Length;

    /// <param name="stations">One method's results.</param>
    /// <param name="linear">The linear stack's, by station.</param>
    private static object?[] ScoreRow(MethodResult[] stations, Dictionary<string, MethodResult> linear)
    {
        double Share(Func<MethodResult, BinTraces> measure)
        {
            double own = stations.Sum(result => measure(result).MeanSquare);
            return own / stations.Sum(result => measure(linear[result.Station]).MeanSquare);
        }

        return
        [
            stations[0].Crust,
            Names.Word(stations[0].Component),
            stations[0].Method,
            Share(result => result.Error),
            stations.Max(result => result.Error.MeanSquare / linear[result.Station].Error.MeanSquare),
            Share(result => result.Estimate.Less(result.Truth)),
            Share(result => result.Estimate),
            Share(result => result.Estimate.Variation()),
            RightPolarityShare(stations),
            VariationCorrelation(stations),
        ];
    }

    /// <summary>
    /// Of the method's variation with the true one, as a mean of the stations. Unlike the error, it does not reward a
    /// method for giving every bin the same trace.
    /// </summary>
    private static double? VariationCorrelation(MethodResult[] stations) =>
        stations[0].Method == DenoiseBaselines.StationMean
            ? null
            : stations.Average(result => result.Estimate.Variation().Correlation(result.Truth.Variation()));

    /// <summary>Null where the truth or the method has no variation.</summary>
    private static double? RightPolarityShare(MethodResult[] stations)
    {
        bool[] isRight = [.. stations.SelectMany(PolarityIsRight)];
        if (isRight.Length == 0 || stations[0].Method == DenoiseBaselines.StationMean)
            return null;
        return isRight.Count(right => right) / (double)isRight.Length;
    }

    /// <summary>For each sample at which the true variation is strong.</summary>
    private static IEnumerable<bool> PolarityIsRight(MethodResult result)
    {
        BinTraces truth = result.Truth.Variation();
        BinTraces estimate = result.Estimate.Variation();
        float peak = truth.Traces.Values.Max(trace => Math.Abs(TensorPrimitives.MaxMagnitude<float>(trace)));
        double strong = Math.Max(LeastStrong, StrongShare * peak);
        foreach (var (bin, trace) in truth.Traces)
        {
            foreach (var (expected, found) in trace.Zip(estimate.Traces[bin]))
            {
                if (Math.Abs(expected) >= strong)
                    yield return expected * found > 0;
            }
        }
    }

    private static IEnumerable<object?[]> BinRows(MethodResult result, MethodResult linear)
    {
        foreach (var (bin, error) in result.Error.Traces)
        {
            yield return
            [
                result.Crust,
                Names.Word(result.Component),
                result.Method,
                result.Station,
                bin.BackAzimuthDeg,
                bin.DistanceDeg,
                1e6 * MeanSquare(error),
                MeanSquare(error) / MeanSquare(linear.Error.Traces[bin]),
            ];
        }
    }
}
