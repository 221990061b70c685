using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>Stations to learn from: any crust, recorded and processed in any of the usual ways.</summary>
/// <param name="Name">Tells these stations from others of the same seed in a cache.</param>
/// <param name="DrawSite">Takes the broadband station that all kinds start from, and the crust under it.</param>
/// <param name="ValidationKinds">Taken in turn.</param>
internal sealed record TrainingStations(
    string Name,
    Func<SeededRandom, CrustTruth> DrawCrust,
    Func<StationPrior, CrustTruth, SeededRandom, StationPrior> DrawSite,
    IReadOnlyList<StationKind> ValidationKinds
)
{
    /// <summary>Broadband stations on land, for the networks of Qu and He.</summary>
    public static TrainingStations OnLand { get; } =
        new("", TrainingCrusts.Draw, (prior, _, _) => prior, TestStations.Main);

    /// <summary>Any sensor anywhere, for Moho's own network.</summary>
    public static TrainingStations InTheField { get; } =
        new("field", FieldCrusts.Draw, FieldSites.Draw, Enum.GetValues<StationKind>())
        {
            Brief = new("brief", FieldCrusts.DrawOnRock, FieldSites.DrawBrief, []),
        };

    /// <summary>More stations, with a few earthquakes each. There a network errs most, and so has most to learn.</summary>
    public TrainingStations? Brief { get; init; }

    /// <summary>Null if no record is usable.</summary>
    public CrustExample? Draw(long seed, int index, SignalLibrary library)
    {
        SeededRandom random = new SeededRandom(seed).Split("training").Split(index);
        bool isLongRunning = random.Chance(0.03);
        StationPrior prior = new()
        {
            Conditions = new()
            {
                SignalLibrary = library,
                RealSignalChance = 0.6,
                MedianSnr = random.LogUniform(5, 16),
                Scattering = random.LogUniform(0.04, 0.22),
                FaultChance = 0.06,
            },
            MinEvents = isLongRunning ? 36 : 5,
            MaxEvents = isLongRunning ? 100 : 36,
            MinMagnitude = 5.5,
        };
        RecordSettings records = new()
        {
            Rotation = random.Chance(0.05) ? Frame.Lqt : Frame.Zrt,
            LowHz = random.Pick([0.02, 0.05, 0.05, 0.05, 0.1]),
            HighHz = random.Pick([1, 2, 2, 2, 2, 4]),
            AfterS = random.Pick([45, 60, 90, 100]),
        };
        DeconvolutionSettings deconvolution = new()
        {
            Gaussian = random.Chance(0.55) ? 2.5 : random.LogUniform(0.9, 5.5),
            Method = DrawMethod(random),
        };
        CrustTruth crust = DrawCrust(random.Split("crust"));
        prior = DrawSite(prior, crust, random.Split("site"));
        return Process(prior.Draw(random.Below(int.MaxValue), index, crust), records, deconvolution);
    }

    /// <summary>Records with no noise, as people make to try a method. Few are enough.</summary>
    public CrustExample? DrawNoiseless(long seed, int index)
    {
        SeededRandom random = new SeededRandom(seed).Split("noiseless").Split(index);
        StationPrior prior = new()
        {
            Conditions = RecordingConditions.Perfect,
            MinEvents = 2,
            MaxEvents = 12,
        };
        DeconvolutionSettings deconvolution = new()
        {
            Gaussian = random.Chance(0.5) ? 2.5 : random.LogUniform(0.9, 5.5),
        };
        SimulatedStation station = prior.Draw(random.Below(int.MaxValue), index, DrawCrust(random.Split("crust")));
        RecordSettings records = new() { LowHz = random.Pick([0.02, 0.05]) };
        return Process(station, records, deconvolution);
    }

    /// <summary>
    /// Through the filters, deconvolution and rules that real records go through. No estimator reads the transverse,
    /// so it is left out.
    /// </summary>
    public static CrustExample? Process(
        SimulatedStation station,
        RecordSettings records,
        DeconvolutionSettings deconvolution
    )
    {
        List<ReceiverFunction> rfs = [];
        foreach (var record in station.Records())
        {
            if (record.Noisy.Refusal(records) is not null)
                continue;
            var prepared = record.Noisy.Prepare(record.Ray, records) with { Transverse = null };
            rfs.Add(ReceiverFunction.Compute(prepared, record.Ray, records, deconvolution));
        }

        return ByRules(station.Crust, [.. rfs], rules: new());
    }

    /// <summary>Judges the RFs by the rules of quality control. Null if there are none.</summary>
    public static CrustExample? ByRules(CrustTruth truth, ReceiverFunction[] rfs, RuleSettings rules)
    {
        if (rfs.Length == 0)
            return null;
        Rule[] failed = QualityRules.Apply(rfs, rules);
        bool[] keep = Array.ConvertAll(failed, rule => rule == Rule.None);
        double[] scores = [.. rfs.Zip(failed, QualityRules.Score)];
        return CrustExample.AfterQualityControl(truth, rfs, keep, scores);
    }

    private static DeconvolutionMethod DrawMethod(SeededRandom random)
    {
        if (random.Chance(0.87))
            return DeconvolutionMethod.Iterative;
        return random.Chance(0.7) ? DeconvolutionMethod.WaterLevel : DeconvolutionMethod.Multitaper;
    }
}
