using Moho.Seismology.Signal;

namespace Moho.Workflow.Export;

/// <summary>
/// One time axis for all of a station's RFs: the finest and longest that any has. Shorter RFs are padded with zeros.
/// </summary>
internal readonly record struct CommonAxis(double StartS, double IntervalS, int Length)
{
    public static CommonAxis Of(IReadOnlyList<ExportedRf> rfs)
    {
        double startS = rfs.Min(exported => exported.Rf.Radial.StartS);
        double endS = rfs.Max(exported => exported.Rf.Radial.EndS);
        double intervalS = rfs.Min(exported => exported.Rf.Radial.IntervalS);
        return new(startS, intervalS, (int)Math.Round((endS - startS) / intervalS) + 1);
    }

    public Waveform Resample(Waveform waveform) => new(waveform.Sample(StartS, IntervalS, Length), StartS, IntervalS);
}
