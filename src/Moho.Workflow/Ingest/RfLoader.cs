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

/// <summary>Reads one station's ready-made RFs onto Moho's time axis and amplitude scale. Each keeps its own Gaussian.</summary>
internal sealed class RfLoader
{
    /// <summary>Other programs' RFs are often cut short. With less than this, even a thin crust's multiples are missing.</summary>
    private const double MinAfterS = 20;

    private const int FilesToMeasure = 25;

    private readonly MohoSettings _settings;
    private readonly EarthModel _model;
    private readonly Lazy<double> _measuredGaussian;
    private volatile bool _someShort;

    public RfLoader(IReadOnlyList<EventRecord> records, MohoSettings settings, EarthModel model)
    {
        (_settings, _model) = (settings, model);
        _measuredGaussian = new(() => MeasureGaussian(records));
    }

    /// <summary>What the user should know about the RFs that were loaded.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (_measuredGaussian.IsValueCreated)
                yield return $"some RFs do not state their Gaussian. Their pulses are as wide as those of {_measuredGaussian.Value}, so that was assumed; input.gaussian sets it.";
            if (_someShort)
                yield return $"some RFs end less than {_settings.Records.RequiredAfterS} s after P, before the multiples of a thick crust.";
        }
    }

    /// <summary>The radial and any transverse. Of several Gaussians, the one nearest to the settings'.</summary>
    public Outcome<ArchivedTrace[]> Select(EventRecord record)
    {
        double Misfit(ArchivedTrace trace) =>
            Math.Abs((HeaderOf(trace).Gaussian ?? 0) - _settings.Deconvolution.Gaussian)
            + (HeaderOf(trace).Moveout is null ? 0 : 100);
        if (record.Traces.Where(trace => HeaderOf(trace).Component is 'R' or 'Q').MinBy(Misfit) is not { } radial)
            return new Skipped(SkipCause.MissingChannel, "The radial RF is missing.");
        RfHeader header = HeaderOf(radial);
        if (header.Moveout is not (null or "Ps"))
        {
            return new Skipped(
                SkipCause.UnknownDialect,
                $"The RF was stretched for {header.Moveout}, which Moho cannot undo. Give it without moveout."
            );
        }
        return record
            .Traces.Where(trace =>
                HeaderOf(trace) is { Component: 'T' } other
                && (other.Dialect, other.Gaussian, other.Moveout) == (header.Dialect, header.Gaussian, header.Moveout)
            )
            .Take(1)
            .Prepend(radial)
            .ToArray();
    }

    public double GaussianOf(ArchivedTrace trace) =>
        HeaderOf(trace).Gaussian ?? (_settings.Input.Gaussian > 0 ? _settings.Input.Gaussian : _measuredGaussian.Value);

    public Outcome<ReceiverFunction> Load(EventRecord record, ArchivedTrace[] traces)
    {
        RfHeader header = HeaderOf(traces[0]);
        double gaussian = GaussianOf(traces[0]);
        Outcome<Waveform> radial = Read(traces[0]);
        if (radial.IsSkipped)
            return radial.Skipped;
        _someShort |= radial.Value.EndS < _settings.Records.RequiredAfterS - 1;

        // The rate rises with a Gaussian too wide for it. Before its first sample an RF is taken as zero.
        double rate = _settings.Records.SampleRateHz * Math.Ceiling(gaussian / _settings.Records.SampleRateHz);
        int first = (int)Math.Round(-_settings.Records.BeforeS * rate),
            last = (int)Math.Floor(Math.Min(_settings.Records.AfterS, radial.Value.EndS) * rate + 1e-3);
        Waveform Convert(Waveform theirs)
        {
            Waveform ours =
                Math.Abs(theirs.IntervalS * rate - 1) < 1e-6
                && Math.Abs(Math.IEEERemainder(theirs.StartS * rate, 1)) < 0.02
                    ? new(
                        theirs.Sample(theirs.TimeOf(theirs.IndexOf(first / rate)), theirs.IntervalS, last - first + 1),
                        first / rate,
                        1 / rate
                    )
                    : Resampler.Resample(
                        theirs,
                        first / rate,
                        1 / rate,
                        last - first + 1,
                        Math.Min(rate, 1 / theirs.IntervalS) / 2
                    );
            if (header.Moveout is not null)
            {
                ours = new Moveout(_model, record.Ray!.Value.Slowness).Correct(
                    ours,
                    header.Slowness ?? Slowness.Reference
                );
            }
            return header.Dialect == RfDialect.Rf ? ours.Scaled(Gaussian.Peak(gaussian)) : ours;
        }

        Waveform? transverse = traces is [_, var second] && Read(second).Value is { } sound ? Convert(sound) : null;
        return new ReceiverFunction(
            Convert(radial.Value),
            transverse,
            record.Ray!.Value,
            gaussian,
            header.Snr,
            header.FitPercent,
            header.Component == 'Q' ? Frame.Lqt : Frame.Zrt
        );
    }

    private static RfHeader HeaderOf(ArchivedTrace trace) => trace.Stored.Context.Rf!;

    private Outcome<Waveform> Read(ArchivedTrace file)
    {
        Instant p = HeaderOf(file).P;
        if (TraceWindow.RateFault(file.Stored.SampleRateHz, "The RF") is { } fault)
            return fault;
        if (file.Stored.Start > p || file.Stored.End.SecondsSince(p) < MinAfterS - 1)
        {
            return new Skipped(
                SkipCause.OutsideRecord,
                $"Read as {Names.Word(HeaderOf(file).Dialect)} writes it, the RF covers {file.Stored.Start.SecondsSince(p):0.#} to "
                    + $"{file.Stored.End.SecondsSince(p):0.#} s from P, but 0 to {MinAfterS} s is needed. If another program wrote it, pass --dialect."
            );
        }

        try
        {
            Trace trace = file.Stored.Read(
                p.AddSeconds(-_settings.Records.ReadBeforeS),
                p.AddSeconds(_settings.Records.ReadAfterS)
            );
            float[] samples = Array.ConvertAll(trace.Samples, sample => (float)sample);
            return !float.IsFinite(TensorPrimitives.SumOfSquares(samples))
                    ? new Skipped(SkipCause.NotANumber, "The RF has samples that are NaN or infinite.")
                : samples.Distinct().Take(2).Count() < 2 && HeaderOf(file).Component != 'T'
                    ? new Skipped(SkipCause.DeadChannel, "The RF is flat.")
                : new Waveform(samples, trace.Start.SecondsSince(p), 1 / trace.SampleRateHz);
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return new Skipped(SkipCause.UnreadableFile, exception.Message);
        }
    }

    /// <summary>From the deconvolved verticals where there are any, since each is a single pulse.</summary>
    private double MeasureGaussian(IReadOnlyList<EventRecord> records)
    {
        ArchivedTrace[] silent =
        [
            .. records.SelectMany(record => record.Traces).Where(trace => HeaderOf(trace).Gaussian is null),
        ];
        string wanted = silent.Any(trace => HeaderOf(trace).Component is 'Z' or 'L') ? "ZL" : "RQ";
        double median = silent
            .Where(trace => wanted.Contains(HeaderOf(trace).Component))
            .Take(FilesToMeasure)
            .Select(trace => Read(trace).Value)
            .OfType<Waveform>()
            .Select(rf => Gaussian.WidthOf(rf.Cut(-5, wanted == "ZL" ? 5 : 30)))
            .Where(double.IsFinite)
            .Median();
        return double.IsFinite(median) ? Math.Round(Math.Clamp(median, 0.1, 30), 1) : _settings.Deconvolution.Gaussian;
    }
}
