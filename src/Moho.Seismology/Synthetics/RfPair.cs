using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The receiver functions of a spoiled record and of its unspoiled twin, computed as those of real records are.
/// </summary>
internal sealed record RfPair(ReceiverFunction Noisy, ReceiverFunction Twin)
{
    private const double CompareFromS = -2;
    private const double CompareToS = 30;

    /// <summary>Nearer to S, an S RF shows only how the record was rotated.</summary>
    private const double CompareSFromS = 2;

    /// <summary>The correlation of the two radials up to 30 s.</summary>
    public double Resemblance
    {
        get
        {
            double intervalS = Twin.Radial.IntervalS;
            double fromS = Twin.Phase == IncidentPhase.P ? CompareFromS : CompareSFromS;
            int count = (int)Math.Round((CompareToS - fromS) / intervalS) + 1;
            float[] noisy = Noisy.Radial.Sample(fromS, intervalS, count);
            float[] twin = Twin.Radial.Sample(fromS, intervalS, count);
            return Similarity.Correlation(noisy, twin);
        }
    }

    /// <summary>Skipped where <c>moho compute</c> would refuse the spoiled record.</summary>
    public static Outcome<RfPair> Compute(
        GroundMotion noisy,
        GroundMotion twin,
        Ray ray,
        RecordSettings records,
        DeconvolutionSettings deconvolution
    )
    {
        if (noisy.Refusal(records) is { } refusal)
            return refusal;

        ReceiverFunction RfOf(GroundMotion motion) =>
            ReceiverFunction.Compute(motion.Prepare(ray, records), ray, records, deconvolution);
        return new RfPair(RfOf(noisy), RfOf(twin));
    }
}
