using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>One event at one station. Pulses have unit area, and time zero is the direct wave.</summary>
/// <param name="Radial">For S, the P component over SV, reversed in time and in sign.</param>
/// <param name="Snr">Of the record's vertical, or for S of SV; null where there was no record.</param>
/// <param name="FitPercent">Of the radial.</param>
public sealed record ReceiverFunction(
    Waveform Radial,
    Waveform? Transverse,
    Ray Ray,
    double GaussianWidth,
    double? Snr,
    double? FitPercent,
    Frame Frame = Frame.Zrt
)
{
    /// <summary>The incident wave.</summary>
    public IncidentPhase Phase { get; init; } = IncidentPhase.P;

    /// <summary>P, S or SKS. An S wave that is this steep has been through the core.</summary>
    internal string WaveName => Phase == IncidentPhase.S && Ray.Slowness.SecondsPerDegree < 8 ? "SKS" : $"{Phase}";

    /// <summary>
    /// Finds the onset, cuts the record around it, filters, rotates and deconvolves, as <c>moho compute</c> does.
    /// </summary>
    /// <param name="channels">One sensor's three channels, in any independent directions.</param>
    /// <param name="records">Give <see cref="RecordSettings.ForS"/> for an S receiver function.</param>
    /// <param name="earthModel">iasp91, ak135 or prem.</param>
    /// <exception cref="MohoException">
    /// A setting is out of range, the wave does not arrive, or a channel misses it or is dead, clipped or has a gap.
    /// </exception>
    public static ReceiverFunction From(
        IReadOnlyList<OrientedTrace> channels,
        Position station,
        Earthquake earthquake,
        RecordSettings? records = null,
        DeconvolutionSettings? deconvolution = null,
        string earthModel = "iasp91"
    )
    {
        records = SettingAttribute.Checked(records ?? new());
        bool canRotate = channels is [var a, var b, var c] && Direction.AreIndependent(a.Axis, b.Axis, c.Axis);
        if (!canRotate)
            throw new MohoException("A receiver function needs three channels that do not lie in one plane.");

        double distanceDeg = station.DistanceDegTo(earthquake.Epicentre);
        Arrival arrival = TravelTimes.Standard(earthModel).Incident(records.Phase, earthquake.DepthKm, distanceDeg)
            ?? throw new MohoException($"No {records.Phase} wave reaches a distance of {distanceDeg:0.#} deg.");
        Instant onset = earthquake.Origin.AddSeconds(arrival.TimeS);
        Ray ray = new(distanceDeg, station.AzimuthDegTo(earthquake.Epicentre), arrival.Slowness);

        OrientedTrace CutAroundOnset(OrientedTrace channel)
        {
            Trace near = channel.Trace.Cut(
                onset.AddSeconds(-records.ReadBeforeS),
                onset.AddSeconds(records.ReadAfterS)
            );
            Outcome<Trace> window = TraceWindow.Around(onset, [near], records);
            if (window.IsSkipped)
                throw new MohoException(window.Skipped.Reason);
            return channel with { Trace = window.Value };
        }

        Seismogram record = Seismogram.Prepare([.. channels.Select(CutAroundOnset)], onset, ray, records);
        deconvolution ??= records.Phase == IncidentPhase.P ? new() : DeconvolutionSettings.ForS;
        return Compute(record, ray, records, SettingAttribute.Checked(deconvolution));
    }

    internal static ReceiverFunction Compute(
        Seismogram record,
        Ray ray,
        RecordSettings records,
        DeconvolutionSettings settings
    )
    {
        if (records.Phase == IncidentPhase.S)
            return SReceiverFunction.Compute(record, ray, records, settings);

        Seismogram window = record.Window(records);
        IDeconvolution deconvolution = settings.For(window.Vertical, record.Noise, Lags.Causal);
        Deconvolved radial = deconvolution.Deconvolve(window.Radial);
        Waveform? transverse = window.Transverse is null ? null : deconvolution.Deconvolve(window.Transverse).Waveform;
        return new(
            radial.Waveform,
            transverse,
            ray,
            settings.Gaussian,
            record.Snr,
            radial.FitPercent,
            records.Rotation
        );
    }

    /// <summary>The radial as a ratio to the vertical, whose own pulse would peak at 1.</summary>
    internal Waveform RadialRatio() => Radial.Scaled(1 / Gaussian.Peak(GaussianWidth));
}
