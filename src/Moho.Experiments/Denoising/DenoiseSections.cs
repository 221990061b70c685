using Moho.Learning.Denoising;
using Moho.Reports.Figures;
using Moho.Seismology;

namespace Moho.Experiments.Denoising;

/// <summary>
/// The comparison in the paper's figures 4 and 6: the first station's nearest ring of bins less their mean, for the
/// truth, each denoiser and the two stacks, side by side and on one scale.
/// </summary>
internal static class DenoiseSections
{
    public static void Write(IReadOnlyList<MethodResult> results, string folder)
    {
        foreach (var component in results.GroupBy(result => (result.Crust, result.Component)))
        {
            MethodResult first = component.First();
            IEnumerable<MethodResult> shown = component.Where(result =>
                result.Station == first.Station && IsShown(result)
            );
            List<RingPanel> panels = [new("noise-free", NearestRing(first.Truth))];
            panels.AddRange(shown.Select(result => new RingPanel(result.Method, NearestRing(result.Estimate))));

            string word = Names.Word(first.Component);
            double distanceDeg = panels[0].Ring.Traces.Keys.First().DistanceDeg;
            using Figure figure = RingPanelsFigure.Draw(
                $"{first.Crust}, {word}, {distanceDeg:0}°, less the mean",
                panels
            );
            figure.Save(Path.Combine(folder, $"{first.Crust}-{word}-sections.png"));
        }
    }

    private static bool IsShown(MethodResult result) =>
        result.Method is not (DenoiseBaselines.Harmonic or DenoiseBaselines.StationMean)
        && !result.Method.EndsWith(DenoiseEvaluation.UnscaledSuffix, StringComparison.Ordinal)
        && !result.Method.EndsWith(DenoiseEvaluation.InputSuffix, StringComparison.Ordinal);

    private static BinTraces NearestRing(BinTraces station)
    {
        double nearestDeg = station.Traces.Keys.Min(bin => bin.DistanceDeg);
        return new BinTraces(station.Traces.Where(bin => bin.Key.DistanceDeg == nearestDeg).ToDictionary()).Variation();
    }
}
