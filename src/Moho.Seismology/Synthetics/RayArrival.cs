using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>Which rays that go down once from the free surface are traced.</summary>
internal enum Multiples
{
    None,

    /// <summary>PpPp, PpPs and PpSs from each interface: those of Raysum.</summary>
    Main,

    /// <summary>Also PpSp, and the multiples of every Ps.</summary>
    All,
}

/// <summary>A ray's passage through one layer, after the legs before it. Layer 0 is at the surface.</summary>
internal sealed record RayLeg(RayLeg? Previous, int Layer, WaveMode Mode, bool Rises, Direction Slowness)
{
    /// <summary>Whether the ray has been P, and rising, all the way.</summary>
    public bool IsDirectP => Mode == WaveMode.P && Rises && (Previous is null || Previous.IsDirectP);

    /// <summary>Whether it has been a shear wave, and rising, all the way.</summary>
    public bool IsDirectS => Mode != WaveMode.P && Rises && (Previous is null || Previous.IsDirectS);

    /// <summary>The whole path as Raysum writes it, such as 1P0P0p0S: upper case goes up.</summary>
    public override string ToString()
    {
        string letters = Rises ? "PST" : "pst";
        return $"{Previous}{Layer}{letters[(int)Mode]}";
    }
}

/// <summary>A plane wave where it passes the station, or a point straight below it.</summary>
/// <param name="Displacement">
/// Its imaginary part, from reflection past a critical angle, multiplies the pulse shifted by a quarter cycle.
/// </param>
internal sealed record RayArrival(RayLeg Path, double DelayS, double TStarS, ComplexVector Displacement);
