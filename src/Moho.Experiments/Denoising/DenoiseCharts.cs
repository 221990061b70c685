using Moho.Learning.Denoising;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Experiments.Denoising;

/// <summary>
/// The figures of <c>moho evaluate denoise</c> for one crust and component. They show the first station's nearest ring
/// of bins, as do the paper's figures 4 to 7.
/// </summary>
internal sealed class DenoiseCharts
{
    private readonly MethodResult[] _methods;
    private readonly Bin[] _ring;
    private readonly string _name;
    private readonly string _place;

    private DenoiseCharts(MethodResult[] results)
    {
        MethodResult first = results[0];
        _methods = [.. results.Where(result => result.Station == first.Station)];
        double nearestDeg = first.Truth.Traces.Keys.Min(bin => bin.DistanceDeg);
        _ring = [.. first.Truth.Traces.Keys.Where(bin => bin.DistanceDeg == nearestDeg)];
        _name = $"{first.Crust}-{Names.Word(first.Component)}";
        _place = $"{first.Crust}, {Names.Word(first.Component)}, {nearestDeg:0}°";
    }

    public static IEnumerable<Chart> Of(IReadOnlyList<MethodResult> results)
    {
        foreach (var component in results.GroupBy(result => (result.Crust, result.Component)))
        {
            DenoiseCharts charts = new([.. component]);
            yield return charts.Error();
            yield return charts.Amplitude();
        }
    }

    private LineChart Error()
    {
        static double LogError(float[] trace) => Math.Log10(Math.Max(DenoiseTables.MeanSquare(trace), 1e-12));
        Series[] series = [.. _methods.Select(result => AroundRing(result.Method, result.Error, LogError))];
        return new($"{_name}-error", $"Error ({_place})", "Back-azimuth (°)", "log10 of mean squared error", series);
    }

    private LineChart Amplitude()
    {
        BinTraces truth = _methods[0].Truth.Variation();
        double Power(int sample) => _ring.Sum(bin => Math.Pow(truth.Traces[bin][sample], 2));
        int strongest = Enumerable.Range(0, BinTraces.Samples).MaxBy(Power);

        List<Series> series = [AroundRing("noise-free", truth, trace => trace[strongest])];
        foreach (MethodResult result in _methods.Where(result => result.Method != DenoiseBaselines.StationMean))
            series.Add(AroundRing(result.Method, result.Estimate.Variation(), trace => trace[strongest]));
        return new(
            $"{_name}-amplitude",
            $"At {BinTraces.FromS + strongest * BinTraces.IntervalS:0.0} s, where it varies most ({_place})",
            "Back-azimuth (°)",
            "Amplitude less the station's mean",
            series
        );
    }

    private Series AroundRing(string label, BinTraces traces, Func<float[], double> value) =>
        new(label, [.. _ring.Select(bin => bin.BackAzimuthDeg)], [.. _ring.Select(bin => value(traces.Traces[bin]))]);
}
