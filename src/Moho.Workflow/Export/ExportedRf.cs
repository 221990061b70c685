using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Export;

/// <summary>A single RF or a bin, with all that any format says of it.</summary>
/// <param name="Event">
/// For a bin, a stand-in at its centre: other programs cannot hold an RF without an earthquake.
/// </param>
/// <param name="Count">Of the RFs behind a bin; null for a single RF.</param>
internal sealed record ExportedRf(Earthquake Event, ReceiverFunction Rf, double? Quality, bool Keep, int? Count)
{
    /// <summary>Other programs tell earthquakes apart by their times, so each bin's stand-in has its own.</summary>
    private const double StandInSpacingS = 3600;

    public bool IsBin => Count is not null;

    /// <summary>Null for a bin.</summary>
    public Earthquake? RealEvent => IsBin ? null : Event;

    /// <param name="subtractMean">Leaves, of each bin, what differs from the station's mean.</param>
    public static List<ExportedRf> From(StationResults store, ExportChoice choice, bool subtractMean)
    {
        if (choice == ExportChoice.All)
            return store.ReadRfs().ConvertAll(OfSingle);
        if (choice == ExportChoice.Kept)
            return store.ReadRfs().FindAll(stored => stored.Keep).ConvertAll(OfSingle);

        List<BinnedRf> bins = store.ReadBins(Enum.Parse<BinKind>(choice.ToString()));
        if (subtractMean)
            bins = BinnedRf.SubtractMean(bins);
        Position station = store.Position ?? default;
        return [.. bins.Select((bin, index) => OfBin(bin, index, station))];
    }

    private static ExportedRf OfSingle(StoredRf stored) =>
        new(stored.Event, stored.Rf, stored.Verdict?.Quality, stored.Keep, Count: null);

    private static ExportedRf OfBin(BinnedRf bin, int index, Position station)
    {
        Instant origin = default(Instant).AddSeconds(StandInSpacingS * index);
        Position epicentre = station.Travel(bin.Rf.Ray.BackAzimuthDeg, bin.Rf.Ray.DistanceDeg);
        Earthquake standIn = new(origin, epicentre, DepthKm: 0, Magnitude: null);
        return new(standIn, bin.Rf, Quality: null, Keep: true, bin.Count);
    }
}
