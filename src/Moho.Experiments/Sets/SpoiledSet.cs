using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Experiments.Sets;

/// <summary>A record with little or no noise, real or simulated, whose RF is the twin of its spoiled copies'.</summary>
internal sealed record ClearRecord(string Station, string Event, double? Magnitude, Ray Ray, GroundMotion Motion);

/// <summary>Makes labelled RFs by spoiling clear records. The same seed spoils them in the same way under any processing.</summary>
/// <param name="Processing">Null draws one for each station.</param>
internal sealed record SpoiledSet(
    SignalLibrary SignalLibrary,
    Processing? Processing,
    bool WithFaults,
    SeededRandom Random,
    RunContext Run
)
{
    /// <summary>Spoiled copies of each twin. They go to separate stations of the set, or each would give the others' twin away.</summary>
    private const int Copies = 2;

    private const int MaxEvents = 50,
        StationsAtOnce = 16;
    private const double LikeRealChance = 0.55;

    /// <summary>A real record is spoiled with real noise wherever the harvest has some.</summary>
    public LabelledSet FromRecords(IReadOnlyList<ClearRecord> records, int count)
    {
        ILookup<string, ClearRecord> byStation = records.ToLookup(record => record.Station);
        return Make("Spoiling records", count, Random.Split("real"), (random, _) =>
        {
            ClearRecord[] events = random.Shuffled(byStation[random.Pick(records).Station]);
            return Spoil(
                events[..Math.Min(events.Length, (int)random.LogUniform(3, 2 * MaxEvents))],
                1,
                isGenerated: false,
                random
            );
        });
    }

    /// <summary>Waves that the crust scatters count as signal here, since a real twin has them too.</summary>
    public LabelledSet FromSimulation(CrustPrior crusts, int count) =>
        Make("Simulating stations", count, Random.Split("simulated"), (random, index) =>
        {
            // A real twin is only a clear record, with noise of its own. A network that has met none like it rejects sound real RFs.
            bool likeReal = random.Chance(LikeRealChance);
            StationPrior prior = Prior(crusts, likeReal, random);
            IEnumerable<SimulatedRecord> Draw(StationPrior from) => from.Draw(random.Below(int.MaxValue), 0).Records();

            // Some real stations look different from every direction. Unrelated crusts under one name teach that a station may agree on nothing.
            IEnumerable<SimulatedRecord> records = random.Chance(0.12)
                ? Enumerable
                    .Range(0, 2 + random.Below(10))
                    .SelectMany(_ => Draw(prior with { MinEvents = 1, MaxEvents = 3 }))
                : Draw(prior);
            string name = StationPrior.NameOf(index).ToString();
            double turnDeg = random.Normal(0, 7);
            return Spoil(
                [
                    .. records
                        .Where(record => !likeReal || IsClear(record))
                        .Select(
                            (record, i) =>
                                new ClearRecord(
                                    name,
                                    $"{name} {i}",
                                    record.Earthquake.Magnitude,
                                    record.Ray,
                                    likeReal ? record.Noisy.Turned(turnDeg) : record.Noisy
                                )
                        ),
                ],
                0.6,
                isGenerated: true,
                random
            );
        });

    private static bool IsClear(SimulatedRecord record) =>
        record.Snr >= RealRecords.ClearEnough.MinSnr
        && Processing.Standard.Apply(record.Noisy, record.Ray).FitPercent >= RealRecords.ClearEnough.MinFitPercent;

    private StationPrior Prior(CrustPrior crusts, bool likeReal, SeededRandom random)
    {
        RecordingConditions conditions = new()
        {
            MedianSnr = likeReal ? 12 : double.PositiveInfinity,
            FaultChance = 0,
            SignalLibrary = SignalLibrary,
            RealSignalChance = 0.5,
        };

        // Other programs' synthetics have no scattering at all, and permanent stations have hundreds of events.
        var (least, most) = random.Chance(0.012) ? (MaxEvents, 5 * MaxEvents) : (2, MaxEvents);
        return new()
        {
            Crust = crusts,
            Conditions = random.Chance(0.08) ? conditions with { Scattering = 0 } : conditions,
            MinEvents = least,
            MaxEvents = most,
        };
    }

    private LabelledSet Make(
        string activity,
        int count,
        SeededRandom random,
        Func<SeededRandom, int, SetStation[]> station
    )
    {
        const int Steps = 100;
        List<SetStation> stations = [];
        Run.Log.Track(activity, Steps, step =>
        {
            for (int first = 0, made = 0, shown = 0; made < count; first += StationsAtOnce)
            {
                SetStation[] batch =
                [
                    .. Run.Map([.. Enumerable.Range(first, StationsAtOnce)], index =>
                            station(random.Split(index), index)
                        )
                        .SelectMany(copies => copies),
                ];
                if (batch.Length == 0)
                {
                    throw new MohoException(
                        "No spoiled record gives an RF with these settings. Lower records.min_after_s, or give longer records."
                    );
                }
                foreach (SetStation next in batch.TakeWhile(_ => made < count))
                {
                    stations.Add(next);
                    made += next.Rfs.Count;
                }

                for (; shown < Math.Min(Steps, (long)Steps * made / count); shown++)
                    step();
            }
        });
        return new("simulation", stations);
    }

    private SetStation[] Spoil(ClearRecord[] records, double recordedNoiseChance, bool isGenerated, SeededRandom random)
    {
        Processing processing = Processing ?? Processing.Draw(random.Split("processing"));
        ReceiverFunction[] twins = [.. records.Select(record => processing.Apply(record.Motion, record.Ray))];
        List<SetRf> Copy(SeededRandom site)
        {
            Spoiler spoiler = new(SignalLibrary, recordedNoiseChance, WithFaults, site);
            List<SetRf> rfs = [];
            foreach (var (i, record) in records.Index())
            {
                GroundMotion spoiled = spoiler.Spoil(record.Motion, site.Split(i));
                if (
                    spoiled.Refusal(processing.Records) is null
                    && processing.Apply(spoiled, record.Ray) is { Snr: > 0, FitPercent: >= 0 } rf
                    && Array.TrueForAll(rf.Radial.Samples, float.IsFinite)
                )
                {
                    rfs.Add(
                        new(rf, record.Event, record.Magnitude, SetRf.TargetFor(new RfPair(rf, twins[i]).Resemblance))
                    );
                }
            }

            return rfs;
        }

        return
        [
            .. Enumerable
                .Range(0, Copies)
                .Select(copy => Copy(random.Split("copies").Split(copy)))
                .Where(rfs => rfs.Count > 0)
                .Select(rfs => new SetStation(records[0].Station, rfs, isGenerated)),
        ];
    }
}
