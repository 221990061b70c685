using Moho.Seismology.Dispersion;
using Moho.Seismology.Synthetics;

namespace Moho.Seismology.Inversion;

/// <summary>One layer of a <see cref="TrialModel"/>.</summary>
/// <param name="BaseKm">Below the top of the rock. The last layer's is the greatest depth that is inverted.</param>
/// <param name="KappaOffset">How far its Vp/Vs is from that of its kind of rock, in standard deviations.</param>
internal record struct TrialLayer(double BaseKm, double Vs, double KappaOffset);

/// <summary>All that a chain samples. It is changed in place, as a chain tries millions.</summary>
internal sealed class TrialModel
{
    public const int MaxLayers = 30;

    /// <summary>Vs below which rock is sediment, whose Vp/Vs and attenuation rise the slower it is.</summary>
    private const double BasementVs = 3;

    private const double MantleKappa = 1.78;

    private readonly TrialLayer[] _layers = new TrialLayer[MaxLayers];

    public int Count { get; private set; }

    public Span<TrialLayer> Layers => _layers.AsSpan(0, Count);

    /// <summary>The Moho is the base of the last of these.</summary>
    public int CrustLayers { get; set; }

    /// <summary>Vp/Vs of the crust below any sediment.</summary>
    public double Kappa { get; set; }

    /// <summary>The Vs about which the crust's layers scatter, at mid-crustal depth.</summary>
    public double CrustVs { get; set; }

    /// <summary>The same for the mantle's.</summary>
    public double MantleVs { get; set; }

    /// <summary>Of the half-space far below the layers, which only long surface waves feel.</summary>
    public double DeepVs { get; set; }

    /// <summary>On the usual Q. Attenuation weakens the multiples, and the ringing of a basin.</summary>
    public double BasementQFactor { get; set; } = 1;

    public double SedimentQFactor { get; set; } = 1;

    public RfGain Gain { get; set; } = RfGain.Typical;

    public double MohoKm => _layers[CrustLayers - 1].BaseKm;

    public double TopKm(int layer) => layer == 0 ? 0 : _layers[layer - 1].BaseKm;

    public double ThicknessKm(int layer) => _layers[layer].BaseKm - TopKm(layer);

    /// <summary>Usually 400 in basement, and 30 in sediment of 0.5 km/s.</summary>
    public double ShearQ(double vs) =>
        vs >= BasementVs ? 400 * BasementQFactor : vs * (55 + 5 * vs * vs) * SedimentQFactor;

    public static ElasticLayer MantleRock(double vs) => Rock(thicknessKm: 0, MantleKappa * vs, vs);

    /// <summary>Sediment follows Brocher (2005), loosely. Density follows Vp.</summary>
    public ElasticLayer Elastic(int layer)
    {
        var (_, vs, offset) = _layers[layer];
        double kappa = layer < CrustLayers ? Kappa : MantleKappa;
        double spread = 0.03;
        if (vs < BasementVs)
        {
            double softness = Math.Min(1, BasementVs - vs);
            kappa = double.Lerp(kappa, CrustPrior.BrocherVp(vs) / vs, softness);
            spread += 0.03 * softness;
        }

        return Rock(ThicknessKm(layer), vs * kappa * (1 + spread * offset), vs);
    }

    public void Insert(int index, TrialLayer layer)
    {
        Array.Copy(_layers, index, _layers, index + 1, Count++ - index);
        _layers[index] = layer;
    }

    public void RemoveAt(int index) => Array.Copy(_layers, index + 1, _layers, index, --Count - index);

    public void CopyFrom(TrialModel other)
    {
        other.Layers.CopyTo(_layers);
        (Count, CrustLayers, Kappa, Gain) = (other.Count, other.CrustLayers, other.Kappa, other.Gain);
        (BasementQFactor, SedimentQFactor) = (other.BasementQFactor, other.SedimentQFactor);
        (CrustVs, MantleVs, DeepVs) = (other.CrustVs, other.MantleVs, other.DeepVs);
    }

    private static ElasticLayer Rock(double thicknessKm, double vp, double vs) =>
        new(thicknessKm, vp, vs, CrustPrior.NafeDrakeDensity(vp));
}
