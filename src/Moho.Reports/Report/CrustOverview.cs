using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using ScottPlot;

namespace Moho.Reports.Report;

/// <summary>
/// H and κ across the array, on maps and along its lines, with their errors. Where stations were joined, each one's
/// own estimate stands beside the joint one.
/// </summary>
internal sealed class CrustOverview(
    IReadOnlyList<StationSummary> stations,
    IReadOnlyList<LineStations> lines,
    PageFigures figures
)
{
    private const string OwnMethod = Learning.Crust.CrustModel.Method;

    private static readonly Quantity Thickness = new(
        "h",
        new("Crustal thickness", "H (km)", MinSpan: 5, RunsDown: true),
        new ScottPlot.Colormaps.Viridis(),
        estimate => estimate.Crust.ThicknessKm,
        estimate => estimate.HErrorKm
    );

    private static readonly Quantity Kappa = new(
        "kappa",
        new("Vp/Vs ratio", "κ", MinSpan: 0.1, RunsDown: false),
        new ScottPlot.Colormaps.Plasma(),
        estimate => estimate.Crust.Kappa,
        estimate => estimate.KappaError
    );

    private readonly StationSummary[] _placed = [.. stations.Where(station => station.Position is not null)];
    private readonly bool _isJoined = stations.Any(station => station.IsJoined);

    /// <summary>Null where no station has an estimate.</summary>
    public Html? Maps()
    {
        if (!Array.Exists(_placed, station => Main(station) is not null))
            return null;
        string which = _isJoined
            ? "The joint estimate, or the best one where there is none."
            : "Each station's best estimate.";
        Html thickness = ValueMaps(Thickness, $"{which} A click opens a station's page.");
        Html kappa = ValueMaps(Kappa, "Small circles are in doubt; white ones have no estimate.");
        Html? errors = _placed.Length > 1 ? Html.Of($"{ErrorMap(Thickness)}{ErrorMap(Kappa)}") : null;
        return $"""<div class="plates">{thickness}{kappa}{errors}</div>""";
    }

    /// <summary>Null where no line has two stations with an estimate.</summary>
    public Html? Profiles()
    {
        LineStations[] shown = [.. lines.Where(line => line.Near.Count(each => Main(each.Summary) is not null) > 1)];
        return Html.If(
            shown.Length > 0,
            Html.Each(shown, line => Html.Of($"{Profile(line, Thickness)}{Profile(line, Kappa)}"))
        );
    }

    private static CrustEstimate? By(string method, StationSummary station) =>
        station.Estimates.FirstOrDefault(estimate => estimate.Method == method);

    private static CrustEstimate? Main(StationSummary station) => station.Best;

    private static CrustEstimate? Own(StationSummary station) => By(OwnMethod, station);

    private Html ValueMaps(Quantity quantity, string caption)
    {
        IEnumerable<CrustEstimate?> shown = _isJoined
            ? _placed.Select(Main).Concat(_placed.Select(Own))
            : _placed.Select(Main);
        ColourScale scale = ColourScale.Over(
            shown.OfType<CrustEstimate>().Select(quantity.ValueOf),
            quantity.Axis.MinSpan,
            quantity.Colours
        );
        Figure Map(string title, Func<StationSummary, CrustEstimate?> estimateOf) =>
            MapFigure.Values(title, Content(estimateOf, quantity.ValueOf), scale, quantity.Axis.Axis);

        string title = quantity.Axis.Title;
        if (!_isJoined)
            return $"{figures.Add($"map-{quantity.Key}", Map(title, Main), caption)}";
        Html? own = figures.Add(
            $"map-{quantity.Key}-own",
            Map($"{title}, each station alone", Own),
            $"Each station's own estimate ({OwnMethod}), in the colours of the joint one."
        );
        return $"{own}{figures.Add($"map-{quantity.Key}", Map($"{title}, stations joined", Main), caption)}";
    }

    private Html? ErrorMap(Quantity quantity)
    {
        MapContent content = Content(Main, quantity.ErrorOf);
        ColourScale scale = ColourScale.FromZero(
            content.Stations.Select(station => station.Value).OfType<double>(),
            quantity.Axis.MinSpan / 5
        );
        return figures.Add(
            $"map-{quantity.Key}-error",
            MapFigure.Values($"{quantity.Axis.Title}: error", content, scale, $"Error of {quantity.Axis.Axis}"),
            $"One standard deviation of the {(_isJoined ? "joint" : "best")} estimate."
        );
    }

    private MapContent Content(Func<StationSummary, CrustEstimate?> estimateOf, Func<CrustEstimate, double> valueOf)
    {
        MapPoint Point(StationSummary station)
        {
            MapPoint point = new(station.Station.Code, station.Position!.Value);
            if (estimateOf(station) is not { } estimate)
                return point with { Doubtful = true, Link = new(station.Address, $"{station.Station}") };
            string title = $"{station.Station}: H {estimate.Crust.ThicknessKm:0.0} km, κ {estimate.Crust.Kappa:0.00}";
            return point with
            {
                Value = valueOf(estimate),
                Doubtful = !estimate.IsSound,
                Link = new(station.Address, title),
            };
        }

        return new(Array.ConvertAll(_placed, Point), [.. lines.Select(line => line.Line)]);
    }

    private Html? Profile(LineStations line, Quantity quantity)
    {
        LineSeries Series(
            string name,
            Color colour,
            Func<StationSummary, CrustEstimate?> estimateOf,
            double shiftKm = 0
        ) =>
            new(
                name,
                colour,
                [
                    .. from station in line.Near
                    let estimate = estimateOf(station.Summary)
                    where estimate is not null
                    select new LinePoint(
                        station.AlongKm + shiftKm,
                        quantity.ValueOf(estimate),
                        quantity.ErrorOf(estimate)
                    ),
                ]
            );

        // A little to the side, so that the two bars of a station can both be seen.
        double asideKm = -3 * line.LengthKm / Figure.FullWidth;
        LineSeries[] series = _isJoined
            ?
            [
                Series($"Each station alone ({OwnMethod})", Color.FromHex("#A3ACB5"), Own, asideKm),
                Series("Stations joined (best)", Figure.Series[1], Main),
            ]
            : [Series("Best estimate", Figure.Series[1], Main)];
        return figures.Add(
            line.Line.FigureName($"profile-{quantity.Key}"),
            AlongLineFigure.Draw(line.Line, quantity.Axis, series, (Figure.FullWidth, 340)),
            $"The {Names.Count(line.Near.Length, "station")} within {line.HalfWidthKm:#,0.#} km of the line. "
                + "Bars are one standard deviation."
        );
    }

    /// <param name="Key">In the names of its figures.</param>
    private sealed record Quantity(
        string Key,
        LineQuantity Axis,
        IColormap Colours,
        Func<CrustEstimate, double> ValueOf,
        Func<CrustEstimate, double> ErrorOf
    );
}
