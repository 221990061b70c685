using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow.Training;
using LabelledRf = (Moho.Learning.Quality.RfEmbedding Rf, bool Good);

namespace Moho.Benchmarks;

/// <summary>
/// How many labels it takes to teach the shipped model a stricter standard. A simulated user labels RFs of some
/// stations and fine-tunes after every ten, as on the review page.
/// Accuracy is agreement with that user at other stations.
/// </summary>
internal static class ReviewBenchmark
{
    private const int Stations = 200;
    private const int LabelledStations = 50;
    private const int Repeats = 40;
    private const int Batch = FineTuning.MinLabels;
    private const int MaxLabels = 300;
    private const double Threshold = 0.5;

    /// <summary>The numbers of batches after which the accuracy is printed.</summary>
    private static readonly int[] PrintedSteps = [0, 1, 2, 3, 5, 10, 15, 20, 30];

    /// <summary>The shipped model learnt to keep RFs that correlate about 0.83 or more with their twins.</summary>
    private static readonly (string Name, Func<RfPair, bool> Keeps)[] Users =
    [
        ("keeps an RF that correlates 0.9 with its noise-free twin", pair => pair.Resemblance >= 0.9),
        ("keeps an RF that correlates 0.95 with its noise-free twin", pair => pair.Resemblance >= 0.95),
        ("keeps an RF that correlates 0.85 with its twin, if SNR is 5 or more and the fit 90 % or more", pair =>
            pair is { Resemblance: >= 0.85, Noisy: { Snr: >= 5, FitPercent: >= 90 } }
        ),
    ];

    [Benchmark(
        "review [SEED]",
        "Accuracy against the number of labels, doubtful-first beside random order, with a simulated user."
    )]
    public static void Run(string[] arguments)
    {
        long seed = arguments.Length == 1 ? long.Parse(arguments[0], null) : 2026;
        using QualityModel model = QualityModel.Shipped();
        using LastLayer layer = new(model);
        StationPrior prior = new() { MinEvents = 20, MaxEvents = 100 };
        (RfEmbedding Rf, RfPair Pair)[] Simulate(int index)
        {
            RfPair[] pairs = SimulatedRfs.Of(prior.Draw(seed, index));
            var rows = model.Preparation.Rows([.. pairs.Select(pair => pair.Noisy)]);
            return [.. layer.Read(rows).Zip(pairs)];
        }

        var stations = Enumerable.Range(0, Stations).Select(Simulate).ToArray();
        foreach (var (name, keeps) in Users)
        {
            LabelledRf[][] labelled = [.. stations.Select(rfs => rfs.Select(rf => (rf.Rf, keeps(rf.Pair))).ToArray())];
            PrintBaseline(name, [.. labelled.SelectMany(rfs => rfs)]);
            var (doubtfulFirst, randomOrder) = LearningCurves(labelled, new SeededRandom(seed));
            PrintCurves(doubtfulFirst, randomOrder);
        }
    }

    /// <summary>The mean accuracy after each batch, over random choices of the stations that are labelled.</summary>
    private static (double[] DoubtfulFirst, double[] RandomOrder) LearningCurves(
        LabelledRf[][] stations,
        SeededRandom random
    )
    {
        double[] doubtfulFirst = new double[MaxLabels / Batch + 1];
        double[] randomOrder = new double[doubtfulFirst.Length];
        static void AddRepeat(double[] mean, IEnumerable<double> accuracies)
        {
            foreach (var (step, accuracy) in accuracies.Take(mean.Length).Index())
                mean[step] += accuracy / Repeats;
        }

        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            LabelledRf[][] dealt = random.Shuffled(stations);
            LabelledRf[] pool = random.Shuffled(dealt.Take(LabelledStations).SelectMany(rfs => rfs));
            LabelledRf[] test = [.. dealt.Skip(LabelledStations).SelectMany(rfs => rfs)];
            AddRepeat(doubtfulFirst, Learn(pool, test, byDoubt: true));
            AddRepeat(randomOrder, Learn(pool, test, byDoubt: false));
        }

        return (doubtfulFirst, randomOrder);
    }

    private static void PrintBaseline(string user, LabelledRf[] all)
    {
        double byUser = Share(all, rf => rf.Good);
        double byModel = Share(all, rf => rf.Rf.Logit >= 0);
        Console.WriteLine(
            $"\nA user who {user}: {byUser:P0} of {all.Length:N0} RFs, where the model keeps {byModel:P0}. "
                + $"A constant scores {Math.Max(byUser, 1 - byUser):P1}.\n"
        );
    }

    private static void PrintCurves(double[] doubtfulFirst, double[] randomOrder)
    {
        // Counted to where it stays at least as good.
        string LabelsToMatch(double target)
        {
            int steps = Array.FindLastIndex(doubtfulFirst, accuracy => accuracy < target) + 1;
            return steps == doubtfulFirst.Length ? $"over {MaxLabels}" : $"{steps * Batch}";
        }

        MarkdownTable.Header(
            "Labels",
            "Doubtful first",
            "Random order",
            "Labels that doubtful-first needs to match random order"
        );
        foreach (int step in PrintedSteps)
        {
            string needed = step == 0 ? "" : LabelsToMatch(randomOrder[step]);
            MarkdownTable.Row($"{step * Batch}", $"{doubtfulFirst[step]:P1}", $"{randomOrder[step]:P1}", needed);
        }
    }

    private static double Share(LabelledRf[] rfs, Func<LabelledRf, bool> holds) =>
        (double)rfs.Count(holds) / rfs.Length;

    /// <summary>The index of the logit that is nearest to the line between kept and rejected.</summary>
    private static int MostDoubtful(List<double> logits, List<(double Logit, bool Good)> scored)
    {
        double line = UncertaintySampling.Line(scored, Threshold);
        return logits.Index().MinBy(logit => Math.Abs(logit.Item - line)).Index;
    }

    /// <summary>The accuracy before any label, and after each batch.</summary>
    private static IEnumerable<double> Learn(LabelledRf[] pool, LabelledRf[] test, bool byDoubt)
    {
        List<LabelledRf> waiting = [.. pool];
        List<LabelledRf> labels = [];
        FeatureBasis basis = new([.. pool.Take(1000).Select(rf => rf.Rf)]);
        Correction model = new(1, 0, []);
        bool Keeps(LabelledRf rf) => model.Apply(rf.Rf) >= UncertaintySampling.Logit(Threshold);
        while (true)
        {
            yield return Share(test, rf => Keeps(rf) == rf.Good);

            List<double> logits = waiting.ConvertAll(rf => model.Apply(rf.Rf));
            List<(double Logit, bool Good)> scored = labels.ConvertAll(rf => (model.Apply(rf.Rf), rf.Good));
            for (int i = 0; i < Batch; i++)
            {
                int next = byDoubt ? MostDoubtful(logits, scored) : 0;
                labels.Add(waiting[next]);
                scored.Add((logits[next], waiting[next].Good));
                waiting.RemoveAt(next);
                logits.RemoveAt(next);
            }

            model = Correction.Fit(labels, basis, Threshold);
        }
    }
}
