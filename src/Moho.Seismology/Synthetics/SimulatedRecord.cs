using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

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
