using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

internal enum ExportFormat
{
    Sac,
    Seispy,
    Rf,
    Hdf5,
}

internal enum ExportChoice
{
    Kept,
    All,
    Virtual,
    LinearStack,
    PhaseWeightedStack,
}

/// <param name="Event">For a bin, a stand-in at its centre: other programs cannot hold an RF without an earthquake.</param>
/// <param name="Count">Of the RFs behind a bin; null for a single RF.</param>
internal sealed record ExportedRf(Earthquake Event, ReceiverFunction Rf, double? Quality, bool Keep, int? Count)
{
    /// <param name="subtractMean">Leaves, of each bin, what differs from the station's mean.</param>
    public static List<ExportedRf> From(StationStore store, ExportChoice choice, bool subtractMean)
    {
        if (choice is ExportChoice.Kept or ExportChoice.All)
        {
            return
            [
                .. store
                    .ReadRfs()
                    .Where(rf => rf.Keep || choice == ExportChoice.All)
                    .Select(rf => new ExportedRf(rf.Event, rf.Rf, rf.Verdict?.Quality, rf.Keep, null)),
            ];
        }
        List<BinnedRf> bins = store.ReadBins(Enum.Parse<BinKind>($"{choice}"));
        Position station = store.Position ?? default;
        return
        [
            .. (subtractMean ? BinnedRf.SubtractMean(bins) : bins).Select(
                (bin, i) =>
                    new ExportedRf(
                        new(
                            default(Instant).AddSeconds(3600.0 * i),
                            station.Travel(bin.Rf.Ray.BackAzimuthDeg, bin.Rf.Ray.DistanceDeg),
                            0,
                            null
                        ),
                        bin.Rf,
                        null,
                        true,
                        bin.Count
                    )
            ),
        ];
    }
}

/// <summary>One time axis for all of a station's RFs: the finest and longest that any has. Shorter RFs are padded with zeros.</summary>
internal readonly record struct CommonAxis(double StartS, double IntervalS, int Length)
{
    public static CommonAxis Of(IReadOnlyList<ExportedRf> rfs)
    {
        var (start, interval) = (rfs.Min(rf => rf.Rf.Radial.StartS), rfs.Min(rf => rf.Rf.Radial.IntervalS));
        return new(start, interval, (int)Math.Round((rfs.Max(rf => rf.Rf.Radial.EndS) - start) / interval) + 1);
    }

    public float[] Sample(Seismology.Signal.Waveform? waveform) =>
        waveform?.Sample(StartS, IntervalS, Length) ?? new float[Length];
}
