using System.Numerics.Tensors;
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
/// Reads one station's ready-made RFs onto Moho's time axis and amplitude scale. They keep their Gaussian, and
/// where they have several, those of one are used.
/// </summary>
internal sealed class RfLoader
{
    /// <summary>
    /// Other programs' RFs are often cut short. With less than this, even a thin crust's multiples are missing.
    /// </summary>
    private const double MinAfterS = 20;

    /// <summary>Gaussians that differ by less than this share give the same RF, for any use.</summary>
    private const double SameGaussian = 0.1;

    /// <summary>A set with less than this share of the largest's RFs is a few strays.</summary>
    private const double StrayShare = 0.25;

    private readonly MohoSettings _settings;
    private readonly EarthModel _model;
    private readonly Dictionary<(RfDialect, double?), RfSet> _sets;

    /// <summary>The Gaussian of the RFs that are used.</summary>
    private readonly double _chosen;
    private volatile bool _someShort;
    private volatile bool _someTwice;

    public RfLoader(IReadOnlyList<EventRecord> records, MohoSettings settings, EarthModel model)
    {
        _settings = settings;
        _model = model;

        double? setting = settings.Input.Gaussian > 0 ? settings.Input.Gaussian : null;
        _sets = records
            .SelectMany(record => record.Traces)
            .GroupBy(RfSet.KeyOf)
            .ToDictionary(set => set.Key, set => new RfSet([.. set], setting, settings.Deconvolution.Gaussian));
        _chosen = ChooseGaussian(setting);
    }

    /// <summary>How an RF shows a spike of height 1.</summary>
    private enum Pulse
    {
        UnitArea,
        UnitPeak,
        Spike,
    }

    /// <summary>What the user should know about the RFs that were loaded.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (string warning in Usable.Where(IsChosen).SelectMany(set => set.Warnings).Distinct())
                yield return warning;

            double[] others =
            [
                .. Usable.Where(set => !IsChosen(set)).Select(set => set.OwnGaussian).Distinct().Order(),
            ];
            if (others.Length > 0)
            {
                yield return $"the RFs have several Gaussians, which must not be stacked together. Those of {_chosen} "
                    + $"were used, and not those of {string.Join(" or ", others)}. input.gaussian chooses.";
            }

            if (_someTwice)
            {
                yield return "some earthquakes have more than one radial RF. The first by name was used. "
                    + "If they were made in different ways, give Moho the files of one.";
            }

