using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>
/// Simulates the clear records of a station, for a <see cref="SpoiledSet"/> to spoil. Waves that the crust scatters
/// count as signal here, since a real twin has them too.
/// </summary>
internal sealed class SimulatedRecords(CrustPrior crusts, SignalLibrary library)
{
    private const int MinEvents = 2;
    private const int MaxEvents = 50;

    /// <summary>
    /// A real twin is only a clear record, with noise of its own. A network that has met none like it rejects sound
    /// real RFs.
    /// </summary>
    private const double LikeRealChance = 0.55;

    /// <summary>
    /// Some real stations look different from every direction. Unrelated crusts under one name teach that a station may
    /// agree on nothing.
    /// </summary>
    private const double MixedCrustsChance = 0.12;

    /// <summary>Permanent stations have hundreds of events.</summary>
    private const double PermanentChance = 0.012;

    /// <summary>Other programs' synthetics have no scattering at all.</summary>
    private const double NoScatteringChance = 0.08;

    /// <summary>The standard deviation of a real sensor's azimuth.</summary>
    private const double MisorientationDeg = 7;

    public ClearRecord[] Draw(int stationIndex, SeededRandom random)
    {
        bool likeReal = random.Chance(LikeRealChance);
        StationPrior prior = DrawPrior(likeReal, random);
        IEnumerable<SimulatedRecord> records = random.Chance(MixedCrustsChance)
            ? OfMixedCrusts(prior, random)
            : OfOneCrust(prior, random);
        double turnDeg = random.Normal(0, MisorientationDeg);

        string name = StationPrior.NameOf(stationIndex).ToString();
        List<ClearRecord> clear = [];
        foreach (SimulatedRecord record in records)
        {
            if (likeReal && !IsClear(record))
                continue;
            GroundMotion motion = likeReal ? record.Noisy.Turned(turnDeg) : record.Noisy;
            clear.Add(new(name, $"{name} {clear.Count}", record.Earthquake.Magnitude, record.Ray, motion));
        }

        return [.. clear];
    }

    private StationPrior DrawPrior(bool likeReal, SeededRandom random)
    {
        RecordingConditions conditions = new()
        {
            MedianSnr = likeReal ? 12 : double.PositiveInfinity,
            FaultChance = 0,
            SignalLibrary = library,
            RealSignalChance = 0.5,
        };
        bool isPermanent = random.Chance(PermanentChance);
        if (random.Chance(NoScatteringChance))
            conditions = conditions with { Scattering = 0 };
        return new()
        {
            Crust = crusts,
            Conditions = conditions,
            MinEvents = isPermanent ? MaxEvents : MinEvents,
            MaxEvents = isPermanent ? 5 * MaxEvents : MaxEvents,
        };
    }

    private static IEnumerable<SimulatedRecord> OfOneCrust(StationPrior prior, SeededRandom random) =>
        prior.Draw(random.Below(int.MaxValue), 0).Records();

    /// <summary>
    /// From 2 to 11 crusts with a few events each. A crust is drawn only when its records are asked for.
    /// </summary>
    private static IEnumerable<SimulatedRecord> OfMixedCrusts(StationPrior prior, SeededRandom random)
    {
        int crustCount = 2 + random.Below(10);
        StationPrior fewEvents = prior with { MinEvents = 1, MaxEvents = 3 };
        return Enumerable.Range(0, crustCount).SelectMany(_ => OfOneCrust(fewEvents, random));
    }

    private static bool IsClear(SimulatedRecord record) =>
        record.Snr >= RealRecords.ClearEnough.MinSnr
        && Processing.Standard.Apply(record.Noisy, record.Ray).FitPercent >= RealRecords.ClearEnough.MinFitPercent;
}
