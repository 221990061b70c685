using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>
/// One site's way of ruining clear records: its noise, how strong that is, and how often its instruments fail.
/// </summary>
internal sealed class Spoiler
{
    /// <summary>
    /// A miswired or turned sensor spoils a whole season alike, and the station's other RFs then agree with the bad
    /// one.
    /// </summary>
    private static readonly FieldFault[] LastingFaults =
    [
        FieldFault.ReversedHorizontals,
        FieldFault.ReversedChannel,
        FieldFault.SwappedHorizontals,
        FieldFault.Misoriented,
    ];

    private readonly GeneratedNoise _generated;
    private readonly RealNoise[] _recorded;
    private readonly double _medianSnr;
    private readonly double _horizontalGain;
    private readonly double _faultChance;
    private readonly long? _lastingFaultSeed;

    /// <param name="recordedChance">That the noise is one station's from the library, if that has any.</param>
    public Spoiler(SignalLibrary library, double recordedChance, bool withFaults, SeededRandom random)
    {
        _generated = GeneratedNoise.Draw(random);
        bool usesRecordedNoise = library.Noise.Count > 0 && random.Chance(recordedChance);
        RealNoise? donor = usesRecordedNoise ? random.Pick(library.Noise) : null;
        _recorded = [.. library.Noise.Where(noise => noise.Station == donor?.Station)];

        bool isVeryQuiet = random.Chance(0.03);
        _medianSnr = isVeryQuiet ? random.LogUniform(30, 1000) : random.LogNormal(median: 6, logDeviation: 0.7);
        _horizontalGain = random.LogNormal(median: 1, logDeviation: 0.3);
        _faultChance = random.Uniform(0, withFaults ? 0.45 : 0);
        bool hasLastingFault = random.Chance(withFaults ? 0.06 : 0);
        _lastingFaultSeed = hasLastingFault ? random.Below(int.MaxValue) : null;
    }

    public GroundMotion Spoil(GroundMotion clear, SeededRandom random) => AddFault(AddNoise(clear, random), random);

    private GroundMotion AddNoise(GroundMotion clear, SeededRandom random)
    {
        GroundMotion noise =
            _recorded.Length > 0
                ? RecordedNoise.Sample(random.Pick(_recorded).Motion, clear.Up, random)
                : _generated.Sample(clear.Up, random);
        double gain = random.LogNormal(_horizontalGain, logDeviation: 0.3);
        noise = new(noise.Up, noise.North.Scaled(gain), noise.East.Scaled(gain));

        double snr = random.LogNormal(_medianSnr, logDeviation: 1.2);
        bool isNoiseAlone = random.Chance(0.03);
        return SignalToNoise.Mix(clear, noise, isNoiseAlone ? 0.01 : snr);
    }

    private GroundMotion AddFault(GroundMotion record, SeededRandom random)
    {
        if (_lastingFaultSeed is long seed && random.Chance(0.8))
        {
            SeededRandom sameForEachRecord = new(seed);
            return FieldFaults.Apply(sameForEachRecord.Pick(LastingFaults), record, sameForEachRecord);
        }

        if (!random.Chance(_faultChance))
            return record;
        bool isCommonFault = random.Chance(0.75);
        return isCommonFault
            ? FieldFaults.Apply(random.Pick(FieldFaults.All), record, random)
            : Mishaps.ApplyAny(record, random);
    }
}
