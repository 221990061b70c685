using Moho.Seismology.Signal;

namespace Moho.Seismology.Records;

/// <summary>
/// Finds the first clear arrival on a vertical, by the ratio of a short-term to a long-term average of its energy
/// (STA/LTA; Allen, 1978). It is good to a second or two: enough to check a predicted time, but no pick.
/// </summary>
internal static class Onset
{
    /// <summary>The Earth and a catalogue's errors move P by less than this from its predicted time.</summary>
    public const double ToleranceS = 5;

    // Teleseismic P stands out best just above the ocean's noise.
    private const double LowHz = 0.5;
    private const double HighHz = 2;
    private const double MinSampleRateHz = 4;

    private const double ShortS = 2;
    private const double LongS = 30;
    private const double MinNoiseS = 10;

    // Ratios of energy: five and two times the noise in amplitude.
    private const double ClearRatio = 25;
    private const double FaintRatio = 4;

    /// <summary>
    /// The noise counts as at least this share of the greatest energy, or the faint ringing that a filter puts before a
    /// strong P would pass for an arrival.
    /// </summary>
    private const double NoiseFloor = 1e-4;

    /// <summary>Seconds after the predicted P. Null where no arrival is clearly the first.</summary>
    public static double? DelayS(Trace vertical, Instant p)
    {
        double rateHz = vertical.SampleRateHz;
        int shortCount = (int)(ShortS * rateHz);
        int first = (int)(MinNoiseS * rateHz);
        int end = vertical.Samples.Length - shortCount;
        if (rateHz < MinSampleRateHz || end <= first)
            return null;

        double[] total = RunningEnergy(vertical);
        double Mean(int from, int to) => (total[to] - total[from]) / (to - from);
        double Signal(int i) => Mean(i, i + shortCount);
        double Noise(int i) => Mean(Math.Max(0, i - (int)(LongS * rateHz)), i);

        double floor = 0;
        for (int i = first; i < end; i++)
            floor = Math.Max(floor, NoiseFloor * Signal(i));

        double startS = vertical.Start.SecondsSince(p);
        bool isFaintAtP = false;
        for (int i = first; i < end; i++)
        {
            // An arrival enters the short window at its far end.
            double delayS = startS + i / rateHz + ShortS;
            double signal = Signal(i);
            double noise = Noise(i);

            // After a faint P, the first clear arrival may be pP or a later part of the rupture.
            if (signal > ClearRatio * Math.Max(noise, floor))
                return isFaintAtP && delayS > ToleranceS ? null : delayS;
            isFaintAtP |= Math.Abs(delayS) <= ToleranceS && signal > FaintRatio * noise;
        }

        return null;
    }

    /// <summary>For each sample, the energy of all before it. The filter is causal, so it moves none earlier.</summary>
    private static double[] RunningEnergy(Trace trace)
    {
        float[] motion = Trend.Remove(trace.Samples);
        Taper.Apply(motion, head: (int)(ShortS * trace.SampleRateHz), tail: 0);
        double highHz = Math.Min(HighHz, 0.4 * trace.SampleRateHz);
        Butterworth.BandPass(LowHz, highHz, trace.SampleRateHz, corners: 2).ApplyCausal(motion);

        double[] total = new double[motion.Length + 1];
        for (int i = 0; i < motion.Length; i++)
            total[i + 1] = total[i] + (double)motion[i] * motion[i];
        return total;
    }
}
