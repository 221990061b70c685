using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>One earthquake at one simulated station.</summary>
/// <param name="P">The time that iasp91 predicts, and the zero of both motions.</param>
/// <param name="Twin">The same source through the same crust, with no noise, scattering or fault.</param>
/// <param name="Snr">As drawn: the signal alone over the noise.</param>
internal sealed record SimulatedRecord(
    StationId Station,
    Earthquake Earthquake,
    Ray Ray,
    Instant P,
    GroundMotion Noisy,
    GroundMotion Twin,
    double Snr,
    FieldFault Fault
)
{
    /// <summary>BHZ, BHN and BHE of the noisy record.</summary>
    public IReadOnlyList<Trace> Traces => Noisy.Traces(Station, P);

    public Outcome<RfPair> ReceiverFunctions(RecordSettings records, DeconvolutionSettings deconvolution) =>
        RfPair.Compute(Noisy, Twin, Ray, records, deconvolution);
}

/// <summary>The receiver functions of a spoiled record and of its unspoiled twin, computed as those of real records are.</summary>
internal sealed record RfPair(ReceiverFunction Noisy, ReceiverFunction Twin)
{
    /// <summary>The correlation of the two radials from −2 to 30 s.</summary>
    public double Resemblance =>
        Similarity.Correlation(
            Noisy.Radial.Sample(-2, Twin.Radial.IntervalS, Count),
            Twin.Radial.Sample(-2, Twin.Radial.IntervalS, Count)
        );

    private int Count => (int)Math.Round(32 / Twin.Radial.IntervalS) + 1;

    /// <summary>Skipped where <c>moho compute</c> would refuse the spoiled record.</summary>
    public static Outcome<RfPair> Compute(
        GroundMotion noisy,
        GroundMotion twin,
        Ray ray,
        RecordSettings records,
        DeconvolutionSettings deconvolution
    )
    {
        ReceiverFunction Of(GroundMotion motion) =>
            ReceiverFunction.Compute(motion.Prepare(ray, records), ray, records, deconvolution);
        return noisy.Refusal(records) is { } refusal ? refusal : new RfPair(Of(noisy), Of(twin));
    }
}
