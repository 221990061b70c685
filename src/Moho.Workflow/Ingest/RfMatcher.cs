using System.IO.Hashing;
using System.Text;
using Moho.Formats;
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

    private readonly Archive _archive;
    private readonly TravelTimes _times;
    private readonly EventSettings _wanted;
    private readonly HeaderDepths _depths;
    private readonly HashSet<string> _assumptions = [];
    private readonly List<SkippedInput> _skipped = [];

    public RfMatcher(Archive archive, IReadOnlyList<ArchivedTrace> traces, TravelTimes times, EventSettings wanted)
    {
        (_archive, _times, _wanted, _depths) = (archive, times, wanted, new(traces, _assumptions));
        Catalogue events = new([]);
        Dictionary<Earthquake, EventRecord> records = [];
        foreach (ArchivedTrace trace in traces.OrderBy(trace => trace.Stored.Context.Rf!.Component is not ('R' or 'Q')))
        {
            Outcome<EventRecord> placed = Place(trace);
            if (placed.IsSkipped)
                _skipped.Add(new(trace.Stored.Path, trace.Channel.Station, null, placed.Skipped));
            else if (events.Add(placed.Value.Event) is var quake && !records.TryAdd(quake, placed.Value))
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

    private Outcome<EventRecord> Place(ArchivedTrace trace)
    {
        TraceContext header = trace.Stored.Context;
        RfHeader rf = header.Rf!;
        if (rf.Phase is [.., not ('P' or 'p' or 'f')])
        {
            return new Skipped(
                SkipCause.UnknownDialect,
                $"This is an {rf.Phase} receiver function. Moho uses those of P."
            );
        }

        Position station = _archive.Inventory.PositionOf(trace.Channel.Station, rf.P)
            ?? header.Station
            ?? Position.Unknown;
        Position? epicentre = station.IsValid ? header.Epicentre : null;
        double depthKm = header.Depth is null ? Formats.Events.EventFields.UnknownDepthKm : _depths.Km(header);
        if (
            (rf.BackAzimuthDeg ?? (epicentre is { } toward ? station.AzimuthDegTo(toward) : null))
            is not { } backAzimuth
        )
        {
            return new Skipped(
                SkipCause.NoEvent,
                "The RF's header has neither a back-azimuth (baz) nor the station's and the earthquake's coordinates."
            );
        }
        if ((rf.DistanceDeg ?? epicentre?.DistanceDegTo(station) ?? DistanceOf(rf, depthKm)) is not { } distance)
        {
            return new Skipped(
                SkipCause.NoEvent,
                $"The RF's header has no distance (gcarc), no coordinates, and no slowness where {Names.Word(rf.Dialect)} keeps it."
            );
        }

        Arrival? arrival = _times.FirstP(depthKm, distance);
        if (SlownessOf(rf, distance, arrival) is not { } slowness)
        {
            return new Skipped(
                SkipCause.Distance,
                $"The RF's header has no slowness, and no P wave reaches a distance of {distance:0.#} deg."
            );
        }
        Earthquake quake = new(
            Origin(trace, arrival?.TimeS ?? 0),
            header.Epicentre ?? (station.IsValid ? station : default).Travel(backAzimuth, distance),
            depthKm,
            header.Magnitude
        );
        return new EventRecord(
            _archive.Catalogue.Find(quake) ?? quake,
            station,
            rf.P,
            new(distance, backAzimuth, slowness),
            [trace]
        );
    }

    private Slowness? SlownessOf(RfHeader rf, double distanceDeg, Arrival? arrival)
    {
        // After moveout the header holds the reference slowness.
        if (arrival is not { Slowness: var expected } || rf.Moveout is not null || !_wanted.Includes(distanceDeg))
            return arrival?.Slowness ?? rf.Slowness;
        if (rf.Slowness is { } stated && Math.Abs(stated.SecondsPerKm / expected.SecondsPerKm - 1) <= SlownessTolerance)
            return stated;
        _assumptions.Add(
            $"the slowness in some RFs, read as {Names.Word(rf.Dialect)} writes it, is missing or does not fit their distance. That of {_times.Model.Name} was used. If another program wrote them, pass --dialect."
        );
        return expected;
    }

    private double? DistanceOf(RfHeader rf, double depthKm) =>
        rf is not { Slowness: { } slowness, Moveout: null }
            ? null
            : Enumerable
                .Range(40, 160)
                .Select(half => half / 2.0)
                .MinBy(distance =>
                    Math.Abs((_times.FirstP(depthKm, distance)?.Slowness.SecondsPerKm ?? 1) - slowness.SecondsPerKm)
                );

    private Instant Origin(ArchivedTrace trace, double travelS)
    {
        TraceContext header = trace.Stored.Context;
        string name = Path.GetFileName(trace.Stored.Path);

        // seispy moves time zero to P without moving the reference time, so only its file name tells.
        if ((header.Rf!.Dialect == RfDialect.Seispy || !header.Rf.Dated) && SeispyList.OriginIn(name) is { } named)
            return named;
        if (header.Rf.Dated)
        {
            return
                header.Origin is { } origin && Math.Abs(header.Rf.P.SecondsSince(origin) - travelS) <= OriginToleranceS
                ? origin
                : header.Rf.P.AddSeconds(-travelS).RoundedTo(1_000_000);
        }

        // An RF's components share their folder, their ray and the digits in their names, and so get the same moment.
        _assumptions.Add("some RFs have no date. Their event_time, in the 1800s, only tells them apart.");
        string identity =
            $"{Path.GetFileName(Path.GetDirectoryName(trace.Stored.Path))} {string.Concat(name.Where(char.IsDigit))} {header.Rf.BackAzimuthDeg} {header.Rf.DistanceDeg} {header.Rf.Slowness}";
        return Instant
            .From(new DateTime(1800, 1, 1))
            .AddSeconds(60.0 * (XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(identity)) % 50_000_000));
    }
}
