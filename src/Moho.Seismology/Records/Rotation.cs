using System.Numerics.Tensors;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>The components that a record is rotated to.</summary>
public enum Frame
{
    /// <summary>Vertical, radial and transverse.</summary>
    Zrt,

    /// <summary>Along the P ray, across it in its plane, and transverse.</summary>
    Lqt,
}

/// <summary>Turns a sensor's channels into the components of a <see cref="Frame"/>.</summary>
internal static class Rotation
{
    /// <summary>
    /// The axes that stand for the source, the radial and the transverse signal. Q, like R, points away from the
    /// source.
    /// </summary>
    public static (Direction Source, Direction Radial, Direction Transverse) Axes(
        Frame frame,
        Ray ray,
        double surfaceVpKmS
    )
    {
        // ZRT is LQT for a ray that comes straight up.
        double sinIncidence = frame == Frame.Lqt ? Math.Min(1, ray.Slowness.SecondsPerKm * surfaceVpKmS) : 0;
        double cosIncidence = Math.Sqrt(1 - sinIncidence * sinIncidence);

        Direction z = Direction.Vertical;
        Direction r = Direction.Radial(ray.BackAzimuthDeg);
        Direction l = cosIncidence * z + sinIncidence * r;
        Direction q = cosIncidence * r + -sinIncidence * z;
        return (l, q, Direction.Transverse(ray.BackAzimuthDeg));
    }

    /// <summary>
    /// The motion along <paramref name="target"/>, from three channels that need not be at right angles (Cramer's
    /// rule).
    /// </summary>
    public static float[] Project(IReadOnlyList<float[]> channels, IReadOnlyList<Direction> axes, Direction target)
    {
        double volume = Direction.Volume(axes[0], axes[1], axes[2]);
        float[] result = new float[channels[0].Length];
        for (int i = 0; i < 3; i++)
        {
            double weight = Direction.Volume(target, axes[(i + 1) % 3], axes[(i + 2) % 3]) / volume;
            TensorPrimitives.MultiplyAdd(channels[i], (float)weight, result, result);
        }

        return result;
    }
}
