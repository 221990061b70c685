using Moho.Experiments.Sets;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Denoising;

/// <summary>
/// The random stations that the default network learns from. Its model card gives the ranges that are drawn here.
/// </summary>
internal static class PretrainingStation
{
    private static readonly CrustPrior Ordinary = new()
    {
        MinThicknessKm = 15,
        MaxThicknessKm = 70,
        DipChance = 0.2,
        AnisotropyChance = 0.3,
        SedimentChance = 0.3,
        GradedMohoChance = 0.2,
    };

    public static List<RfPair> Simulate(SignalLibrary library, SeededRandom random)
    {
        LayeredModel model = random.Chance(0.55)
            ? DirectionalCrust.Draw(random)
            : Ordinary.Draw(random.Split("crust")).Model;
        Position position = Seismicity.Anywhere(random);
        IEnumerable<Earthquake> earthquakes = DrawEarthquakes(position, random);
        TwinStation station = new(model, position, DrawConditions(library, random));
        return station.Simulate(earthquakes, DrawProcessing(random), random.Split("records"));
    }

    /// <summary>Real stations see a few belts; experiments have even coverage, often in a narrow ring.</summary>
    private static IEnumerable<Earthquake> DrawEarthquakes(Position station, SeededRandom random)
    {
        int count = (int)(random.Chance(0.06) ? random.Uniform(700, 2000) : random.LogUniform(25, 450));
        double spanDeg = random.Pick([10, 10, 20, 30, 60]);
        double fromDeg = 30 + 10 * random.Below((int)(70 - spanDeg) / 10 + 1);
        if (random.Chance(0.45))
            return Seismicity.Around(station, count, random.Split("events"));

        var directions = new (double BackAzimuthDeg, double DistanceDeg)[count];
        for (int i = 0; i < count; i++)
            directions[i] = (random.Uniform(0, 360), random.Uniform(fromDeg, fromDeg + spanDeg));
        return TwinStation.Earthquakes(station, directions);
    }

    /// <summary>Half the stations are as untidy as real ones; the others as clean as an experiment's.</summary>
    private static RecordingConditions DrawConditions(SignalLibrary library, SeededRandom random)
    {
        bool isUntidy = random.Chance(0.55);
        double highestUsualSnr = isUntidy ? 12 : 8;
        return new()
        {
            MedianSnr = random.Chance(0.05) ? random.LogUniform(15, 200) : random.LogUniform(0.7, highestUsualSnr),
            StationSpread = 0,
            RecordSpread = random.Uniform(0.2, 1),
            Scattering = isUntidy ? random.LogUniform(0.04, 0.3) : 0,
            FaultChance = isUntidy ? random.Uniform(0, 0.2) : 0,
            ResidualS = isUntidy ? 0.7 : 0,
            SignalLibrary = random.Chance(0.3) ? WithGaussianNoise(library, random) : library,
        };
    }

    private static SignalLibrary WithGaussianNoise(SignalLibrary library, SeededRandom random)
    {
        double slope = random.Chance(0.6) ? 0 : random.Uniform(0, 2);
        return library with { Noise = [TwinStation.GaussianNoise(slope, random)] };
    }

    private static Processing DrawProcessing(SeededRandom random)
    {
        var (records, deconvolution) = Processing.Draw(random);
        if (random.Chance(0.15))
        {
            // Like the processing in the SymAE paper.
            records = records with
            {
                HighHz = random.Pick([1.0, 2, 3]),
                LowHz = random.LogUniform(0.005, 0.05),
                BeforeS = 20,
                AfterS = 50,
            };
            deconvolution = new() { Method = DeconvolutionMethod.WaterLevel, Gaussian = random.Uniform(2.5, 5.5) };
        }

        if (deconvolution.Gaussian > 2.5)
            return new(records with { SampleRateHz = 10 }, deconvolution);

        // The network's grid is no finer than 0.2 s for these Gaussians, and half the samples take half the time.
        return new(records with { SampleRateHz = 5, HighHz = Math.Min(records.HighHz, 2) }, deconvolution);
    }
}
