using Moho.Formats;
using Moho.Formats.Arrays;
using Moho.Formats.Datasets;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Experiments.Sets;

/// <summary>Gathers the set that the data settings describe.</summary>
/// <param name="purpose">Sets made for different purposes share no simulated station, whatever the seed.</param>
internal sealed class SetLoader(DataSettings data, MohoSettings settings, string purpose, RunContext run)
{
    private readonly Lazy<RealRecords> _real = new(() =>
        data.Spoil.Count > 0 ? RealRecords.Read(data.Spoil, settings, run) : RealRecords.None
    );

    public Processing Processing => new(settings.Records, settings.Deconvolution);

    public bool MakesRfs => data.Simulated > 0 || (data.Spoil.Count > 0 && data.Spoiled > 0);

    public LabelledSet Load()
    {
        if (data.Inputs.Count == 0 && !MakesRfs)
        {
            throw new UsageException(
                "There are no RFs to work on. Give a survey folder, a simulated data set, "
                    + ".npy files of traces and labels, --spoil RECORDS or --simulated COUNT."
            );
        }

        List<LabelledSet> parts = ReadInputs();
        if (MakesRfs)
            parts.Add(Make(Maker(data.VaryProcessing ? null : Processing) with { DefaultShare = data.DefaultShare }));
        var set = LabelledSet.Join(parts);
        run.Log.Note(set.Describe());
        return set;
    }

    /// <summary>The spoiled and simulated part alone, all under this processing.</summary>
    public LabelledSet Make(Processing processing) => Make(Maker(processing));

    public LabelledSet Simulate(CrustPrior crusts, int count) => Maker(Processing).FromSimulation(crusts, count);

    private LabelledSet Make(SpoiledSet maker)
    {
        int spoiled = data.Spoil.Count > 0 ? data.Spoiled : 0;
        if (settings.Records.Phase == IncidentPhase.S)
            return maker.FromSimulationOfS(data.Simulated > 0 ? data.Simulated : spoiled);
        if (spoiled > 0 && _real.Value.Clear.Count == 0)
        {
            throw new MohoException(
                $"{string.Join(", ", data.Spoil)}: no record is clear enough to spoil. "
                    + $"It must pass the rules with an SNR of {RealRecords.ClearEnough.MinSnr} "
                    + $"and a fit of {RealRecords.ClearEnough.MinFitPercent} %. "
                    + "Pass --spoiled 0 to use only their noise."
            );
        }

        LabelledSet real = maker.FromRecords(_real.Value.Clear, spoiled);
        LabelledSet simulated = maker.FromSimulation(new CrustPrior(), data.Simulated);
        return LabelledSet.Join([real, simulated]);
    }

    /// <param name="processing">Null varies it.</param>
    private SpoiledSet Maker(Processing? processing)
    {
        SeededRandom random = new SeededRandom(settings.Run.Seed).Split(purpose);
        return new(_real.Value.SignalLibrary, processing, data.Faults, random, run);
    }

    private List<LabelledSet> ReadInputs()
    {
        List<LabelledSet> sets = [];
        List<string> arrays = [];
        foreach (string path in data.Inputs.DistinctBy(Path.GetFullPath))
        {
            if (Directory.Exists(path))
            {
                sets.Add(SurveySet.Read(Survey.Existing(path), data.Labels, settings.Rules, run));
            }
            else if (!File.Exists(path))
            {
                throw new UsageException($"{path}: there is no such file or folder.");
            }
            else if (NpyReader.Recognises(Head(path)))
            {
                arrays.Add(path);
            }
            else if (DatasetReader.Recognises(Head(path)))
            {
                sets.Add(SimulatedSet.Read(path));
            }
            else
            {
                throw new UsageException(
                    $"{path} is not a survey folder, a simulated data set or a .npy file. Records go after --spoil."
                );
            }
        }

        if (arrays.Count % 2 == 1)
        {
            throw new UsageException(
                $"{arrays[^1]} has no partner. Give .npy files in pairs: the traces, then their labels."
            );
        }
        return [.. sets, .. arrays.Chunk(2).Select(pair => ArraySet.Read(pair[0], pair[1], settings))];
    }

    private static byte[] Head(string path)
    {
        using InputFile file = new(path);
        return [.. file.Head];
    }
}
