using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>What one earthquake shows of how far a sensor is turned clockwise from the way that it was taken to point.</summary>
internal readonly record struct Bearing(Instant Time, double BackAzimuthDeg, double TurnDeg, double Weight)
{
    /// <summary>The turn if the second horizontal lay anticlockwise of the first, and the first was taken as north.</summary>
    public Bearing Mirrored => this with { TurnDeg = Azimuth.Wrap(2 * BackAzimuthDeg - TurnDeg) };
}

/// <summary>P moves the ground up and away from its source together, so the horizontal motion that follows the vertical points along the radial.</summary>
internal static class Polarisation
{
    private const double FromS = -3,
        ToS = 10,
        MinSnr = 2,
        MinCorrelation = 0.5;

    /// <summary>Long periods are least bent by what lies under the station, and these stay below the ocean's noise.</summary>
    public static RecordSettings Processing { get; } =
        new()
        {
            LowHz = 0.03,
            HighHz = 0.15,
            SampleRateHz = 2,
            AfterS = 40,
            MinAfterS = 20,
        };

    /// <summary>Null where P is too weak to tell.</summary>
    public static Bearing? Of(Seismogram record, Instant time, Ray ray)
    {
        ReadOnlySpan<float> z = record.Vertical.Between(FromS, ToS),
            r = record.Radial.Between(FromS, ToS),
            t = record.Transverse!.Between(FromS, ToS);
        double zr = TensorPrimitives.Dot(z, r),
            zt = TensorPrimitives.Dot(z, t);
        double correlation =
            double.Hypot(zr, zt)
            / Math.Sqrt(
                (double)TensorPrimitives.SumOfSquares(z)
                    * (TensorPrimitives.SumOfSquares(r) + TensorPrimitives.SumOfSquares(t))
            );

        // The angle's variance grows as the share of the horizontal motion that does not follow the vertical.
        return correlation >= MinCorrelation && record.Vertical.Rms(FromS, ToS) >= MinSnr * record.Vertical.Rms(-45, -8)
            ? Toward(time, ray, zr, zt, 1 / (1 / (correlation * correlation) - 0.9))
            : null;
    }

    /// <summary>From direct P in the radial and transverse RFs. Null where they cannot tell.</summary>
    public static Bearing? Of(ReceiverFunction rf, Instant time) =>
        rf is { Frame: Frame.Zrt, Transverse: { } transverse, FitPercent: null or >= 70, Snr: null or >= MinSnr }
            ? Toward(
                time,
                rf.Ray,
                TensorPrimitives.Sum(rf.Radial.Between(-1, 1.5)),
                TensorPrimitives.Sum(transverse.Between(-1, 1.5)),
                1
            )
            : null;

    private static Bearing Toward(Instant time, Ray ray, double radial, double transverse, double weight) =>
        new(time, ray.BackAzimuthDeg, Azimuth.Wrap(-double.RadiansToDegrees(Math.Atan2(transverse, radial))), weight);
}
