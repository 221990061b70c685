using System.Numerics.Tensors;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// Common-conversion-point stacking (Dueker and Sheehan, 1997): at each depth an RF is added to the bins around its
/// piercing point. It holds a sum for each bin and each of the <see cref="EarthquakeGroups"/>, and no RF.
/// </summary>
internal sealed class CcpStack
{
    /// <summary>For the wavelength of the Fresnel zone: between that of the crust and that of the mantle.</summary>
    private const double FresnelVsKmS = 4;

    /// <summary>By bin and group; null until an RF falls there. Each holds the weights, and then each channel.</summary>
    private readonly float[]?[,] _sums;

    private readonly float[] _closeness;
    private readonly float[] _weights;
    private readonly double _greatestRadiusKm;
    private readonly bool _isTapered;
    private readonly int _channels;

    // The bins near the station whose RFs are being added.
    private NearBins _near = new([]);
    private (Position Station, double ReachKm) _nearTo = (Position.Unknown, 0);

    public CcpStack(BinLayout layout, GridAxis depths, CcpSettings settings)
    {
        double RadiusKm(int depth)
        {
            if (layout is SiteBin)
                return double.PositiveInfinity;
            double zoneKm = FresnelRadiusKm(depths[depth], FresnelVsKmS * settings.FresnelPeriodS);
            return settings.BinSize == BinSize.Fresnel ? Math.Max(layout.RadiusKm, zoneKm) : layout.RadiusKm;
        }

        Layout = layout;
        Depths = depths;
        Counts = new float[layout.Count * depths.Count];
        _sums = new float[layout.Count, EarthquakeGroups.MaxCount][];
        _closeness = [.. Enumerable.Range(0, depths.Count).Select(depth => (float)Math.Pow(RadiusKm(depth), -2))];
        _weights = new float[depths.Count];
        _greatestRadiusKm = RadiusKm(depths.Count - 1);
        _isTapered = settings.BinSize == BinSize.Fresnel;
        _channels = DepthTrace.ChannelCount(settings);
    }

    public BinLayout Layout { get; }

    public GridAxis Depths { get; }

    /// <summary>Of RFs, by bin and then depth.</summary>
    public float[] Counts { get; }

    /// <summary>The groups that have an RF in some bin.</summary>
    public int[] Groups =>
        [
            .. Enumerable
                .Range(0, EarthquakeGroups.MaxCount)
                .Where(group => Enumerable.Range(0, Layout.Count).Any(bin => _sums[bin, group] is not null)),
        ];

    /// <summary>Of the first zone: a conversion at its edge travels half a wavelength farther.</summary>
    public static double FresnelRadiusKm(double depthKm, double wavelengthKm) =>
        Math.Sqrt(wavelengthKm * (Math.Max(0, depthKm) + wavelengthKm / 4));

    /// <summary>It is quickest to add one station's RFs after each other.</summary>
    /// <returns>Whether the RF fell in any bin.</returns>
    public bool Add(Position station, DepthTrace trace, int group)
    {
        ConversionPath path = trace.Path;
        if (path.End == path.First)
            return false;
        double farthestKm = path.OffsetsKm[path.End - 1];
        NearBins near = Near(station, farthestKm + _greatestRadiusKm);
        var (right, ahead) = double.SinCosPi((trace.BackAzimuthDeg - near.AheadDeg) / 180);
        right = near.IsAlongOnly ? 0 : right;

        bool isUsed = false;
        double a = ahead * ahead + right * right;
        foreach (NearBin bin in near.Bins)
        {
            // The squared distance from the bin is a parabola in the ray's offset.
            double b = -2 * (bin.AheadKm * ahead + bin.RightKm * right);
            double c = bin.AheadKm * bin.AheadKm + bin.RightKm * bin.RightKm;
            double nearestKm = a > 0 ? Math.Clamp(-b / (2 * a), 0, farthestKm) : 0;
            if (c + nearestKm * (b + a * nearestKm) < _greatestRadiusKm * _greatestRadiusKm)
                isUsed |= AddToBin(bin.Bin, ((float)a, (float)b, (float)c), trace, group);
        }
        return isUsed;
    }

    /// <summary>How many groups have an RF in a cell.</summary>
    public int GroupsIn(int bin, int depth) =>
        Enumerable.Range(0, EarthquakeGroups.MaxCount).Count(group => _sums[bin, group]?[depth] > 0);

    /// <summary>Stacks one bin, with each group counted so many times.</summary>
    public void Stack(int bin, ReadOnlySpan<float> timesDrawn, StackedBin stacked)
    {
        float[] total = stacked.Sums;
        Array.Clear(total);
        for (int group = 0; group < timesDrawn.Length; group++)
        {
            if (timesDrawn[group] > 0 && _sums[bin, group] is { } sums)
                TensorPrimitives.MultiplyAdd(sums, timesDrawn[group], total, total);
        }
        stacked.DivideByWeights();
    }

    public StackedBin NewBin() => new(Depths.Count, _channels);

    private NearBins Near(Position station, double reachKm)
    {
        // The station's next ray may well reach farther.
        const double Spare = 1.3;
        if (station != _nearTo.Station || reachKm > _nearTo.ReachKm)
        {
            _nearTo = (station, Spare * reachKm);
            _near = Layout.Near(station, _nearTo.ReachKm);
        }
        return _near;
    }

    private bool AddToBin(int bin, (float, float, float) distance, DepthTrace trace, int group)
    {
        Range reached = trace.Path.First..trace.Path.End;
        Span<float> weights = _weights.AsSpan(reached);
        Span<float> counts = Counts.AsSpan(bin * Depths.Count)[reached];
        BinKernel.Weigh(
            distance,
            trace.Path.OffsetsKm.AsSpan(reached),
            _closeness.AsSpan(reached),
            _isTapered,
            weights,
            counts
        );
        if (TensorPrimitives.Sum<float>(weights) == 0)
            return false;
        if (trace.Weight != 1)
            TensorPrimitives.Multiply(weights, trace.Weight, weights);

        float[] sums = _sums[bin, group] ??= new float[(1 + _channels) * Depths.Count];
        TensorPrimitives.Add(sums.AsSpan(reached), weights, sums.AsSpan(reached));
        for (int channel = 0; channel < _channels; channel++)
        {
            Span<float> sum = sums.AsSpan((1 + channel) * Depths.Count)[reached];
            TensorPrimitives.MultiplyAdd(trace.Channels[channel].AsSpan(reached), weights, sum, sum);
        }
        return true;
    }
}
