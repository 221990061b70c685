using Moho.Formats.Datasets;

namespace Moho.Experiments.Sets;

/// <summary>A file from <c>moho synth dataset</c>, labelled by each RF's resemblance to its twin.</summary>
internal static class SimulatedSet
{
    public static LabelledSet Read(string path)
    {
        using DatasetReader reader = new(path);

        // Files of one seed have stations in common, so the seed is part of the name by which a model remembers them.
        string Name(int station) => $"SY{reader.Layout.Seed}.S{station + 1:000}";
        return new(
            "simulation",
            [
                .. reader
                    .Rows()
                    .Select(row =>
                        (
                            row.Station,
                            Rf: new SetRf(row.Pair.Noisy, "", row.Magnitude, SetRf.TargetFor(row.Pair.Resemblance))
                        )
                    )
                    .GroupBy(
                        row => row.Station,
                        (station, rows) =>
                            new SetStation(
                                Name(station),
                                [.. rows.Select((row, i) => row.Rf with { Event = $"{Name(station)} {i}" })]
                            )
                    ),
            ]
        );
    }
}