            if (_someShort && Phase == IncidentPhase.P)
            {
                yield return $"some RFs end less than {_settings.Records.RequiredAfterS} s after P, "
                    + "before the multiples of a thick crust.";
            }
        }
    }

    private IncidentPhase Phase => _settings.Records.Phase;

    private IEnumerable<RfSet> Usable => _sets.Values.Where(set => set.RadialCount > 0 && set.Fault is null);

    /// <summary>The radial and any transverse, of the station's Gaussian and if possible without moveout.</summary>
    public Outcome<ArchivedTrace[]> Select(EventRecord record)
    {
        List<ArchivedTrace> radials = record.Traces.FindAll(trace => HeaderOf(trace).IsRadial);
        if (radials.Count == 0)
        {
            return new Skipped(
                SkipCause.MissingChannel,
                $"The {(Phase == IncidentPhase.P ? "radial" : "L or Z")} RF is missing."
            );
        }

        List<ArchivedTrace> usable = radials.FindAll(trace => SetOf(trace).Fault is null && IsChosen(SetOf(trace)));
        if (usable.Count == 0)
            return SetOf(radials[0]).Fault ?? OtherGaussian(SetOf(radials[0]));

        ArchivedTrace radial = usable.Find(trace => HeaderOf(trace).Moveout is null) ?? usable[0];
        RfHeader header = HeaderOf(radial);
        if (header.Moveout is not (null or "Ps" or "Sp"))
        {
            return new Skipped(
                SkipCause.UnknownDialect,
                $"The RF was stretched for {header.Moveout}, which Moho cannot undo. Give it without moveout."
            );
        }

        if (usable.Exists(other => IsRivalOf(other, radial)))
            _someTwice = true;
        record.Sources.Add(SetOf(radial).GaussianSource);

        // Of several transverses, the one that was made with this radial is the nearest to it in name.
        ArchivedTrace? transverse = record
            .Traces.Where(trace => IsTransverseOf(HeaderOf(trace), header))
            .MaxBy(trace => trace.Stored.Path.AsSpan().CommonPrefixLength(radial.Stored.Path));
        ArchivedTrace[] traces = transverse is null || Phase == IncidentPhase.S ? [radial] : [radial, transverse];
        return traces;
    }

    public double GaussianOf(ArchivedTrace trace) => SetOf(trace).Gaussian;

    /// <summary>What the samples depend on, besides the files and the ray. It is for the RF's fingerprint.</summary>
    public double[] TreatmentOf(ArchivedTrace radial)
    {
        RfDialect dialect = HeaderOf(radial).Dialect;
        double[] common = [GaussianOf(radial), (int)dialect];
        return dialect == RfDialect.Custom || SetOf(radial).AreSpikes ? [.. common, (int)PulseOf(radial)] : common;
    }

    /// <param name="traces">As <see cref="Select"/> gives them.</param>
    public Outcome<ReceiverFunction> Load(EventRecord record, ArchivedTrace[] traces)
    {
        RfHeader header = HeaderOf(traces[0]);
        double gaussian = GaussianOf(traces[0]);
        Outcome<Waveform> radial = Read(traces[0], header.P);
        if (radial.IsSkipped)
            return radial.Skipped;
        _someShort |= radial.Value.EndS < _settings.Records.RequiredAfterS - 1;

        Ray ray = record.Ray!.Value;
        TimeAxis axis = AxisFor(gaussian, radial.Value.EndS);
        Pulse pulse = PulseOf(traces[0]);
        Waveform Convert(Waveform theirs)
        {
            Waveform ours = axis.Take(pulse == Pulse.Spike ? Smoothed(theirs, gaussian) : theirs);
            if (header.Moveout is not null)
                ours = new Moveout(_model, ray.Slowness).Correct(ours, header.Slowness ?? Slowness.Reference);
            double scale = pulse == Pulse.UnitPeak ? Gaussian.Peak(gaussian) : 1;
            return ours.Scaled(scale * RfLayout.SignOf(header.Dialect, Phase));
        }

        Waveform? transverse = traces.Length == 2 ? ReadTransverse(traces[1], traces[0]) : null;
        return new ReceiverFunction(
            Convert(radial.Value),
            transverse is null ? null : Convert(transverse),
            ray,
            gaussian,
            header.Snr,
            header.FitPercent,
            header.Component == 'Q' || Phase == IncidentPhase.S ? Frame.Lqt : Frame.Zrt
        )
        {
            Phase = Phase,
        };
    }

    private static RfHeader HeaderOf(ArchivedTrace trace) => trace.Stored.Context.Rf!;

    private static bool IsTransverseOf(RfHeader other, RfHeader radial) =>
        other.Component == 'T'
        && other.Dialect == radial.Dialect
        && other.Gaussian == radial.Gaussian
        && other.Moveout == radial.Moveout;

    /// <summary>Puts a pulse of unit area in the place of each spike.</summary>
    private static Waveform Smoothed(Waveform spikes, double gaussian)
    {
        float[] pulse = Gaussian.Pulse(gaussian, spikes.IntervalS);
        float[] padded = new float[spikes.Samples.Length + pulse.Length];
        for (int i = 0; i < spikes.Samples.Length; i++)
        {
            Span<float> under = padded.AsSpan(i, pulse.Length);
            if (spikes.Samples[i] != 0)
                TensorPrimitives.MultiplyAdd(pulse, spikes.Samples[i], under, under);
        }

        return spikes with
        {
            Samples = padded.AsSpan(pulse.Length / 2, spikes.Samples.Length).ToArray(),
        };
    }

    /// <summary>Whether it is another RF of the same kind, and not just a copy.</summary>
    private static bool IsRivalOf(ArchivedTrace other, ArchivedTrace radial)
    {
        if (ReferenceEquals(other, radial) || HeaderOf(other).Moveout != HeaderOf(radial).Moveout)
            return false;
        try
        {
            return !other.Stored.Read().Samples.SequenceEqual(radial.Stored.Read().Samples);
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return true;
        }
    }

    private RfSet SetOf(ArchivedTrace trace) => _sets[RfSet.KeyOf(trace)];

    private Pulse PulseOf(ArchivedTrace trace)
    {
        if (SetOf(trace).AreSpikes)
            return Pulse.Spike;
        RfDialect dialect = HeaderOf(trace).Dialect;
        bool hasUnitPeak = dialect == RfDialect.Rf || (dialect == RfDialect.Custom && _settings.Input.UnitPeak);
        return hasUnitPeak ? Pulse.UnitPeak : Pulse.UnitArea;
    }

    private bool IsChosen(RfSet set) => Math.Abs(set.OwnGaussian / _chosen - 1) <= SameGaussian;

    /// <summary>The nearest to <c>input.gaussian</c>, or else to the survey's own, leaving out strays.</summary>
    private double ChooseGaussian(double? setting)
    {
        double wanted = setting ?? _settings.Deconvolution.Gaussian;
        int most = Usable.Select(set => set.RadialCount).DefaultIfEmpty().Max();
        var candidates = Usable.Where(set => setting is not null || set.RadialCount >= StrayShare * most);
        return candidates.MinBy(set => Math.Abs(set.OwnGaussian - wanted))?.OwnGaussian ?? wanted;
    }

    private Skipped OtherGaussian(RfSet set) =>
        new(
            SkipCause.OtherGaussian,
            $"The RF has a Gaussian of {set.OwnGaussian}, and the station's others have {_chosen}. "
                + $"To use these in their place, set input.gaussian={set.OwnGaussian}."
        );

    /// <summary>Some scripts mark P only on the radial, so two files that begin together share its P.</summary>
    private Waveform? ReadTransverse(ArchivedTrace transverse, ArchivedTrace radial) =>
        Read(transverse, HeaderOf(transverse.Stored.Start == radial.Stored.Start ? radial : transverse).P).Value;

    /// <summary>The settings' axis, as far as the RF goes. The rate rises with a Gaussian too wide for it.</summary>
    private TimeAxis AxisFor(double gaussian, double endS)
    {
        RecordSettings records = _settings.Records;
        double rateHz = records.SampleRateHz * Math.Ceiling(gaussian / records.SampleRateHz);
        int first = (int)Math.Round(records.RfSpan.FromS * rateHz);
        int last = (int)Math.Floor(Math.Min(records.RfSpan.ToS, endS) * rateHz + 1e-3);
        return new(StartS: first / rateHz, rateHz, Count: last - first + 1);
    }

    private Outcome<Waveform> Read(ArchivedTrace file, Instant p)
    {
        RfHeader header = HeaderOf(file);
        if (TraceWindow.RateFault(file.Stored.SampleRateHz, "The RF") is { } fault)
            return fault;

        double startS = file.Stored.Start.SecondsSince(p);
        double endS = file.Stored.End.SecondsSince(p);
        if (startS > 0 || endS < MinAfterS - 1)
        {
            return new Skipped(
                SkipCause.OutsideRecord,
                $"{header.HowRead}, the RF covers {startS:0.#} to {endS:0.#} s from {Phase}, "
                    + $"but 0 to {MinAfterS} s is needed. {header.HowToCorrect}"
            );
        }

        try
        {
            RecordSettings records = _settings.Records;
            var (beforeS, afterS) =
                Phase == IncidentPhase.P
                    ? (records.ReadBeforeS, records.ReadAfterS)
                    : (records.ReadAfterS, records.ReadBeforeS);
            Trace trace = file.Stored.Read(p.AddSeconds(-beforeS), p.AddSeconds(afterS));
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
