using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>A wave that changes its kind at an interface.</summary>
internal enum Conversion
{
    Ps,
    Sp,
}

/// <summary>For each depth of an image, when one ray's conversion from there arrives, and where it happens.</summary>
internal sealed class ConversionPath(int depths)
{
    public MohoDelays[] Delays { get; } = new MohoDelays[depths];

    /// <summary>From the station toward the earthquake, measured at sea level.</summary>
    public float[] OffsetsKm { get; } = new float[depths];

    /// <summary>The first depth that is not above the sensor.</summary>
    public int First { get; set; }

    /// <summary>One past the last depth that the ray reaches.</summary>
    public int End { get; set; }
}

/// <summary>
/// Time to depth under one station, for plane waves in a sphere. With q = √(1/v² − p²) and p growing as R/r, a layer
/// of thickness dz delays Ps by (qs − qp) dz, PpPs by (qs + qp) dz and PpSs by 2 qs dz. It moves the converted leg by
/// (p/q) dz, which is R/r times as far at sea level.
/// </summary>
internal sealed class DepthConversion
{
    /// <summary>Speeds are taken as uniform over no more than this.</summary>
    private const double MaxLayerKm = 1;

    private const double SameDepthKm = 1e-6;

    private readonly Subsurface _ground;
    private readonly GridAxis _depths;
    private readonly int _firstDepth;
    private readonly ThinLayer[] _layers;

    public DepthConversion(Subsurface ground, GridAxis depths)
    {
        _ground = ground;
        _depths = depths;
        _firstDepth = Math.Clamp(
            (int)Math.Ceiling((-ground.HeightKm - SameDepthKm - depths.First) / depths.Step),
            0,
            depths.Count
        );
        _layers = [.. Layers()];
    }

    public static Position PiercingPoint(Position station, Ray ray, double offsetKm) =>
        station.Travel(ray.BackAzimuthDeg, offsetKm / Slowness.KmPerDegree);

    public ConversionPath Trace(Ray ray, Conversion conversion)
    {
        ConversionPath path = new(_depths.Count);
        Trace(ray, conversion, path);
        return path;
    }

    /// <summary>Fills a path that is used again and again. It ends where P turns.</summary>
    public void Trace(Ray ray, Conversion conversion, ConversionPath path)
    {
        ThinLayer[] layers = _ground.Grid is { } grid ? LayersAlong(ray, grid) : _layers;
        double delayOfP = 0;
        double delayOfS = 0;
        double offsetKm = 0;
        int depth = _firstDepth;
        foreach (ref readonly ThinLayer layer in layers.AsSpan())
        {
            double p = ray.Slowness.SecondsPerKm * layer.Stretch;
            if (p * p >= layer.SquaredSlownessP)
                break;
            double verticalP = Math.Sqrt(layer.SquaredSlownessP - p * p);
            double verticalS = Math.Sqrt(layer.SquaredSlownessS - p * p);
            delayOfP += verticalP * layer.ThicknessKm;
            delayOfS += verticalS * layer.ThicknessKm;
            offsetKm += layer.Stretch * layer.ThicknessKm * p / (conversion == Conversion.Ps ? verticalS : verticalP);
            if (!layer.EndsAtImageDepth)
                continue;

            MohoDelays inRock = new(delayOfS - delayOfP, delayOfS + delayOfP, 2 * delayOfS);
            path.Delays[depth] = inRock + layer.CoverShare * _ground.CoverDelays;
            path.OffsetsKm[depth++] = (float)offsetKm;
        }

        path.First = _firstDepth;
        path.End = depth;
    }

    /// <summary>From the sensor down. Each ends at a depth of the image, at a node of the speeds, or sooner.</summary>
    private IEnumerable<ThinLayer> Layers()
    {
        Queue<double> nodesKm = new(_ground.Speeds.NodeDepthsKm);
        double topKm = -_ground.HeightKm;
        for (int depth = _firstDepth; depth < _depths.Count; depth++)
        {
            bool hasArrived;
            do
            {
                while (nodesKm.TryPeek(out double passedKm) && passedKm <= topKm + SameDepthKm)
                    nodesKm.Dequeue();
                double bottomKm = Math.Min(topKm + MaxLayerKm, nodesKm.Count > 0 ? nodesKm.Peek() : double.MaxValue);
                hasArrived = bottomKm >= _depths[depth] - SameDepthKm;
                bottomKm = hasArrived ? _depths[depth] : bottomKm;
                yield return Layer(topKm, bottomKm) with
                {
                    EndsAtImageDepth = hasArrived,
                };
                topKm = bottomKm;
            } while (!hasArrived);
        }
    }

    private ThinLayer Layer(double topKm, double bottomKm)
    {
        ModelNode middle = _ground.Speeds.At((topKm + bottomKm) / 2);
        double coverShare = _ground.CoverKm > 0 ? Math.Min(1, (bottomKm + _ground.HeightKm) / _ground.CoverKm) : 1;
        return new(middle.DepthKm, bottomKm - topKm, 1 / (middle.Vp * middle.Vp), 1 / (middle.Vs * middle.Vs))
        {
            CoverShare = coverShare,
        };
    }

    /// <summary>The same layers, each with the grid's Vp where the P leg crosses it and Vs where the S leg does.</summary>
    private ThinLayer[] LayersAlong(Ray ray, VelocityGrid grid)
    {
        List<ThinLayer> along = new(_layers.Length);
        double offsetOfP = 0;
        double offsetOfS = 0;
        foreach (ThinLayer layer in _layers)
        {
            double vp = grid.At(PiercingPoint(_ground.Position, ray, offsetOfP), layer.MiddleKm).Vp;
            double vs = grid.At(PiercingPoint(_ground.Position, ray, offsetOfS), layer.MiddleKm).Vs;
            Slowness local = new(ray.Slowness.SecondsPerKm * layer.Stretch);
            if (local.Vertical(Math.Max(vp, vs)) == 0)
                break;
            along.Add(layer with { SquaredSlownessP = 1 / (vp * vp), SquaredSlownessS = 1 / (vs * vs) });
            offsetOfP += layer.Stretch * layer.ThicknessKm * local.SecondsPerKm / local.Vertical(vp);
            offsetOfS += layer.Stretch * layer.ThicknessKm * local.SecondsPerKm / local.Vertical(vs);
        }

        return [.. along];
    }

    private readonly record struct ThinLayer(
        double MiddleKm,
        double ThicknessKm,
        double SquaredSlownessP,
        double SquaredSlownessS
    )
    {
        /// <summary>R/r: the Earth's radius over the layer's.</summary>
        public double Stretch { get; } = EarthModel.MeanRadiusKm / (EarthModel.MeanRadiusKm - MiddleKm);

        /// <summary>How much of the cover lies above its base.</summary>
        public double CoverShare { get; init; }

        public bool EndsAtImageDepth { get; init; }
    }
}
