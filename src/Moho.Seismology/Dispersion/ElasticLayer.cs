using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;

namespace Moho.Seismology.Dispersion;

/// <summary>A level, isotropic layer, in km, km/s and g/cm³. Water has a Vs of zero, and can only be on top.</summary>
internal readonly record struct ElasticLayer(double ThicknessKm, double Vp, double Vs, double Density)
{
    public bool IsWater => Vs == 0;

    public double Rigidity => Density * Vs * Vs;

    public static ElasticLayer Water(double depthKm) => new(depthKm, WaterColumn.SpeedKmS, Vs: 0, WaterColumn.Density);

    /// <summary>The model's water and layers, without their dip, anisotropy and attenuation.</summary>
    public static ElasticLayer[] Of(LayeredModel model)
    {
        var solid = model.Layers.Select(layer => new ElasticLayer(
            layer.ThicknessKm,
            layer.Vp,
            layer.Vs,
            layer.Density
        ));
        return model.WaterDepthKm > 0 ? [Water(model.WaterDepthKm), .. solid] : [.. solid];
    }

    /// <summary>
    /// The flat layers in which a wave has the velocity that it has at the surface of these shells (Schwab and Knopoff,
    /// 1972; Biswas, 1972). Each is taken at its middle, and the half-space at its top.
    /// </summary>
    public static void Flatten(ReadOnlySpan<ElasticLayer> shells, SurfaceWave wave, Span<ElasticLayer> flat)
    {
        const double RadiusKm = EarthModel.MeanRadiusKm;
        double densityExponent = wave == SurfaceWave.Love ? -5 : -2.275;
        double topKm = RadiusKm;
        for (int i = 0; i < shells.Length; i++)
        {
            ElasticLayer shell = shells[i];
            double baseKm = i == shells.Length - 1 ? topKm : topKm - shell.ThicknessKm;
            double stretch = 2 * RadiusKm / (topKm + baseKm);
            flat[i] = new(
                RadiusKm * Math.Log(topKm / baseKm),
                shell.Vp * stretch,
                shell.Vs * stretch,
                shell.Density * Math.Pow(stretch, densityExponent)
            );
            topKm = baseKm;
        }
    }
}
