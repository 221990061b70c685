using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>
/// The secular function of Love waves (Haskell, 1953): the surface's traction, for a motion that dies at depth.
/// </summary>
internal static class LoveEquation
{
    public static SecularValue At(ReadOnlySpan<ElasticLayer> layers, Lanes omega, Lanes velocity)
    {
        Lanes wavenumber = omega / velocity;
        Lanes velocitySquared = velocity * velocity;
        ElasticLayer halfSpace = layers[^1];
        Lanes motion = Lanes.One;
        Lanes traction = -halfSpace.Rigidity * Vector512.Sqrt(VerticalWave.NuSquared(velocitySquared, halfSpace.Vs));
        Lanes modes = Lanes.Zero;

        for (int i = layers.Length - 2; i >= 0 && !layers[i].IsWater; i--)
        {
            double rigidity = layers[i].Rigidity;
            Lanes nuSquared = VerticalWave.NuSquared(velocitySquared, layers[i].Vs);
            Lanes thickness = wavenumber * layers[i].ThicknessKm;
            int slices = VerticalWave.SlicesFor(nuSquared, thickness);
            VerticalWave s = VerticalWave.Across(nuSquared, thickness * (1.0 / slices));
            for (int slice = 0; slice < slices; slice++)
            {
                Lanes motionAbove = s.Cosh * motion - s.SinhOverNu * traction * (1 / rigidity);
                traction = s.Cosh * traction - s.NuSinh * motion * rigidity;
                modes += SecularValue.Negatives(motion * motionAbove);
                motion = motionAbove;
            }
        }

        return new(traction, modes + SecularValue.Negatives(-traction * motion));
    }
}
