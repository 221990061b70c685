using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Reads one station's ready-made RFs onto Moho's time axis and amplitude scale. Each keeps its own Gaussian.
/// </summary>
internal sealed class RfLoader
{
    /// <summary>
    /// Other programs' RFs are often cut short. With less than this, even a thin crust's multiples are missing.
    /// </summary>
    private const double MinAfterS = 20;

    private const int FilesToMeasure = 25;

    /// <summary>
    /// More than any two Gaussians differ, so that an RF without moveout correction is always preferred.
    /// </summary>
    private const double MoveoutPenalty = 100;

    private readonly MohoSettings _settings;
    private readonly EarthModel _model;
    private readonly Lazy<double> _measuredGaussian;
    private volatile bool _someShort;

    public RfLoader(IReadOnlyList<EventRecord> records, MohoSettings settings, EarthModel model)
    {
        _settings = settings;
        _model = model;
        _measuredGaussian = new(() => MeasureGaussian(records));
    }

    /// <summary>What the user should know about the RFs that were loaded.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (_measuredGaussian.IsValueCreated)
            {
                yield return "some RFs do not state their Gaussian. "
                    + $"Their pulses are as wide as those of {_measuredGaussian.Value}, so that was assumed; "
                    + "input.gaussian sets it.";
            }

