using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>
/// How a potential that obeys f″ = ν² f changes across a layer, with depth in units of 1/k and ν² = 1 − c²/v².
/// Where the wave is evanescent all is multiplied by <paramref name="Scale"/>, exp(−νh), so that nothing overflows.
/// </summary>
/// <param name="Cosh">cosh νh, which is a cosine where the wave travels.</param>
/// <param name="SinhOverNu">sinh νh / ν.</param>
/// <param name="NuSinh">ν sinh νh.</param>
internal readonly record struct VerticalWave(Lanes Cosh, Lanes SinhOverNu, Lanes NuSinh, Lanes Scale)
{
    /// <summary>Under π, so that a slice held at both faces has no mode of its own.</summary>
    private const double MaxSlicePhase = 3;

    /// <summary>Keeps sinh νh / ν defined where c is the layer's own speed.</summary>
    private const double MinNuSquared = 1e-14;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes NuSquared(Lanes velocitySquared, double speedKmS) =>
        Lanes.One - velocitySquared * (1 / (speedKmS * speedKmS));

    /// <summary>Into how many slices a layer must be cut for its modes to be counted at their faces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SlicesFor(Lanes shearNuSquared, Lanes thickness)
    {
        Lanes phaseSquared = -shearNuSquared * thickness * thickness;
        int slices = 1;
        while (Vector512.GreaterThanAny(phaseSquared, Vector512.Create(Square(slices * MaxSlicePhase))))
            slices *= 2;
        return slices;

        static double Square(double value) => value * value;
    }

    public static VerticalWave Across(Lanes nuSquared, Lanes thickness)
    {
        Lanes nu = Vector512.Sqrt(Vector512.MaxNative(Vector512.Abs(nuSquared), Vector512.Create(MinNuSquared)));
        Lanes phase = nu * thickness;
        Lanes travels = Vector512.LessThan(nuSquared, Lanes.Zero);

        // Beyond this the decay is nothing beside one, and the exponential would take its slow path.
        Lanes decay = Vector512.Exp(-Vector512.MinNative(phase, Vector512.Create(100.0)));
        Lanes cosh = 0.5 * (Lanes.One + decay * decay);
        Lanes sinh = 0.5 * (Lanes.One - decay * decay);
        if (Vector512.AnyWhereAllBitsSet(travels))
        {
            var (sin, cos) = Vector512.SinCos(phase & travels);
            cosh = Vector512.ConditionalSelect(travels, cos, cosh);
            sinh = Vector512.ConditionalSelect(travels, sin, sinh);
            decay = Vector512.ConditionalSelect(travels, Lanes.One, decay);
        }

        Lanes sinhOverNu = sinh / nu;
        return new(cosh, sinhOverNu, sinhOverNu * nuSquared, decay);
    }
}
