using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>
/// Measures a sensor's turn from direct P. P moves the ground up and away from its source together, so the horizontal
/// motion that follows the vertical points along the radial.
/// </summary>
internal static class Polarisation
{
    // The windows of P and of the noise in a record.
    private const double FromS = -3;
    private const double ToS = 10;
    private const double NoiseFromS = -45;
    private const double NoiseToS = -8;

    // The window of direct P in an RF.
    private const double PulseFromS = -1;
    private const double PulseToS = 1.5;

    private const double MinSnr = 2;
    private const double MinCorrelation = 0.5;
    private const double MinFitPercent = 70;

    /// <summary>
    /// Long periods are least bent by what lies under the station, and these stay below the ocean's noise.
    /// </summary>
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
    public static TurnMeasurement? Of(Seismogram record, Instant time, Ray ray)
    {
        ReadOnlySpan<float> z = record.Vertical.Between(FromS, ToS);
        ReadOnlySpan<float> r = record.Radial.Between(FromS, ToS);
        ReadOnlySpan<float> t = record.Transverse!.Between(FromS, ToS);
        double zr = TensorPrimitives.Dot(z, r);
        double zt = TensorPrimitives.Dot(z, t);
        double verticalEnergy = TensorPrimitives.SumOfSquares(z);
        double horizontalEnergy = TensorPrimitives.SumOfSquares(r) + TensorPrimitives.SumOfSquares(t);
        double correlation = double.Hypot(zr, zt) / Math.Sqrt(verticalEnergy * horizontalEnergy);

        bool isLinear = correlation >= MinCorrelation;
        bool isStrong = record.Vertical.Rms(FromS, ToS) >= MinSnr * record.Vertical.Rms(NoiseFromS, NoiseToS);
        if (!isLinear || !isStrong)
            return null;

        // The angle's variance grows as the share of the horizontal motion that does not follow the vertical:
        // 1/c² − 1. A tenth is added, so that no weight is infinite.
        double variance = 1 / (correlation * correlation) - 0.9;
        return new TurnMeasurement(time, ray.BackAzimuthDeg, TurnDeg(zr, zt), Weight: 1 / variance);
    }

    /// <summary>From direct P in the radial and transverse RFs. Null where they cannot tell.</summary>
    public static TurnMeasurement? Of(ReceiverFunction rf, Instant time)
    {
        bool fits = rf.FitPercent is null or >= MinFitPercent;
        bool isStrong = rf.Snr is null or >= MinSnr;
        if (rf.Frame != Frame.Zrt || rf.Transverse is null || !fits || !isStrong)
            return null;

        double radial = TensorPrimitives.Sum(rf.Radial.Between(PulseFromS, PulseToS));
        double transverse = TensorPrimitives.Sum(rf.Transverse.Between(PulseFromS, PulseToS));
        return new TurnMeasurement(time, rf.Ray.BackAzimuthDeg, TurnDeg(radial, transverse), Weight: 1);
    }

    /// <summary>A sensor that is turned clockwise sees P turned anticlockwise.</summary>
    private static double TurnDeg(double radial, double transverse) =>
        Azimuth.Wrap(-double.RadiansToDegrees(Math.Atan2(transverse, radial)));
}
