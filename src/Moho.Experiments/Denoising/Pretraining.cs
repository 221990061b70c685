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
/// Trains the default network from nothing, on simulated stations against their noise-free twins. Simulating costs more
/// than reusing, so each station is seen in several views, with other shares of its earthquakes and other bins.
/// </summary>
internal static class Pretraining
{
    private const int Views = 6;
    private const int ExamplesInView = 4;

    /// <summary>One station in so many is kept for validation.</summary>
    private const int ValidationEvery = 16;

    public static int MinStations => ValidationEvery;

    public static ModelFile Train(
        int stations,
        SignalLibrary library,
        Recipe recipe,
        TrainingRun training,
        RunContext run
    )
    {
        SeededRandom random = new SeededRandom(training.Seed).Split("pretraining");
        List<HarmonicExample>[] byStation = run.Map("Simulating stations", [.. Enumerable.Range(0, stations)], index =>
            Examples(library, random.Split(index))
        );

        List<HarmonicExample> toTrain = [];
        List<HarmonicExample> toValidate = [];
        foreach (var (index, examples) in byStation.Index())
            (index % ValidationEvery == 0 ? toValidate : toTrain).AddRange(examples);
        run.Log.Note(
            $"{toTrain.Count:N0} examples to train on, and {toValidate.Count:N0} from other stations to validate."
        );

        var simulation = new
        {
            Stations = stations,
            RealWavelets = library.Wavelets.Count,
            RealNoiseWindows = library.Noise.Count,
        };
        return HarmonicTraining.Train(toTrain, toValidate, recipe, training).With("simulation", simulation);
    }

    private static List<HarmonicExample> Examples(SignalLibrary library, SeededRandom random)
    {
        List<RfPair> all = PretrainingStation.Simulate(library, random);
        List<HarmonicExample> examples = [];
        for (int view = 0; view < Views; view++)
        {
            RfPair[] pairs = DrawEarthquakes(all, view, random);
            BinSettings settings = DrawBins(random);
            List<BinGather> bins = BinGather.Of(AsImported(pairs, random), settings, StandardModels.Iasp91);
            if (pairs.Length <= 2 || bins.Count <= 1)
                continue;

            List<BinGather> twins = BinGather.Of(pairs.Select(pair => pair.Twin), settings, StandardModels.Iasp91);
            int count = Math.Clamp(bins.Count / HarmonicExample.Bins, 1, ExamplesInView);
            examples.AddRange(HarmonicTraining.TwinExamples(bins, twins, count, random));
        }

        return examples;
    }

    /// <summary>The first view has all. Later ones may face one side, and from the third on have fewer.</summary>
    private static RfPair[] DrawEarthquakes(List<RfPair> all, int view, SeededRandom random)
    {
        double withinDeg = random.Chance(0.75) ? 180 : random.Uniform(40, 150);
        double towardDeg = random.Uniform(0, 360);
        double share = view < 2 ? 1 : random.LogUniform(0.04, 0.8);
        bool IsInView(RfPair pair) =>
            view == 0 || Azimuth.Between(pair.Noisy.Ray.BackAzimuthDeg, towardDeg) <= withinDeg;
        return [.. all.Where(pair => IsInView(pair) && random.Chance(share))];
    }

    private static BinSettings DrawBins(SeededRandom random)
    {
        if (random.Chance(0.6))
            return new();
        return new() { BackAzimuthDeg = random.Pick([5, 8, 15, 20, 30]), DistanceDeg = random.Pick([5, 10, 20, 60]) };
    }

    /// <summary>The noisy RFs, at times as they come from other tools: with no SNR, and some with no fit.</summary>
    private static IEnumerable<ReceiverFunction> AsImported(RfPair[] pairs, SeededRandom random)
    {
        bool hasSnr = random.Chance(0.85);
        bool hasFit = hasSnr || random.Chance(0.5);
        ReceiverFunction Stripped(ReceiverFunction rf) =>
            rf with
            {
                Snr = hasSnr ? rf.Snr : null,
                FitPercent = hasFit ? rf.FitPercent : null,
            };
        return pairs.Select(pair => Stripped(pair.Noisy));
    }
}
