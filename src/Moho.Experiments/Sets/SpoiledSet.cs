using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Experiments.Sets;

/// <summary>
/// Makes labelled RFs by spoiling clear records. The same seed spoils them in the same way under any processing.
/// </summary>
/// <param name="Processing">Null draws one for each station.</param>
internal sealed record SpoiledSet(
    SignalLibrary SignalLibrary,
    Processing? Processing,
    bool WithFaults,
    SeededRandom Random,
    RunContext Run
)
{
    /// <summary>
    /// Spoiled copies of each twin. They go to separate stations of the set, or each would give the others' twin away.
    /// </summary>
    private const int Copies = 2;

    private const int StationsAtOnce = 16;
    private const int ProgressSteps = 100;

    // How many of a real station's records go into one station of the set.
    private const int MinRealEvents = 3;
    private const int MaxRealEvents = 100;

    /// <summary>That a simulated station is spoiled with recorded noise, and not with generated noise.</summary>
    private const double RecordedNoiseChance = 0.6;

    /// <summary>The share of stations that get the default processing in place of <see cref="Processing"/>.</summary>
    public double DefaultShare { get; init; }

    /// <summary>A real record is spoiled with real noise wherever the library has some.</summary>
    public LabelledSet FromRecords(IReadOnlyList<ClearRecord> records, int count)
    {
        ILookup<string, ClearRecord> byStation = records.ToLookup(record => record.Station);
        return Make("Spoiling records", count, Random.Split("real"), (random, _) =>
        {
            ClearRecord[] events = random.Shuffled(byStation[random.Pick(records).Station]);
            int eventCount = Math.Min(events.Length, (int)random.LogUniform(MinRealEvents, MaxRealEvents));
            return Spoil(events[..eventCount], isGenerated: false, random);
        });
    }

    public LabelledSet FromSimulation(CrustPrior crusts, int count)
    {
        SimulatedRecords simulated = new(crusts, SignalLibrary);
        return Make("Simulating stations", count, Random.Split("simulated"), (random, index) =>
            Spoil(simulated.Draw(index, random), isGenerated: true, random)
        );
    }

    public LabelledSet FromSimulationOfS(int count)
    {
        SimulatedSRfs simulated = new(SignalLibrary, Processing, WithFaults);
        return Make("Simulating stations", count, Random.Split("simulated"), (random, index) =>
            simulated.Draw(index, random)
        );
    }

    /// <summary>Makes stations, several at once, until they hold at least so many RFs.</summary>
    /// <param name="makeCopies">From its own random numbers and its index, the spoiled copies of one station.</param>
    private LabelledSet Make(
        string activity,
        int count,
        SeededRandom random,
        Func<SeededRandom, int, List<SetStation>> makeCopies
    )
    {
        List<SetStation> stations = [];
        Run.Log.Track(activity, ProgressSteps, step =>
        {
            int made = 0;
            int stepsShown = 0;
            for (int first = 0; made < count; first += StationsAtOnce)
            {
                foreach (SetStation station in Batch(first))
                {
                    if (made >= count)
                        break;
                    stations.Add(station);
                    made += station.Rfs.Count;
                }

                long stepsDone = Math.Min(ProgressSteps, (long)ProgressSteps * made / count);
                for (; stepsShown < stepsDone; stepsShown++)
                    step();
            }
        });
        return new(Labels: "simulation", stations);

        SetStation[] Batch(int first)
        {
            int[] indices = [.. Enumerable.Range(first, StationsAtOnce)];
            List<SetStation>[] copies = Run.Map(indices, index => makeCopies(random.Split(index), index));
            SetStation[] batch = [.. copies.SelectMany(ofOneStation => ofOneStation)];
            if (batch.Length == 0)
            {
                throw new MohoException(
                    "No spoiled record gives an RF with these settings. "
                        + "Lower records.min_after_s, or give longer records."
                );
            }

            return batch;
        }
    }

    private List<SetStation> Spoil(ClearRecord[] records, bool isGenerated, SeededRandom random)
    {
        Processing processing = ChooseProcessing(random);
        ReceiverFunction[] twins = [.. records.Select(record => processing.Apply(record.Motion, record.Ray))];
        List<SetStation> copies = [];
        for (int copy = 0; copy < Copies; copy++)
        {
            SeededRandom site = random.Split("copies").Split(copy);
            Spoiler spoiler = new(SignalLibrary, isGenerated ? RecordedNoiseChance : 1, WithFaults, site);
            List<SetRf> rfs = [];
            foreach (var (i, record) in records.Index())
            {
                GroundMotion spoiled = spoiler.Spoil(record.Motion, site.Split(i));
                if (TryProcess(spoiled, record, processing) is not { } rf)
                    continue;
                float target = SetRf.TargetFor(new RfPair(rf, twins[i]).Resemblance);
                rfs.Add(new(rf, record.Event, record.Magnitude, target));
            }

            if (rfs.Count > 0)
                copies.Add(new(records[0].Station, rfs, isGenerated));
        }

        return copies;
    }

    private Processing ChooseProcessing(SeededRandom station)
    {
        if (station.Split("default processing").Chance(DefaultShare))
            return Processing.Standard;
        return Processing ?? Processing.Draw(station.Split("processing"));
    }

    /// <summary>Null where the damage is so plain that <c>moho compute</c> would give no RF.</summary>
    private static ReceiverFunction? TryProcess(GroundMotion spoiled, ClearRecord record, Processing processing)
    {
        if (spoiled.Refusal(processing.Records) is not null)
            return null;
        ReceiverFunction rf = processing.Apply(spoiled, record.Ray);
        bool isUsable = rf is { Snr: > 0, FitPercent: >= 0 } && Array.TrueForAll(rf.Radial.Samples, float.IsFinite);
        return isUsable ? rf : null;
    }
}
