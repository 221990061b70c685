using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Deconvolution;

/// <summary>One event at one station. Pulses have unit area, and time zero is direct P.</summary>
/// <param name="Snr">Of the record's vertical; null where there was no record.</param>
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
    /// <summary>
    /// Finds P, cuts the record around it, filters, rotates and deconvolves, as <c>moho compute</c> does.
    /// </summary>
    /// <param name="channels">One sensor's three channels, in any independent directions.</param>
    /// <param name="earthModel">iasp91, ak135 or prem.</param>
    /// <exception cref="MohoException">
    /// A setting is out of range, no P wave arrives, or a channel does not cover P or is dead, clipped or has a gap.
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
        Arrival arrival = TravelTimes.Standard(earthModel).FirstP(earthquake.DepthKm, distanceDeg)
            ?? throw new MohoException($"No P wave reaches a distance of {distanceDeg:0.#} deg.");
        Instant p = earthquake.Origin.AddSeconds(arrival.TimeS);
        Ray ray = new(distanceDeg, station.AzimuthDegTo(earthquake.Epicentre), arrival.Slowness);

        OrientedTrace CutAroundP(OrientedTrace channel)
        {
            Trace nearP = channel.Trace.Cut(p.AddSeconds(-records.ReadBeforeS), p.AddSeconds(records.ReadAfterS));
            Outcome<Trace> window = TraceWindow.Around(p, [nearP], records.RequiredAfterS);
            if (window.IsSkipped)
                throw new MohoException(window.Skipped.Reason);
            return channel with { Trace = window.Value };
        }

        Seismogram record = Seismogram.Prepare([.. channels.Select(CutAroundP)], p, ray, records);
        return Compute(record, ray, records, SettingAttribute.Checked(deconvolution ?? new()));
    }

    internal static ReceiverFunction Compute(
        Seismogram record,
        Ray ray,
        RecordSettings records,
        DeconvolutionSettings settings
    )
    {
        Seismogram window = record.Window(records);
        IDeconvolution deconvolution = settings.Method switch
        {
            DeconvolutionMethod.WaterLevel => new WaterLevelDeconvolution(window.Vertical, settings),
            DeconvolutionMethod.Multitaper => new MultitaperDeconvolution(window.Vertical, record.Noise, settings),
            _ => new IterativeDeconvolution(window.Vertical, settings),
        };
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
