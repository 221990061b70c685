using MathNet.Numerics.Statistics;
using Moho.Formats.Sac;
using Moho.Seismology;

namespace Moho.Workflow.Ingest;

/// <summary>
/// A station's ready-made RFs whose headers give one dialect and one Gaussian. This is the one place where their
/// Gaussian is decided, and where their P is checked.
/// </summary>
internal sealed class RfSet
{
    /// <summary>
    /// Filters and sediments change the width of pulses by less than this factor. A wrong header or unit changes it by
    /// more.
    /// </summary>
    private const double WidthTolerance = 1.8;

    /// <summary>Direct P is picked better than this.</summary>
    private const double PToleranceS = 1.5;

    /// <summary>Sediment or ice can delay the highest pulse by this much.</summary>
    private const double SedimentDelayS = 5;

    private readonly RfHeader _header;
    private readonly RfPulses _pulses;

    /// <param name="setting">The value of <c>input.gaussian</c>, if it is set.</param>
    /// <param name="fallback">For RFs that neither state a Gaussian nor can be measured.</param>
    public RfSet(IReadOnlyList<ArchivedTrace> traces, double? setting, double fallback)
    {
        _header = traces[0].Stored.Context.Rf!;
        _pulses = new(traces);
        RadialCount = traces.Count(trace => trace.Stored.Context.Rf!.IsRadial);

        double? believed = _header.Gaussian is { } stated && !PulsesContradict(stated) ? stated : null;
        OwnGaussian = believed ?? setting ?? _pulses.Width ?? fallback;
        Gaussian = setting ?? OwnGaussian;

        string unstatedSource = _pulses.Width is null ? "deconvolution.gaussian" : "measured from the pulses";
        string ownSource = believed is null ? unstatedSource : "the RF's header";
        GaussianSource = new(Fact.Gaussian, setting is null ? ownSource : "input.gaussian");
        if (AreSpikes)
            Warnings.Add($"some RFs are bare spikes, so a Gaussian of {Gaussian} was applied; input.gaussian sets it.");
        else if (setting is null)
            WarnOfMeasuring(believed);
        else
            WarnOfSetting(setting.Value, believed);
        CheckP();
    }

    public int RadialCount { get; }

    /// <inheritdoc cref="RfPulses.AreSpikes"/>
    public bool AreSpikes => _pulses.AreSpikes;

    /// <summary>What tells this set from the station's others: the header's, if the pulses bear that out.</summary>
    public double OwnGaussian { get; }

    /// <summary>The settings', else the header's if the pulses bear it out, else that of the pulses.</summary>
    public double Gaussian { get; }

    public FactSource GaussianSource { get; }

    /// <summary>Why none of the RFs can be used. Null if they can.</summary>
    public Skipped? Fault { get; private set; }

    public List<string> Warnings { get; } = [];

    public static (RfDialect, double?) KeyOf(ArchivedTrace trace) =>
        (trace.Stored.Context.Rf!.Dialect, trace.Stored.Context.Rf.Gaussian);

    /// <summary>One poor RF often has wide pulses, but never narrower ones than its Gaussian allows.</summary>
    private bool PulsesContradict(double gaussian)
    {
        if (_header.Dialect == RfDialect.Moho || _pulses.Width is not { } measured)
            return false;
        bool areTooWide = measured < gaussian / WidthTolerance && _pulses.Widths.Length >= RfPulses.EnoughToAgree;
        return areTooWide || measured > gaussian * WidthTolerance;
    }

    private void WarnOfMeasuring(double? believed)
    {
        if (believed is not null || _pulses.Width is null)
            return;
        string cause = _header.Gaussian is { } stated
            ? $"some RFs state a Gaussian of {stated}, which cannot be right."
            : "some RFs do not state their Gaussian.";
        Warnings.Add(
            $"{cause} Their pulses are as wide as those of {Gaussian}, so that was assumed; input.gaussian sets it."
        );

        double[] widths = _pulses.Widths;
        if (widths.Length > RfPulses.EnoughToAgree && widths.UpperQuartile() > WidthTolerance * widths.LowerQuartile())
        {
            Warnings.Add(
                "the pulses of some RFs are far wider than those of others, as if they had two Gaussians. "
                    + "If so, give Moho the files of one."
            );
        }
    }

    private void WarnOfSetting(double setting, double? believed)
    {
        if (PulsesContradict(setting))
            Warnings.Add($"input.gaussian is {setting}, but the RFs' pulses are as wide as those of {_pulses.Width}.");
        else if (believed is not null && believed != setting)
            Warnings.Add($"some RFs state a Gaussian of {believed}, but input.gaussian, {setting}, was used.");
    }

    /// <summary>Nothing can arrive before direct P, and little that follows it is higher.</summary>
    private void CheckP()
    {
        bool isCustom = _header.Dialect == RfDialect.Custom;
        bool hasEvidence = isCustom || _pulses.PeakCount >= RfPulses.EnoughToAgree;
        if (_header.Dialect == RfDialect.Moho || !hasEvidence || _pulses.CommonPeakS is not { } peakS)
            return;

        if (peakS < -PToleranceS)
        {
            Fault = new(
                SkipCause.NoTiming,
                $"{_header.HowRead}, the highest pulse comes {-peakS:0.#} s before P, so P must be elsewhere. "
                    + _header.HowToCorrect
            );
        }
        else if (peakS > (isCustom ? PToleranceS : SedimentDelayS))
        {
            Warnings.Add(
                $"the RFs' highest pulse comes {peakS:0} s after P. Unless the station is on sediment or ice, "
                    + $"P is not where it was taken to be. {_header.HowToCorrect}"
            );
        }
    }
}
