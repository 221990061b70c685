using Moho.Seismology.Dispersion;
using Moho.Seismology.Records;

namespace Moho.Seismology.Inversion;

/// <summary>What is known of a station before it is inverted.</summary>
internal sealed record KnownSite
{
    /// <summary>Above the sensor.</summary>
    public double WaterDepthKm { get; init; }

    /// <summary>Beneath the sensor.</summary>
    public double IceKm { get; init; }

    /// <summary>The P speed that gave the angle of L and Q, if the RFs are of those.</summary>
    public double RotationVpKmS { get; init; } = new RecordSettings().SurfaceVpKmS;

    public ElasticLayer Ice => new(IceKm, Vp: 3.87, Vs: 1.95, Density: 0.917);

    public double IncidenceRad(Frame frame, double slownessSPerKm) =>
        frame == Frame.Lqt ? Math.Asin(slownessSPerKm * RotationVpKmS) : 0;
}
