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

    /// <summary>CPS leaves the seconds of the reference time unset.</summary>
    private const double CpsOriginToleranceS = 60;

    /// <summary>Programs that ignore the Earth's flattening, or round coordinates, err by less than these.</summary>
    private const double BackAzimuthToleranceDeg = 10;
    private const double DistanceToleranceDeg = 2;

    private const string InHeader = "the RF's header";

    private readonly Archive _archive;
    private readonly StationPlaces _places;
    private readonly TravelTimes _times;
    private readonly EventSettings _wanted;
    private readonly IncidentPhase _phase;
    private readonly HeaderDepths _depths;
    private readonly HashSet<string> _assumptions = [];
    private readonly List<SkippedInput> _skipped = [];

    public RfMatcher(Archive archive, IReadOnlyList<ArchivedTrace> traces, TravelTimes times, MohoSettings settings)
    {
        _archive = archive;
        _times = times;
        _wanted = settings.Events;
        _phase = settings.Records.Phase;
        _depths = new(traces, _assumptions);
        _places = new(archive.Inventory, [.. traces]);

        // A record takes its ray from its first trace, so the radials go first.
        Catalogue events = new([]);
        Dictionary<Earthquake, EventRecord> records = [];
        Dictionary<(Instant, double?), EventRecord> byRadial = [];
        foreach (ArchivedTrace trace in traces.OrderByDescending(trace => trace.Stored.Context.Rf!.IsRadial))
        {
            // Some scripts mark P only on the radial, so the other components go with the radial that begins with them.
            RfHeader rf = trace.Stored.Context.Rf!;
            var cut = (trace.Stored.Start, rf.BackAzimuthDeg);
            bool isCustom = rf is { Dialect: RfDialect.Custom, Dated: true };
            if (isCustom && !rf.IsRadial && byRadial.TryGetValue(cut, out EventRecord? ofRadial))
            {
                ofRadial.Traces.Add(trace);
                continue;
            }

            Outcome<EventRecord> placed = Place(trace);
            if (placed.IsSkipped)
            {
                _skipped.Add(new(trace.Stored.Path, trace.Channel.Station, null, placed.Skipped));
                continue;
            }

            Earthquake quake = events.Add(placed.Value.Event);
            if (!records.TryAdd(quake, placed.Value))
                records[quake].Traces.Add(trace);
            byRadial.TryAdd(cut, records[quake]);
        }

        _assumptions.UnionWith(_places.Warnings);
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

    private Skipped OtherPhase(RfHeader rf)
    {
        string name = rf.Phase ?? "P";
        string wayOut = rf.Incident is { } own
            ? $"The survey holds those of {_phase}; give it another folder, with --phase {own}."
            : "Moho uses those of direct P, S and SKS.";
        return new(
            SkipCause.OtherPhase,
            $"This is {(name.StartsWith('S') ? "an" : "a")} {name} receiver function. {wayOut}"
        );
    }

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
        if (rf.Incident != _phase)
            return OtherPhase(rf);

        StationPlace? place = _places.Of(trace, rf.P);
        Position station = place?.Position ?? Position.Unknown;
        double depthKm = header.Depth is null ? EventFields.UnknownDepthKm : _depths.Km(header);
        double? backAzimuthDeg = rf.BackAzimuthDeg;
        double? distanceDeg = rf.DistanceDeg;
        if (station.IsValid && header.Epicentre is { } stated)
        {
            CheckRay(rf, station, stated);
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

        Arrival? arrival = ArrivalOf(rf, depthKm, distanceDeg.Value);
        if (SlownessOf(rf, distanceDeg.Value, arrival) is not { } slowness)
        {
            return new Skipped(
                SkipCause.Distance,
                $"The RF's header has no slowness, and no {_phase} wave reaches a distance of {distanceDeg:0.#} deg."
            );
        }

        Ray ray = new(distanceDeg.Value, backAzimuthDeg.Value, slowness);
        Position from = station.IsValid ? station : new(0, 0);
        Position epicentre = header.Epicentre ?? from.Travel(backAzimuthDeg.Value, distanceDeg.Value);
        double travelS = arrival?.TimeS ?? 0;
        Earthquake quake = new(OriginOf(trace.Stored, travelS), epicentre, depthKm, header.Magnitude);
        Earthquake? listed = InCatalogue(quake, rf, travelS);

        bool isSlownessStated = rf.Moveout is null && slowness == rf.Slowness;
        EventRecord record = new(listed ?? quake, station, rf.P, ray, [trace]);
        record.Sources.Add(new(Fact.Earthquake, listed is null ? InHeader : "the catalogue"));
        record.Sources.Add(new(Fact.POnset, rf.Dialect == RfDialect.Custom ? "input.p_header" : InHeader));
        record.Sources.Add(new(Fact.Slowness, isSlownessStated ? InHeader : _times.Model.Name));
        if (place is not null)
            record.Sources.Add(place.Source);
        return record;
    }

    /// <summary>Other programs may use S and SKS at any distance, so the header says which it is.</summary>
    private Arrival? ArrivalOf(RfHeader rf, double depthKm, double distanceDeg)
    {
        if (_phase == IncidentPhase.P)
            return _times.FirstP(depthKm, distanceDeg);
        return rf.Phase == "SKS" ? _times.Sks(depthKm, distanceDeg) : _times.FirstS(depthKm, distanceDeg);
    }

    /// <summary>The header's ray stands, since the RF was rotated with it.</summary>
    private void CheckRay(RfHeader rf, Position station, Position epicentre)
    {
        double turnDeg = Math.IEEERemainder(rf.BackAzimuthDeg - station.AzimuthDegTo(epicentre) ?? 0, 360);
        double shiftDeg = rf.DistanceDeg - epicentre.DistanceDegTo(station) ?? 0;
        if (Math.Abs(turnDeg) > BackAzimuthToleranceDeg || Math.Abs(shiftDeg) > DistanceToleranceDeg)
        {
            _assumptions.Add(
                "the back-azimuth (baz) or distance (gcarc) in some RFs does not fit the coordinates of the station "
                    + "and the earthquake. The headers' baz and gcarc were used."
            );
        }
    }

    /// <summary>A header may not show whether time zero is dated at P or at the origin. A catalogue does.</summary>
    private Earthquake? InCatalogue(Earthquake quake, RfHeader rf, double travelS)
    {
        Catalogue catalogue = _archive.Catalogue;
        Earthquake? listed = catalogue.Find(quake);
        if (listed is not null || rf.Dialect is not (RfDialect.Hk or RfDialect.Cps or RfDialect.Custom))
            return listed;

        double toleranceS = rf.Dialect == RfDialect.Cps ? CpsOriginToleranceS : Earthquake.SameOriginS;
        Instant[] origins = [quake.Origin, rf.P, rf.P.AddSeconds(-travelS)];
        return origins
            .SelectMany(origin => catalogue.Between(origin.AddSeconds(-toleranceS), origin.AddSeconds(toleranceS)))
            .FirstOrDefault(other => other.Epicentre.DistanceDegTo(quake.Epicentre) <= DistanceToleranceDeg);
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
            rf.Dialect == RfDialect.Custom
                ? "input.slowness_header gives no slowness that fits the distance of some RFs. "
                    + $"That of {_times.Model.Name} was used."
                : $"the slowness in some RFs, read as {Names.Word(rf.Dialect)} writes it, is missing or does not fit "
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
            double secondsPerKm = ArrivalOf(rf, depthKm, distanceDeg)?.Slowness.SecondsPerKm ?? 1;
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
        return rf.RecordOrigin ?? rf.P.AddSeconds(-travelS).RoundedTo(1_000_000);
    }
}
