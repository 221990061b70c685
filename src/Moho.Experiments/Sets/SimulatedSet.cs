using Moho.Formats.Datasets;

namespace Moho.Experiments.Sets;

/// <summary>A file from <c>moho synth dataset</c>, labelled by each RF's resemblance to its twin.</summary>
internal static class SimulatedSet
{
    public static LabelledSet Read(string path)
    {
        using DatasetReader reader = new(path);
        OrderedDictionary<string, List<SetRf>> stations = [];
        foreach (var row in reader.Rows())
        {
            // Files of one seed have stations in common, so the seed is part of the name by which a model remembers
            // them.
            string name = $"SY{reader.Layout.Seed}.S{row.Station + 1:000}";
            if (!stations.ContainsKey(name))
                stations[name] = [];
            List<SetRf> rfs = stations[name];
            rfs.Add(
                new(row.Pair.Noisy, Event: $"{name} {rfs.Count}", row.Magnitude, SetRf.TargetFor(row.Pair.Resemblance))
            );
        }

        return new(Labels: "simulation", [.. stations.Select(station => new SetStation(station.Key, station.Value))]);
    }
}
