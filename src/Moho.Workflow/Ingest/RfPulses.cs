using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Workflow.Ingest;

/// <summary>What ready-made RFs show of their Gaussian and of P, whatever their headers say.</summary>
internal sealed class RfPulses
{
    /// <summary>A poor RF can show anything. So many that agree are not all poor.</summary>
    public const int EnoughToAgree = 3;

    private const int FilesToMeasure = 25;

    /// <summary>How far from the stated P the true one is looked for.</summary>
    private const double ReachS = 150;

    private const double SamePeakS = 1;

    /// <summary>Neighbouring samples correlate better than this under any Gaussian that the rate can hold.</summary>
    private const double SmoothCorrelation = 0.4;

    /// <param name="traces">One station's, of any component.</param>
    public RfPulses(IReadOnlyList<ArchivedTrace> traces)
    {
        // Each deconvolved vertical is a single pulse, so it shows the width best.
        Waveform[] verticals = Read(traces.Where(trace => trace.Stored.Context.Rf!.IsSource));
        Waveform[] radials = Read(traces.Where(trace => trace.Stored.Context.Rf!.IsRadial));
        Waveform[] cuts =
            verticals.Length > 0
                ? Array.ConvertAll(verticals, rf => rf.Cut(-5, 5))
                : Array.ConvertAll(radials, rf => rf.Cut(-5, 30));
        AreSpikes = 2 * radials.Count(IsSpikeTrain) > radials.Length;
        var widths = cuts.Where(rf => rf.Samples.Length > 1).Select(Gaussian.WidthOf).Where(double.IsFinite);
        Widths = AreSpikes ? [] : [.. widths];

        // Rotation to Q removes direct P, and an S RF has none.
        bool showsP = !traces.Any(trace =>
            trace.Stored.Context.Rf is { Component: 'Q' } or { Incident: IncidentPhase.S }
        );
        double[] peaksS = showsP ? Array.ConvertAll(radials, PeakS) : [];
        double medianS = peaksS.Median();
        PeakCount = peaksS.Count(peakS => Math.Abs(peakS - medianS) <= SamePeakS);
        CommonPeakS = 2 * PeakCount > peaksS.Length ? medianS : null;
    }

    /// <summary>Whether the RFs are the bare spikes of iterative deconvolution, with no Gaussian applied.</summary>
    public bool AreSpikes { get; }

    /// <summary>The Gaussian that each RF's pulses have.</summary>
    public double[] Widths { get; }

    /// <summary>The median, to a tenth. Null if no RF could be measured.</summary>
    public double? Width => Widths.Length == 0 ? null : Math.Round(Math.Clamp(Widths.Median(), 0.1, 30), 1);

    /// <summary>The time after the stated P at which most radials have their highest pulse, if there is one.</summary>
    public double? CommonPeakS { get; }

    /// <summary>How many have it then.</summary>
    public int PeakCount { get; }

    private static bool IsSpikeTrain(Waveform rf)
    {
        ReadOnlySpan<float> x = rf.Samples;
        bool isMostlyZero = 2 * x.Count(0f) > x.Length;
        return isMostlyZero && TensorPrimitives.Dot(x[1..], x[..^1]) < SmoothCorrelation * TensorPrimitives.Dot(x, x);
    }

    private static double PeakS(Waveform rf) => rf.TimeOf(TensorPrimitives.IndexOfMax(rf.Samples));

    private static Waveform[] Read(IEnumerable<ArchivedTrace> traces) =>
        [.. traces.Take(FilesToMeasure).Select(trace => Read(trace.Stored)).OfType<Waveform>()];

    /// <summary>Null for a faulty RF, which is reported when it is loaded.</summary>
    private static Waveform? Read(StoredTrace stored)
    {
        RfHeader header = stored.Context.Rf!;
        bool holdsP = stored.Start <= header.P && header.P <= stored.End;
        if (!holdsP || TraceWindow.RateFault(stored.SampleRateHz, "The RF") is not null)
            return null;
        try
        {
            Trace trace = stored.Read(header.P.AddSeconds(-ReachS), header.P.AddSeconds(ReachS));
            float[] samples = Array.ConvertAll(trace.Samples, sample => (float)sample);
            float energy = TensorPrimitives.SumOfSquares(samples);
            bool isSound = float.IsFinite(energy) && energy > 0;
            return isSound ? new(samples, trace.Start.SecondsSince(header.P), 1 / trace.SampleRateHz) : null;
        }
        catch (Exception exception) when (BadFileException.Explains(exception))
        {
            return null;
        }
    }
}
