using System.IO.Hashing;
using System.Text;
using Moho.Formats;
using Moho.Formats.Events;
using Moho.Formats.Labels;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Ingest;

/// <summary>Sorts one station's ready-made RFs by earthquake, and works out what their headers leave out.</summary>
internal sealed class RfMatcher
{
    /// <summary>Earth models differ by less than a third of this, and a wrong unit by far more.</summary>
    private const double SlownessTolerance = 0.1;

    /// <summary>An origin time that puts P farther than this from time zero is left over from the record.</summary>
    private const double OriginToleranceS = 30;

    /// <summary>
    /// An RF without a date is put at one of so many minutes after 1800, long before any real record.
    /// </summary>
    private const int MinutesForUndated = 50_000_000;

    private readonly Archive _archive;
    private readonly TravelTimes _times;
    private readonly EventSettings _wanted;
    private readonly HeaderDepths _depths;
    private readonly HashSet<string> _assumptions = [];
    private readonly List<SkippedInput> _skipped = [];

    public RfMatcher(Archive archive, IReadOnlyList<ArchivedTrace> traces, TravelTimes times, EventSettings wanted)
    {
        _archive = archive;
        _times = times;
        _wanted = wanted;
        _depths = new(traces, _assumptions);

        // A record takes its ray from its first trace, so the radials go first.
        Catalogue events = new([]);
        Dictionary<Earthquake, EventRecord> records = [];
        foreach (ArchivedTrace trace in traces.OrderByDescending(trace => trace.Stored.Context.Rf!.IsRadial))
        {
            Outcome<EventRecord> placed = Place(trace);
            if (placed.IsSkipped)
            {
                _skipped.Add(new(trace.Stored.Path, trace.Channel.Station, null, placed.Skipped));
                continue;
            }

            Earthquake quake = events.Add(placed.Value.Event);
            if (!records.TryAdd(quake, placed.Value))
                records[quake].Traces.Add(trace);
        }

        SensorHeights heights = new(archive.Inventory, traces);
        Records =
        [
            .. records
                .Values.Select(record => heights.AddTo(record, record.Traces[0]))
                .OrderBy(record => record.Event.Origin),
        ];
    }

    /// <summary>Each has a ray. Its station's position is unknown where nothing gives it.</summary>
    public IReadOnlyList<EventRecord> Records { get; }

    public IReadOnlyList<SkippedInput> Skipped => _skipped;

    public IEnumerable<string> Assumptions => _assumptions;

    /// <summary>P, PP and Pdiff are P waves; S and SKS are not.</summary>
    private static bool ArrivesAsP(string phase) => phase[^1] is 'P' or 'p' or 'f';

