using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Storage;

namespace Moho.Experiments.Simulation;

/// <summary>A station of the demo, with the true crust that its estimate is shown beside.</summary>
internal sealed record DemoStation(StationId Id, Position Position, Crust Crust);

/// <summary>The demo's stations: a line across a thickening crust, recording the same earthquakes.</summary>
internal static class DemoArray
{
    public const int EventCount = 70;

    private static readonly RecordingConditions Conditions = new()
    {
        SampleRateHz = 20,
        MedianSnr = 8,
        StationSpread = 0.2,
        FaultChance = 0.15,
    };

    public static IReadOnlyList<DemoStation> Stations { get; } =
    [
        new(new("SY", "COAST"), new(38.0, 100.0), new(28, 6.3, 1.80)),
        new(new("SY", "PLAIN"), new(38.3, 100.9), new(35, 6.3, 1.73)),
        new(new("SY", "HILLS"), new(38.5, 101.8), new(42.5, 6.3, 1.68)),
        new(new("SY", "PEAKS"), new(38.9, 102.6), new(53, 6.3, 1.85)),
    ];

    /// <summary>Writes the records as SAC files, and returns their folder.</summary>
    public static string Write(Survey survey, int seed, RunContext run)
    {
        if (survey.Stations.Except(Stations.Select(station => station.Id)).Any())
        {
            throw new UsageException(
                $"{survey.Folder} holds a survey of other stations. Choose another folder for the demo with -o."
            );
        }
        string folder = Path.Combine(survey.Folder, "records");
        SeededRandom random = new(seed);
        IReadOnlyList<Earthquake> earthquakes = Seismicity.Around(
            Stations[1].Position,
            EventCount,
            random.Split("events"),
            minDistanceDeg: 32,
            maxDistanceDeg: 88
        );
        SimulatedStation[] stations = [.. Stations.Select(station => Simulate(station, earthquakes, random))];

        // The files' names follow from the seed, and writing them again would make every stage start over.
        RecordFolder records = new(folder, stations, RecordFormat.Sac);
        if (!records.IsComplete)
            records.Write(run);
        return folder;
    }

    private static SimulatedStation Simulate(
        DemoStation station,
        IReadOnlyList<Earthquake> earthquakes,
        SeededRandom random
    )
    {
        Crust crust = station.Crust;
        LayeredModel model = LayeredModel.OneLayer(crust.ThicknessKm, crust.Vp, crust.Kappa);
        StationSimulator simulator = new(station.Id, station.Position, model, Conditions, random);
        return new(CrustTruth.Of(model), simulator, earthquakes);
    }
}
