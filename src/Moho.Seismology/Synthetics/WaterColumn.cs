using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>The sea above a station on its floor. P echoes in it, and presses on the floor.</summary>
/// <param name="SlownessSPerKm">The horizontal slowness of the wave.</param>
internal readonly record struct WaterColumn(double DepthKm, double SlownessSPerKm)
{
    public const double SpeedKmS = 1.5;
    public const double Density = 1.03;

    /// <summary>What is left of an echo after waves and a rough floor have scattered it.</summary>
    public const double EchoShare = 0.9;

    private double VerticalSlowness => Math.Sqrt(1 / (SpeedKmS * SpeedKmS) - SlownessSPerKm * SlownessSPerKm);

    /// <summary>The vertical traction, over −iω, on a floor that moves up by one.</summary>
    public ComplexLanes Load(Vector<double> omega)
    {
        var (sin, cos) = Vector.SinCos(omega * (2 * VerticalSlowness * DepthKm));
        ComplexLanes echo = new(EchoShare * cos, -EchoShare * sin);
        ComplexLanes one = ComplexLanes.Of(1);
        return ComplexLanes.Of(Density / VerticalSlowness) * (one - echo) * (one + echo).Reciprocal();
    }
}