    /// <summary>
    /// An RF's components share their folder, their ray and the digits in their names, and so get the same moment.
    /// </summary>
    private static Instant MadeUpOrigin(string path, RfHeader rf)
    {
        string? folder = Path.GetFileName(Path.GetDirectoryName(path));
        string digits = string.Concat(Path.GetFileName(path).Where(char.IsDigit));
        string identity = $"{folder} {digits} {rf.BackAzimuthDeg} {rf.DistanceDeg} {rf.Slowness}";
        ulong minutes = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(identity)) % MinutesForUndated;
        return Instant.From(new DateTime(1800, 1, 1)).AddSeconds(60.0 * minutes);
    }

    /// <summary>A record of this one RF, with its earthquake and its ray.</summary>
    private Outcome<EventRecord> Place(ArchivedTrace trace)
    {
        TraceContext header = trace.Stored.Context;
        RfHeader rf = header.Rf!;
        if (rf.Phase is not null && !ArrivesAsP(rf.Phase))
        {
            return new Skipped(
                SkipCause.UnknownDialect,
                $"This is an {rf.Phase} receiver function. Moho uses those of P."
            );
        }

        Position station = _archive.Inventory.PositionOf(trace.Channel.Station, rf.P)
            ?? header.Station
            ?? Position.Unknown;
        double depthKm = header.Depth is null ? EventFields.UnknownDepthKm : _depths.Km(header);
        double? backAzimuthDeg = rf.BackAzimuthDeg;
        double? distanceDeg = rf.DistanceDeg;
        if (station.IsValid && header.Epicentre is { } stated)
        {
            backAzimuthDeg ??= station.AzimuthDegTo(stated);
            distanceDeg ??= stated.DistanceDegTo(station);
        }

        if (backAzimuthDeg is null)
        {
            return new Skipped(
                SkipCause.NoEvent,
                "The RF's header has neither a back-azimuth (baz) nor the station's and the earthquake's coordinates."
            );
        }

        distanceDeg ??= DistanceFromSlowness(rf, depthKm);
        if (distanceDeg is null)
        {
            return new Skipped(
                SkipCause.NoEvent,
                "The RF's header has no distance (gcarc), no coordinates, "
                    + $"and no slowness where {Names.Word(rf.Dialect)} keeps it."
            );
        }

        Arrival? arrival = _times.FirstP(depthKm, distanceDeg.Value);
        if (SlownessOf(rf, distanceDeg.Value, arrival) is not { } slowness)
        {
            return new Skipped(
                SkipCause.Distance,
                $"The RF's header has no slowness, and no P wave reaches a distance of {distanceDeg:0.#} deg."
            );
        }

        Ray ray = new(distanceDeg.Value, backAzimuthDeg.Value, slowness);
        Position from = station.IsValid ? station : new(0, 0);
        Position epicentre = header.Epicentre ?? from.Travel(backAzimuthDeg.Value, distanceDeg.Value);
        Earthquake quake = new(OriginOf(trace.Stored, arrival?.TimeS ?? 0), epicentre, depthKm, header.Magnitude);
        return new EventRecord(_archive.Catalogue.Find(quake) ?? quake, station, rf.P, ray, [trace]);
    }

    /// <summary>The header's where it fits the distance, and else the model's.</summary>
    private Slowness? SlownessOf(RfHeader rf, double distanceDeg, Arrival? arrival)
    {
        if (arrival is null)
            return rf.Slowness;

        // After moveout the header holds the reference slowness.
        Slowness expected = arrival.Slowness;
        if (rf.Moveout is not null || !_wanted.Includes(distanceDeg))
            return expected;
        if (rf.Slowness is { } stated && Math.Abs(stated.SecondsPerKm / expected.SecondsPerKm - 1) <= SlownessTolerance)
            return stated;

        _assumptions.Add(
            $"the slowness in some RFs, read as {Names.Word(rf.Dialect)} writes it, is missing or does not fit "
                + $"their distance. That of {_times.Model.Name} was used. "
                + "If another program wrote them, pass --dialect."
        );
        return expected;
    }

    /// <summary>The best fit from 20 to 99.5 degrees, in steps of half a degree.</summary>
    private double? DistanceFromSlowness(RfHeader rf, double depthKm)
    {
        if (rf.Slowness is not { } stated || rf.Moveout is not null)
            return null;

        double Misfit(double distanceDeg)
        {
            // Where no P arrives, a slowness far above any wave's keeps that distance from being chosen.
            double secondsPerKm = _times.FirstP(depthKm, distanceDeg)?.Slowness.SecondsPerKm ?? 1;
            return Math.Abs(secondsPerKm - stated.SecondsPerKm);
        }

        return Enumerable.Range(0, 160).Select(step => 20 + step / 2.0).MinBy(Misfit);
    }

    private Instant OriginOf(StoredTrace trace, double travelS)
    {
        RfHeader rf = trace.Context.Rf!;

        // seispy moves time zero to P without moving the reference time, so only its file name tells.
        bool clockIsUseless = rf.Dialect == RfDialect.Seispy || !rf.Dated;
        if (clockIsUseless && SeispyList.OriginIn(Path.GetFileName(trace.Path)) is { } named)
            return named;

        if (!rf.Dated)
        {
            _assumptions.Add("some RFs have no date. Their event_time, in the 1800s, only tells them apart.");
            return MadeUpOrigin(trace.Path, rf);
        }

        if (trace.Context.Origin is { } origin && Math.Abs(rf.P.SecondsSince(origin) - travelS) <= OriginToleranceS)
            return origin;
        return rf.P.AddSeconds(-travelS).RoundedTo(1_000_000);
    }
}
