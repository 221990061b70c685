using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>
/// The secular function of Rayleigh waves. The two motions that die at depth are carried up as their 2 × 2 minors
/// (Dunkin, 1965), which lose no precision in thick layers. Within a layer the minors are those of its P and S
/// potentials, which cross it each by itself.
/// </summary>
internal static class RayleighEquation
{
    public static SecularValue At(ReadOnlySpan<ElasticLayer> layers, Lanes omega, Lanes velocity)
    {
        Lanes slowness = Lanes.One / velocity;
        Lanes wavenumber = omega * slowness;
        Lanes velocitySquared = velocity * velocity;
        Lanes twiceSlownessSquared = 2 * slowness * slowness;

        ElasticLayer halfSpace = layers[^1];
        Lanes nuP = Vector512.Sqrt(VerticalWave.NuSquared(velocitySquared, halfSpace.Vp));
        Lanes nuS = Vector512.Sqrt(VerticalWave.NuSquared(velocitySquared, halfSpace.Vs));
        PotentialMinors decaying = new(Lanes.Zero, Lanes.One, -nuS, -nuP, nuP * nuS);
        MotionMinors motion = decaying.AsMotion(twiceSlownessSquared * halfSpace.Rigidity, halfSpace.Density);
        Lanes modes = Lanes.Zero;

        for (int i = layers.Length - 2; i >= 0 && !layers[i].IsWater; i--)
        {
            ElasticLayer layer = layers[i];
            Lanes g = twiceSlownessSquared * layer.Rigidity;
            Lanes shearNuSquared = VerticalWave.NuSquared(velocitySquared, layer.Vs);
            int slices = VerticalWave.SlicesFor(shearNuSquared, wavenumber * layer.ThicknessKm);
            Lanes thickness = wavenumber * (layer.ThicknessKm / slices);
            VerticalWave p = VerticalWave.Across(VerticalWave.NuSquared(velocitySquared, layer.Vp), thickness);
            VerticalWave s = VerticalWave.Across(shearNuSquared, thickness);

            // The vertical stiffness of a slice whose far face is held is −heldUZ / heldUW, and heldUW is negative.
            Lanes heldUZ = layer.Density * (p.SinhOverNu * s.Cosh - p.Cosh * s.NuSinh);
            Lanes heldUW =
                2 * (p.Cosh * s.Cosh - p.Scale * s.Scale) - p.SinhOverNu * s.SinhOverNu - p.NuSinh * s.NuSinh;

            for (int slice = 0; slice < slices; slice++)
            {
                MotionMinors above = motion.AsPotentials(g, layer.Density).Raised(p, s).AsMotion(g, layer.Density);
                Lanes verticalPivot = (heldUZ * motion.UW + heldUW * motion.UZ) * motion.UW;
                modes += SecularValue.Negatives(determinant: motion.UW * above.UW, verticalPivot);
                motion = above;
            }
        }

        if (layers[0].IsWater)
            return UnderWater(layers[0], motion, modes, wavenumber, velocitySquared);
        return new(motion.ZX, modes + SecularValue.Negatives(-motion.ZX * motion.UW, motion.WX * motion.UW));
    }

    /// <summary>
    /// Water adds −ρ tanh(νh)/ν to the floor's vertical stiffness, and has modes of its own on a held floor.
    /// </summary>
    private static SecularValue UnderWater(
        ElasticLayer water,
        MotionMinors floor,
        Lanes modesBelow,
        Lanes wavenumber,
        Lanes velocitySquared
    )
    {
        Lanes nuSquared = VerticalWave.NuSquared(velocitySquared, water.Vp);
        Lanes depth = wavenumber * water.ThicknessKm;
        VerticalWave p = VerticalWave.Across(nuSquared, depth);
        Lanes value = floor.ZX * p.Cosh + water.Density * p.SinhOverNu * floor.WX;

        Lanes halfCycles = Vector512.Sqrt(Vector512.Max(-nuSquared, Lanes.Zero)) * depth * (1 / Math.PI);
        Lanes atFloor = SecularValue.Negatives(-value * p.Cosh * floor.UW, floor.WX * floor.UW);
        return new(value, modesBelow + Vector512.Round(halfCycles) + atFloor);
    }

    /// <summary>
    /// Of the horizontal and vertical motions U and W, and the shear and normal tractions X and Z over kc². With
    /// potentials a and b, g = 2μ/c² and e = g − ρ: U = a + b′, W = a′ + b, X = g a′ + e b, Z = e a + g b′.
    /// The sixth minor, WZ, is −UX.
    /// </summary>
    private readonly record struct MotionMinors(Lanes UW, Lanes UX, Lanes UZ, Lanes WX, Lanes ZX)
    {
        /// <summary>Times ρ², which changes no sign and no root.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PotentialMinors AsPotentials(Lanes g, double density)
        {
            Lanes e = g - Vector512.Create(density);
            return new(
                ADa: (g + e) * UX - g * e * UW - ZX,
                AB: g * (g * UW - 2 * UX) + ZX,
                ADb: density * UZ,
                DaB: -density * WX,
                DaDb: e * (2 * UX - e * UW) - ZX
            );
        }
    }

    /// <summary>
    /// Of the potentials A and B of P and S, and their derivatives Da and Db. The sixth, BDb, is −ADa.
    /// </summary>
    private readonly record struct PotentialMinors(Lanes ADa, Lanes AB, Lanes ADb, Lanes DaB, Lanes DaDb)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PotentialMinors Raised(in VerticalWave p, in VerticalWave s)
        {
            Lanes ab = p.Cosh * AB - p.SinhOverNu * DaB;
            Lanes aDb = p.Cosh * ADb - p.SinhOverNu * DaDb;
            Lanes daB = p.Cosh * DaB - p.NuSinh * AB;
            Lanes daDb = p.Cosh * DaDb - p.NuSinh * ADb;
            return new(
                ADa * p.Scale * s.Scale,
                s.Cosh * ab - s.SinhOverNu * aDb,
                s.Cosh * aDb - s.NuSinh * ab,
                s.Cosh * daB - s.SinhOverNu * daDb,
                s.Cosh * daDb - s.NuSinh * daB
            );
        }

        /// <summary>Over ρ², so that the numbers keep their size through many layers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public MotionMinors AsMotion(Lanes g, double density)
        {
            Lanes e = g - Vector512.Create(density);
            double perDensity = 1 / density;
            double scale = perDensity * perDensity;
            return new(
                UW: scale * (2 * ADa + AB - DaDb),
                UX: scale * ((g + e) * ADa + e * AB - g * DaDb),
                UZ: perDensity * ADb,
                WX: -perDensity * DaB,
                ZX: scale * (e * (2 * g * ADa + e * AB) - g * g * DaDb)
            );
        }
    }
}