            if (_someShort)
            {
                yield return $"some RFs end less than {_settings.Records.RequiredAfterS} s after P, "
                    + "before the multiples of a thick crust.";
            }
        }
    }

    /// <summary>The radial and any transverse. Of several Gaussians, the one nearest to the settings'.</summary>
    public Outcome<ArchivedTrace[]> Select(EventRecord record)
    {
        ArchivedTrace? radial = record
            .Traces.Where(trace => HeaderOf(trace).IsRadial)
            .MinBy(trace => Misfit(HeaderOf(trace)));
        if (radial is null)
            return new Skipped(SkipCause.MissingChannel, "The radial RF is missing.");

        RfHeader header = HeaderOf(radial);
        if (header.Moveout is not (null or "Ps"))
        {
            return new Skipped(
                SkipCause.UnknownDialect,
                $"The RF was stretched for {header.Moveout}, which Moho cannot undo. Give it without moveout."
            );
        }

        ArchivedTrace? transverse = record.Traces.Find(trace => IsTransverseOf(HeaderOf(trace), header));
        ArchivedTrace[] traces = transverse is null ? [radial] : [radial, transverse];
        return traces;
    }

    /// <summary>The header's, else the settings', else the one that the station's pulses show.</summary>
    public double GaussianOf(ArchivedTrace trace)
    {
        if (HeaderOf(trace).Gaussian is { } stated)
            return stated;
        return _settings.Input.Gaussian > 0 ? _settings.Input.Gaussian : _measuredGaussian.Value;
    }

    /// <param name="traces">As <see cref="Select"/> gives them.</param>
    public Outcome<ReceiverFunction> Load(EventRecord record, ArchivedTrace[] traces)
    {
        RfHeader header = HeaderOf(traces[0]);
        double gaussian = GaussianOf(traces[0]);
        Outcome<Waveform> radial = Read(traces[0]);
        if (radial.IsSkipped)
            return radial.Skipped;
        _someShort |= radial.Value.EndS < _settings.Records.RequiredAfterS - 1;

        Ray ray = record.Ray!.Value;
        TimeAxis axis = AxisFor(gaussian, radial.Value.EndS);
        Waveform Convert(Waveform theirs)
        {
            Waveform ours = axis.Take(theirs);
            if (header.Moveout is not null)
                ours = new Moveout(_model, ray.Slowness).Correct(ours, header.Slowness ?? Slowness.Reference);
            return header.Dialect == RfDialect.Rf ? ours.Scaled(Gaussian.Peak(gaussian)) : ours;
        }

        Waveform? transverse = traces.Length == 2 ? Read(traces[1]).Value : null;
        return new ReceiverFunction(
            Convert(radial.Value),
            transverse is null ? null : Convert(transverse),
            ray,
            gaussian,
            header.Snr,
            header.FitPercent,
            header.Component == 'Q' ? Frame.Lqt : Frame.Zrt
        );
    }

    private static RfHeader HeaderOf(ArchivedTrace trace) => trace.Stored.Context.Rf!;

    private static bool IsTransverseOf(RfHeader other, RfHeader radial) =>
        other.Component == 'T'
        && other.Dialect == radial.Dialect
        && other.Gaussian == radial.Gaussian
        && other.Moveout == radial.Moveout;

    private double Misfit(RfHeader header)
    {
        double ofGaussian = Math.Abs((header.Gaussian ?? 0) - _settings.Deconvolution.Gaussian);
        return header.Moveout is null ? ofGaussian : ofGaussian + MoveoutPenalty;
    }

    /// <summary>The settings' axis, as far as the RF goes. The rate rises with a Gaussian too wide for it.</summary>
    private TimeAxis AxisFor(double gaussian, double endS)
    {
        RecordSettings records = _settings.Records;
        double rateHz = records.SampleRateHz * Math.Ceiling(gaussian / records.SampleRateHz);
        int first = (int)Math.Round(-records.BeforeS * rateHz);
        int last = (int)Math.Floor(Math.Min(records.AfterS, endS) * rateHz + 1e-3);
        return new(StartS: first / rateHz, rateHz, Count: last - first + 1);
    }

    private Outcome<Waveform> Read(ArchivedTrace file)
    {
        RfHeader header = HeaderOf(file);
        Instant p = header.P;
        if (TraceWindow.RateFault(file.Stored.SampleRateHz, "The RF") is { } fault)
            return fault;

        double startS = file.Stored.Start.SecondsSince(p);
        double endS = file.Stored.End.SecondsSince(p);
        if (startS > 0 || endS < MinAfterS - 1)
        {
            return new Skipped(
                SkipCause.OutsideRecord,
                $"Read as {Names.Word(header.Dialect)} writes it, the RF covers {startS:0.#} to {endS:0.#} s from P, "
                    + $"but 0 to {MinAfterS} s is needed. If another program wrote it, pass --dialect."
            );
        }

        try
        {
            RecordSettings records = _settings.Records;
            Trace trace = file.Stored.Read(p.AddSeconds(-records.ReadBeforeS), p.AddSeconds(records.ReadAfterS));
            float[] samples = Array.ConvertAll(trace.Samples, sample => (float)sample);
            if (!float.IsFinite(TensorPrimitives.SumOfSquares(samples)))
                return new Skipped(SkipCause.NotANumber, "The RF has samples that are NaN or infinite.");
            bool isFlat = Array.TrueForAll(samples, sample => sample == samples[0]);
            if (isFlat && header.Component != 'T')
                return new Skipped(SkipCause.DeadChannel, "The RF is flat.");
            return new Waveform(samples, trace.Start.SecondsSince(p), 1 / trace.SampleRateHz);
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return new Skipped(SkipCause.UnreadableFile, exception.Message);
        }
    }

    /// <summary>From the deconvolved verticals where there are any, since each is a single pulse.</summary>
    private double MeasureGaussian(IReadOnlyList<EventRecord> records)
    {
        List<ArchivedTrace> unstated =
        [
            .. records.SelectMany(record => record.Traces).Where(trace => HeaderOf(trace).Gaussian is null),
        ];
        List<ArchivedTrace> verticals = unstated.FindAll(trace => HeaderOf(trace).IsVertical);
        List<ArchivedTrace> files =
            verticals.Count > 0 ? verticals : unstated.FindAll(trace => HeaderOf(trace).IsRadial);
        double endS = verticals.Count > 0 ? 5 : 30;

        var rfs = files.Take(FilesToMeasure).Select(trace => Read(trace).Value).OfType<Waveform>();
        double median = rfs.Select(rf => Gaussian.WidthOf(rf.Cut(-5, endS))).Where(double.IsFinite).Median();
        return double.IsFinite(median) ? Math.Round(Math.Clamp(median, 0.1, 30), 1) : _settings.Deconvolution.Gaussian;
    }

    /// <summary>The times, from P, at which Moho keeps an RF's samples.</summary>
    private readonly record struct TimeAxis(double StartS, double RateHz, int Count)
    {
        /// <summary>
        /// Resamples an RF unless its samples lie on the axis. Before its first sample it is taken as zero.
        /// </summary>
        public Waveform Take(Waveform rf)
        {
            bool hasSameRate = Math.Abs(rf.IntervalS * RateHz - 1) < 1e-6;
            bool isInStep = Math.Abs(Math.IEEERemainder(rf.StartS * RateHz, 1)) < 0.02;
            if (hasSameRate && isInStep)
            {
                double nearestS = rf.TimeOf(rf.IndexOf(StartS));
                return new(rf.Sample(nearestS, rf.IntervalS, Count), StartS, 1 / RateHz);
            }

            double nyquistHz = Math.Min(RateHz, 1 / rf.IntervalS) / 2;
            return Resampler.Resample(rf, StartS, 1 / RateHz, Count, nyquistHz);
        }
    }
}
