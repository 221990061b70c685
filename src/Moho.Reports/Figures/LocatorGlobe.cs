using Moho.Reports.Coastlines;
using Moho.Seismology.Earth;
using ScottPlot;

namespace Moho.Reports.Figures;

/// <summary>A small globe that shows where on Earth a map lies.</summary>
internal static class LocatorGlobe
{
    public const float Radius = 42;

    public static void Add(Figure figure, Pixel middle, Position place)
    {
        // Seen from far above the place. What lies behind the globe is drawn on its rim.
        Pixel At(Position position)
        {
            double reach = Radius * double.SinPi(Math.Min(90, place.DistanceDegTo(position)) / 180);
            var (east, north) = double.SinCosPi(place.AzimuthDegTo(position) / 180);
            return new(middle.X + reach * east, middle.Y - reach * north);
        }

        Outline land = new();
        foreach (Position[] shore in WorldAtlas.Standard.Shores.Where(shore => IsShown(shore, place)))
        {
            Pixel last = At(shore[0]);
            land.MoveTo(last);
            foreach (Pixel pixel in shore.Select(At).Where(pixel => pixel.DistanceFrom(last) >= 1))
                land.LineTo(last = pixel);
        }

        Outline rim = new Outline().Circle(middle, Radius);
        figure.Shapes.Add(new(rim, Colors.White));
        figure.Shapes.Add(new(land, Color.FromHex("#B9BFC4")));
        figure.Stroke(rim, BaseMap.Shore, width: 0.8);
        figure.Shapes.Add(new(new Outline().Circle(middle, 3), Figure.Series[0], Colors.White));
    }

    private static bool IsShown(Position[] shore, Position place)
    {
        const int FewestPoints = 40;
        return shore.Length >= FewestPoints && Array.Exists(shore, point => place.DistanceDegTo(point) < 90);
    }
}
