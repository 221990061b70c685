using Moho.Seismology.Dispersion;
using Moho.Seismology.Inversion;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A shear-speed profile with its band, and how its models fit the data.</summary>
internal static class InversionFigures
{
    private const int ProfileHeight = 540;
    private const string DepthAxis = "Depth below the sensor (km)";
    private const string SpeedAxis = "Vs (km/s)";

    private static readonly Color Posterior = Figure.Series[1];

    public static Figure Profile(ShearProfile profile)
    {
        Figure figure = new("Shear speed", SpeedAxis, DepthAxis, height: ProfileHeight);
        SetLimits(figure, [profile.Vs.Low, profile.Vs.High], profile.DepthsKm);
        AddBand(figure, profile.Vs, (i, vs) => figure.At(vs, profile.DepthsKm[i]), Posterior);
        AddMoho(figure, profile);
        figure.Plot.Legend.ManualItems.Add(LegendLine("Median", Posterior));
        figure.Plot.Legend.ManualItems.Add(new() { LabelText = "90 % band", FillColor = Pale(Posterior) });
        figure.Plot.ShowLegend(Alignment.LowerLeft);
        return figure;
    }

    public static Figure Interfaces(ShearProfile profile)
    {
        GridAxis depthsKm = profile.DepthsKm;
        Figure figure = new(
            "Interfaces",
            $"Probability of an interface in each {depthsKm.Step} km",
            DepthAxis,
            height: ProfileHeight
        );
        figure.Plot.Axes.SetLimits(0, 1.05 * Math.Max(0.1, profile.InterfaceProbability.Max()), BottomKm(depthsKm), 0);
        Pixel[] Bar(float probability, int i) =>
            [
                figure.At(probability, depthsKm[i] - depthsKm.Step / 2),
                figure.At(probability, depthsKm[i] + depthsKm.Step / 2),
            ];
        Pixel[] outline =
        [
            figure.At(0, 0),
            .. profile.InterfaceProbability.SelectMany(Bar),
            figure.At(0, BottomKm(depthsKm)),
        ];
        figure.Plot.Add.Plottable(Underlay.Lines([outline], Posterior, width: 0, Posterior));
        AddMoho(figure, profile);
        figure.Plot.ShowLegend(Alignment.LowerRight);
        return figure;
    }

    public static Figure Stacks(RfFit fit)
    {
        Figure figure = new("Fit to the RFs", "Time after P (s)", "Stacks, by slowness");
        double apart = Math.Max(1e-6, fit.Stacks.Max(stack => stack.Observed.Max() - stack.Observed.Min()));
        double lowest = fit.Stacks[0].Observed.Min() / apart;
        figure.Plot.Axes.SetLimits(fit.TimesS.First, fit.TimesS.Last, lowest - 0.15, fit.Stacks.Length + 0.1);
        figure.Plot.Axes.Left.SetTicks([], []);
        foreach (var (row, stack) in fit.Stacks.Index())
        {
            Pixel At(int i, double amplitude) => figure.At(fit.TimesS[i], row + amplitude / apart);
            AddBand(figure, stack.Predicted, At, Posterior);
            figure.Plot.Add.Plottable(Underlay.Lines([Line(stack.Observed, At)], Figure.Ink, width: 1));
            string label = $"{stack.SlownessSPerKm:0.000} s/km, {Seismology.Names.Count(stack.RfCount, "RF")}  ";
            figure.AddText(label, fit.TimesS.Last, row + 0.25, Alignment.LowerRight);
        }

        return figure;
    }

