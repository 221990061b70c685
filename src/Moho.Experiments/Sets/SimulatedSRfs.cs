using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Sets;

/// <summary>
/// Labelled S RFs at simulated stations. No real S record is clean enough to stand for its own twin, so real records
/// only lend their wavelets and their noise, with its coda of P.
/// </summary>
/// <param name="processing">Null draws one for each station.</param>
internal sealed class SimulatedSRfs(SignalLibrary library, Processing? processing, bool withFaults)
{
    private static readonly CrustPrior Crusts = new() { DipChance = 0, AsthenosphereChance = 0.6 };

    /// <summary>One station, or none if no record gives an RF.</summary>
    public List<SetStation> Draw(int index, SeededRandom random)
    {
        RecordingConditions conditions = new()
        {
            SignalLibrary = library,
            RealSignalChance = 1,
            MedianSnr = random.LogUniform(3, 20),
            PCoda = random.LogUniform(0.08, 0.4),
            Scattering = random.LogUniform(0.05, 0.25),
            FaultChance = withFaults ? random.Uniform(0, 0.25) : 0,
        };
        StationPrior prior = new()
        {
            Crust = Crusts,
            Conditions = conditions.ForS(),
            MinEvents = 2,
            MaxEvents = 90,
            MinMagnitude = 5.6,
        };
        var (records, deconvolution) = processing ?? DrawProcessing(random.Split("processing"));

        string name = StationPrior.NameOf(index).ToString();
        List<SetRf> rfs = [];
        foreach (SimulatedRecord record in prior.Draw(random.Below(int.MaxValue), index).Records())
        {
            if (record.ReceiverFunctions(records, deconvolution).Value is not { Noisy.Snr: > 0 } pair)
                continue;
            if (Array.TrueForAll(pair.Noisy.Radial.Samples, float.IsFinite))
            {
                rfs.Add(
                    new(
                        pair.Noisy,
                        $"{name} {rfs.Count}",
                        record.Earthquake.Magnitude,
                        SetRf.TargetFor(pair.Resemblance, records.Phase)
                    )
                );
            }
        }

        return rfs.Count > 0 ? [new(name, rfs, IsGenerated: true)] : [];
    }

    /// <summary>From the range in common use, with the defaults the likeliest.</summary>
    private static Processing DrawProcessing(SeededRandom random)
    {
        if (random.Chance(0.5))
            return new(RecordSettings.ForS, DeconvolutionSettings.ForS);
        RecordSettings records = RecordSettings.ForS with
        {
            BeforeS = random.Uniform(45, 60),
            AfterS = random.Uniform(20, 40),
            LowHz = random.LogUniform(0.01, 0.05),
            HighHz = random.LogUniform(0.3, 1),
        };
        DeconvolutionSettings deconvolution = DeconvolutionSettings.ForS with
        {
            Method = random.Pick(Enum.GetValues<DeconvolutionMethod>()),
            Gaussian = Math.Round(random.LogUniform(0.6, 2), 1),
            MaxSpikes = (int)random.LogUniform(40, 400),
            WaterLevel = random.LogUniform(0.002, 0.1),
        };
        return new(records, deconvolution);
    }
}
