using Moho.Experiments.Sets;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;
using Moho.Workflow;

namespace Moho.Experiments.Denoising;

/// <summary>
/// Trains the default network from nothing, on simulated stations against their noise-free twins. Simulating costs more than reusing,
/// so each station is seen several times, with other shares of its earthquakes and other bins.
/// </summary>
internal static class Pretraining
{
    private const int Views = 6,
        ExamplesInView = 4,
        ValidationEvery = 16;

    private static readonly CrustPrior Ordinary = new()
    {
        MinThicknessKm = 15,
        MaxThicknessKm = 70,
        DipChance = 0.2,
        AnisotropyChance = 0.3,
        SedimentChance = 0.3,
        GradedMohoChance = 0.2,
    };

    public static int MinStations => ValidationEvery;

    public static ModelFile Train(
        int stations,
        SignalLibrary harvest,
        Recipe recipe,
        TrainingRun training,
        RunContext run
    )
    {
        SeededRandom random = new SeededRandom(training.Seed).Split("pretraining");
        var examples = run.Map("Simulating stations", [.. Enumerable.Range(0, stations)], index =>
            Examples(harvest, random.Split(index))
        );
        List<HarmonicExample> Part(bool validation) =>
            [.. examples.Where((_, index) => index % ValidationEvery == 0 == validation).SelectMany(own => own)];
        run.Log.Note(
            $"{Part(false).Count:N0} examples to train on, and {Part(true).Count:N0} from other stations to validate."
        );
        return HarmonicTraining
            .Train(Part(false), Part(true), recipe, training)
            .With(
                "simulation",
                new
                {
                    Stations = stations,
                    RealWavelets = harvest.Wavelets.Count,
                    RealNoiseWindows = harvest.Noise.Count,
                }
            );
    }

    private static List<HarmonicExample> Examples(SignalLibrary harvest, SeededRandom random)
    {
        List<RfPair> all = Simulate(harvest, random);
        List<HarmonicExample> examples = [];
        for (int view = 0; view < Views; view++)
        {
            double sectorDeg = random.Chance(0.75) ? 180 : random.Uniform(40, 150),
                towardDeg = random.Uniform(0, 360),
                share = view < 2 ? 1 : random.LogUniform(0.04, 0.8);
            RfPair[] pairs =
            [
                .. all.Where(pair =>
                    (view == 0 || Azimuth.Between(pair.Noisy.Ray.BackAzimuthDeg, towardDeg) <= sectorDeg)
                    && random.Chance(share)
                ),
            ];
            BinSettings settings = random.Chance(0.6)
                ? new()
                : new()
                {
                    BackAzimuthDeg = random.Pick([5, 8, 15, 20, 30]),
                    DistanceDeg = random.Pick([5, 10, 20, 60]),
                };

            // RFs from other tools come with no SNR, and some with no fit.
            bool withSnr = random.Chance(0.85),
                withFit = withSnr || random.Chance(0.5);
            List<BinGather> Bins(Func<RfPair, ReceiverFunction> rf) =>
                BinGather.Of(pairs.Select(rf), settings, StandardModels.Iasp91);
            List<BinGather> bins = Bins(pair =>
                pair.Noisy with
                {
                    Snr = withSnr ? pair.Noisy.Snr : null,
                    FitPercent = withFit ? pair.Noisy.FitPercent : null,
                }
            );
            if (pairs.Length > 2 && bins.Count > 1)
            {
                examples.AddRange(
                    HarmonicTraining.TwinExamples(
                        bins,
                        Bins(pair => pair.Twin),
                        Math.Clamp(bins.Count / 4, 1, ExamplesInView),
                        random
                    )
                );
            }
        }

        return examples;
    }

    private static List<RfPair> Simulate(SignalLibrary harvest, SeededRandom random)
    {
        LayeredModel model = random.Chance(0.55)
            ? DirectionalCrust.Draw(random)
            : Ordinary.Draw(random.Split("crust")).Model;
        Position position = Seismicity.Anywhere(random);
        int count = (int)(random.Chance(0.06) ? random.Uniform(700, 2000) : random.LogUniform(25, 450));

        // Real stations see a few belts; experiments have even coverage, often in a narrow ring of distance.
        double spanDeg = random.Pick([10, 10, 20, 30, 60]),
            fromDeg = 30 + 10 * random.Below((int)(70 - spanDeg) / 10 + 1);
        IEnumerable<Earthquake> earthquakes = random.Chance(0.45)
            ? Seismicity.Around(position, count, random.Split("events"))
            : TwinStation.Earthquakes(
                position,
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(_ => (random.Uniform(0, 360), random.Uniform(fromDeg, fromDeg + spanDeg))),
                ]
            );

        // Half the stations are as untidy as real ones; the others as clean as an experiment's.
        bool field = random.Chance(0.55);
        RecordingConditions conditions = new()
        {
            MedianSnr = random.Chance(0.05) ? random.LogUniform(15, 200) : random.LogUniform(0.7, field ? 12 : 8),
            StationSpread = 0,
            RecordSpread = random.Uniform(0.2, 1),
            Scattering = field ? random.LogUniform(0.04, 0.3) : 0,
            FaultChance = field ? random.Uniform(0, 0.2) : 0,
            ResidualS = field ? 0.7 : 0,
            SignalLibrary = random.Chance(0.3)
                ? harvest with
                {
                    Noise = [TwinStation.GaussianNoise(random.Chance(0.6) ? 0 : random.Uniform(0, 2), random)],
                }
                : harvest,
        };

        var (records, deconvolution) = Processing.Draw(random);
        if (random.Chance(0.15))
        {
            (records, deconvolution) = (
                records with
                {
                    HighHz = random.Pick([1.0, 2, 3]),
                    LowHz = random.LogUniform(0.005, 0.05),
                    BeforeS = 20,
                    AfterS = 50,
                },
                new() { Method = DeconvolutionMethod.WaterLevel, Gaussian = random.Uniform(2.5, 5.5) }
            );
        }

        // The network's grid is no finer than 0.2 s for these Gaussians, and half the samples take half the time.
        records =
            deconvolution.Gaussian <= 2.5
                ? records with
                {
                    SampleRateHz = 5,
                    HighHz = Math.Min(records.HighHz, 2),
                }
                : records with
                {
                    SampleRateHz = 10,
                };
        return TwinStation.Simulate(
            model,
            position,
            earthquakes,
            conditions,
            new(records, deconvolution),
            random.Split("records")
        );
    }
}