    /// <summary>Null without dispersion.</summary>
    public static Figure? Dispersion(CurveFit[] curves)
    {
        if (curves.Length == 0)
            return null;
        Figure figure = new("Fit to the dispersion", "Period (s)", "Velocity (km/s)");
        float[] velocities =
        [
            .. curves.SelectMany(curve =>
                curve.Observed.VelocitiesKmS.Select(v => (float)v).Concat(curve.Predicted.Median)
            ),
        ];
        double longestS = curves.Max(curve => curve.Observed.PeriodsS[^1]);
        figure.Plot.Axes.SetLimits(0, 1.04 * longestS, velocities.Min() - 0.15, velocities.Max() + 0.15);
        foreach (var (observed, predicted, _) in curves)
        {
            Color colour = Figure.Series[(int)observed.Kind];
            AddBand(figure, predicted, (i, velocity) => figure.At(observed.PeriodsS[i], velocity), colour);
            Pixel[] ErrorBar(double periodS, int i) =>
                [
                    figure.At(periodS, observed.VelocitiesKmS[i] - observed.SigmasKmS[i]),
                    figure.At(periodS, observed.VelocitiesKmS[i] + observed.SigmasKmS[i]),
                ];
            figure.Plot.Add.Plottable(Underlay.Lines([.. observed.PeriodsS.Select(ErrorBar)], colour, width: 1));
            var points = figure.Plot.Add.Markers(
                observed.PeriodsS,
                observed.VelocitiesKmS,
                MarkerShape.FilledCircle,
                6,
                colour
            );
            points.LegendText = observed.Kind.Title();
        }

        figure.Plot.ShowLegend(Alignment.LowerRight);
        return figure;
    }

    /// <summary>The median of each station, all on one pair of axes.</summary>
    public static Figure Medians(IReadOnlyList<float[]> medians, GridAxis depthsKm)
    {
        Figure figure = new("Median profiles", SpeedAxis, DepthAxis, height: ProfileHeight);
        SetLimits(figure, medians, depthsKm);
        Pixel[][] lines = [.. medians.Select(vs => Line(vs, (i, value) => figure.At(value, depthsKm[i])))];
        Color colour = Posterior.WithAlpha(Math.Clamp(3.0 / Math.Sqrt(medians.Count), 0.2, 0.8));
        figure.Plot.Add.Plottable(Underlay.Lines(lines, colour, width: 1));
        return figure;
    }

    private static double BottomKm(GridAxis depthsKm) => depthsKm.Last + depthsKm.Step / 2;

    private static Color Pale(Color colour) => colour.WithAlpha(0.25);

    private static LegendItem LegendLine(string label, Color colour) =>
        new()
        {
            LabelText = label,
            LineColor = colour,
            LineWidth = 2,
        };

    private static Pixel[] Line(float[] values, Func<int, double, Pixel> at) =>
        [.. values.Select((value, i) => at(i, value))];

    private static void SetLimits(Figure figure, IReadOnlyList<float[]> speeds, GridAxis depthsKm)
    {
        double slowest = Math.Min(2.8, speeds.Min(vs => vs.Min()) - 0.1);
        double fastest = Math.Max(4.8, speeds.Max(vs => vs.Max()) + 0.1);
        figure.Plot.Axes.SetLimits(slowest, fastest, BottomKm(depthsKm), 0);
    }

    private static void AddBand(Figure figure, PosteriorBand band, Func<int, double, Pixel> at, Color colour)
    {
        Pixel[] outline = [.. Line(band.Low, at), .. Enumerable.Reverse(Line(band.High, at))];
        figure.Plot.Add.Plottable(Underlay.Lines([outline], Pale(colour), width: 0, Pale(colour)));
        figure.Plot.Add.Plottable(Underlay.Lines([Line(band.Median, at)], colour, width: 1.6f));
    }

    private static void AddMoho(Figure figure, ShearProfile profile)
    {
        var line = figure.Plot.Add.HorizontalLine(
            profile.MohoKm.Median,
            width: 1.2f,
            Figure.Series[0],
            LinePattern.Dashed
        );
        line.LegendText = $"Moho, {profile.MohoKm.Median:0.0} ± {profile.MohoKm.Error:0.0} km";
    }
}
