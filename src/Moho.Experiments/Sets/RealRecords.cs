using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Sets;

/// <summary>
/// What real records lend to a spoiled set: those clear enough to stand for their own noise-free twins, and everyone's
/// noise and wavelets.
/// </summary>
internal sealed record RealRecords(IReadOnlyList<ClearRecord> Clear, SignalLibrary SignalLibrary)
{
    /// <summary>Under the default processing, so that the choice of records is the same for every other.</summary>
    public static RuleSettings ClearEnough { get; } = new() { MinSnr = 4, MinFitPercent = 80 };

    public static RealRecords None { get; } = new([], SignalLibrary.Empty);

    public static RealRecords Read(IReadOnlyList<string> paths, MohoSettings settings, RunContext run)
    {
        Archive archive = Archive.Scan(new(paths), run);
        RecordLoader loader = new(archive, settings);
        StationRecords[] stations = run.Map("Reading records", archive.Stations, station =>
            ReadStation(station, loader, settings.Records.Phase)
        );

        Catalogue events = new(stations.SelectMany(station => station.Clear, (_, record) => record.Event));
        List<ClearRecord> clear = [];
        foreach (StationRecords station in stations)
        {
            foreach (var (earthquake, ray, motion) in station.Clear)
                clear.Add(new(station.Name, events.NameOf(earthquake), earthquake.Magnitude, ray, motion));
        }

        var library = SignalLibrary.Join([.. stations.Select(station => station.Library)]);
        if (clear.Count + library.Noise.Count == 0)
        {
            throw new MohoException(
                $"{string.Join(", ", paths)}: no three-component record is usable. Run moho compute on them to see why."
            );
        }

        run.Log.Note(
            (
                settings.Records.Phase == IncidentPhase.P
                    ? $"Real records: {Names.Count(clear.Count, "clear record")}, with "
                    : "Real records: "
            )
                + $"{Names.Count(library.Noise.Count, "noise window")} "
                + $"and {Names.Count(library.Wavelets.Count, "wavelet")}."
        );
        return new(clear, library);
    }

    private static StationRecords ReadStation(StationId station, RecordLoader loader, IncidentPhase phase)
    {
        List<Recording> clear = [];
        List<SignalLibrary> libraries = [];
        foreach (EventRecord record in loader.Match(station).Records)
        {
            if (LoadMotion(record, loader) is not { } motion)
                continue;
            if (phase == IncidentPhase.S)
            {
                libraries.Add(SignalLibrary.AroundS(station, record.Event.Origin, motion, record.Ray!.Value));
                continue;
            }

            libraries.Add(SignalLibrary.From(station, record.Event.Origin, motion));
            ReceiverFunction rf = Processing.Standard.Apply(motion, record.Ray!.Value);
            Rule failed = QualityRules.Apply([rf], ClearEnough)[0];
            if (failed == Rule.None)
                clear.Add(new(record.Event, rf.Ray, motion));
        }

        return new(station.ToString(), clear, SignalLibrary.Join(libraries));
    }

    /// <summary>Null for a record that <c>moho compute</c> would skip, or that lacks a component.</summary>
    private static GroundMotion? LoadMotion(EventRecord record, RecordLoader loader)
    {
        if (loader.Select(record).Value is not { } sensors)
            return null;
        if (loader.Load(record, sensors).Value is not { Channels.Length: 3 } loaded)
            return null;
        double sampleRateHz = Processing.Standard.Records.SampleRateHz;
        return GroundMotion.From(loaded.Channels, record.Onset, sampleRateHz, SignalLibrary.FromS, SignalLibrary.ToS);
    }

    /// <summary>A clear record whose earthquake has no name yet. That waits until all stations are read.</summary>
    private sealed record Recording(Earthquake Event, Ray Ray, GroundMotion Motion);

    /// <summary>What one station lends.</summary>
    private sealed record StationRecords(string Name, List<Recording> Clear, SignalLibrary Library);
}
