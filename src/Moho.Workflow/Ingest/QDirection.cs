using MathNet.Numerics.Statistics;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Which way Q points in records that came as LQT. Programs differ, and Q has no direct P to show it. But speed rises
/// with depth, so the crust's conversions are positive on a Q that points away from the source.
/// </summary>
/// <param name="Sign">1 for away from the source, and −1 for towards it.</param>
internal sealed record QDirection(int Sign, bool IsMeasured)
{
    // The times after P of the crust's conversions.
    private const double FromS = 1;
    private const double ToS = 8;

    private const int MinRecords = 3;
    private const int MaxRecords = 100;
    private const double MinStandardErrors = 2;

    private static readonly RecordSettings Processing = new()
    {
        Rotation = Frame.Lqt,
        AfterS = 40,
        MinAfterS = 20,
    };

    public static QDirection AsInObsPy { get; } = new(Sign: -1, IsMeasured: false);

    public string Warning =>
        "the records came as LQT, so the RFs are of Q over L. Q was taken to point "
        + (Sign > 0 ? "away from the source, " : "towards the source, ")
        + (
            IsMeasured
                ? "which makes the crust's conversions positive."
                : "as in ObsPy. Check that Ps is positive, as the records could not confirm it."
        );

    /// <param name="sensorOf">A record's LQT sensor, with Q as in ObsPy. Null if it has none.</param>
    public static QDirection Measure(IEnumerable<EventRecord> records, Func<EventRecord, SensorChoice?> sensorOf)
    {
        double[] areas =
        [
            .. records.Select(record => ConversionsIn(record, sensorOf(record))).OfType<double>().Take(MaxRecords),
        ];
        if (areas.Length < MinRecords)
            return AsInObsPy;

        var (mean, deviation) = areas.MeanStandardDeviation();
        bool isClear = Math.Abs(mean) > MinStandardErrors * deviation / Math.Sqrt(areas.Length);
        return isClear ? new(Math.Sign(mean) * AsInObsPy.Sign, IsMeasured: true) : AsInObsPy;
    }

    /// <summary>The RF's mean over the conversions, as a share of its size, so that no noisy record decides.</summary>
    private static double? ConversionsIn(EventRecord record, SensorChoice? sensor)
    {
        if (sensor?.Read(record.Onset, Processing).Value is not { } channels)
            return null;
        Ray ray = record.Ray!.Value;
        var seismogram = Seismogram.Prepare(channels, record.Onset, ray, Processing);
        var q = ReceiverFunction.Compute(seismogram with { Transverse = null }, ray, Processing, new()).Radial;
        double share = q.Between(FromS, ToS).ToArray().Average() / q.Rms(FromS, ToS);
        return double.IsFinite(share) ? share : null;
    }
}
