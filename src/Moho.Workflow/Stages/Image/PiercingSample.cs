using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;

namespace Moho.Workflow.Stages.Image;

/// <summary>Where rays cross one depth: all of them, or every so many where a map could not show all.</summary>
internal sealed class PiercingSample(GridAxis depths, double nearKm)
{
    private const int MaxPoints = 4000;

    private readonly int _depth = depths.Nearest(nearKm);
    private int _seen;
    private int _stride = 1;

    public double DepthKm => depths[_depth];

    public List<Position> Points { get; private set; } = [];

    public void Add(Position station, Ray ray, ConversionPath path)
    {
        const int Decimals = 4;
        if (_depth < path.First || _depth >= path.End || _seen++ % _stride != 0)
            return;
        Position point = DepthConversion.PiercingPoint(station, ray, path.OffsetsKm[_depth]);
        Points.Add(new(Math.Round(point.Latitude, Decimals), Math.Round(point.Longitude, Decimals)));
        if (Points.Count < MaxPoints)
            return;
        Points = [.. Points.Where((_, index) => index % 2 == 0)];
        _stride *= 2;
    }
}
