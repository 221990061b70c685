using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Quality;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Ingest;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Sets;

/// <summary>What real records lend to a spoiled set: those clear enough to stand for their own noise-free twins, and everyone's noise and wavelets.</summary>
internal sealed record RealRecords(IReadOnlyList<ClearRecord> Clear, SignalLibrary SignalLibrary)
{
    /// <summary>Under the default processing, so that the choice of records is the same for every other.</summary>
    public static RuleSettings ClearEnough { get; } = new() { MinSnr = 4, MinFitPercent = 80 };

    public static RealRecords None { get; } = new([], SignalLibrary.Empty);

    public static RealRecords Read(IReadOnlyList<string> paths, MohoSettings settings, RunContext run)
    {
        Archive archive = Archive.Scan(new(paths), run);
        RecordLoader loader = new(archive, settings);
        var stations = run.Map("Reading records", archive.Stations, station =>
        {
            List<(Earthquake Event, Ray Ray, GroundMotion Motion)> clear = [];
            List<SignalLibrary> harvest = [];
            foreach (EventRecord record in loader.Match(station).Records)
            {
                if (
                    loader.Select(record).Value is not { } sensors
                    || loader.Load(record, sensors).Value is not { Channels.Length: 3 } loaded
                )
                {
                    continue;
                }
                var motion = GroundMotion.From(
                    loaded.Channels,
                    record.P,
                    Processing.Standard.Records.SampleRateHz,
                    SignalLibrary.FromS,
                    SignalLibrary.ToS
                );
                harvest.Add(SignalLibrary.From(station, record.Event.Origin, motion));
                ReceiverFunction rf = Processing.Standard.Apply(motion, record.Ray!.Value);
                if (QualityRules.Apply([rf], ClearEnough) is [Rule.None])
                    clear.Add((record.Event, rf.Ray, motion));
            }

            return (Name: station.ToString(), Clear: clear, SignalLibrary: SignalLibrary.Join(harvest));
        });

        Catalogue events = new(stations.SelectMany(station => station.Clear, (_, record) => record.Event));
        RealRecords real = new(
            [
                .. stations.SelectMany(
                    station => station.Clear,
                    (station, record) =>
                        new ClearRecord(
                            station.Name,
                            events.NameOf(record.Event),
                            record.Event.Magnitude,
                            record.Ray,
                            record.Motion
                        )
                ),
            ],
            SignalLibrary.Join([.. stations.Select(station => station.SignalLibrary)])
        );
        if (real.Clear.Count + real.SignalLibrary.Noise.Count == 0)
        {
            throw new MohoException(
                $"{string.Join(", ", paths)}: no three-component record is usable. Run moho compute on them to see why."
            );
        }
        run.Log.Note(
            $"Real records: {Names.Count(real.Clear.Count, "clear record")}, with {Names.Count(real.SignalLibrary.Noise.Count, "noise window")} and {Names.Count(real.SignalLibrary.Wavelets.Count, "wavelet")}."
        );
        return real;
    }
}
