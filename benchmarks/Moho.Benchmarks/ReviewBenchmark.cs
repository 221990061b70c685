using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Synthetics;
using Moho.Workflow.Training;

namespace Moho.Benchmarks;

/// <summary>
/// How many labels it takes to teach the shipped model a stricter standard. A simulated user labels RFs of some stations and fine-tunes after every ten,
/// as on the review page. Accuracy is agreement with that user at other stations.
/// </summary>
internal static class ReviewBenchmark
{
    private const int Stations = 200,
        Labelled = 50,
        Repeats = 40,
        Batch = FineTuning.MinLabels,
        MaxLabels = 300;
    private const double Threshold = 0.5;

    /// <summary>The shipped model learnt to keep RFs that correlate about 0.83 or more with their noise-free twins.</summary>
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
        long seed = arguments is [var given] ? long.Parse(given, null) : 2026;
        using QualityModel model = QualityModel.Shipped();
        using LastLayer layer = new(model);
        StationPrior prior = new() { MinEvents = 20, MaxEvents = 100 };
        (RfEmbedding Rf, RfPair Pair)[][] stations =
        [
            .. Enumerable
                .Range(0, Stations)
                .Select(index =>
                {
                    RfPair[] pairs =
                    [
                        .. prior
                            .Draw(seed, index)
                            .Records()
                            .Select(record => record.ReceiverFunctions(new(), new()).Value)
                            .OfType<RfPair>(),
                    ];
                    return layer
                        .Read(model.Preparation.Rows([.. pairs.Select(pair => pair.Noisy)]))
                        .Zip(pairs)
                        .ToArray();
                }),
        ];

        foreach (var (name, keeps) in Users)
        {
            Compare(
                name,
                [.. stations.Select(station => station.Select(rf => (rf.Rf, keeps(rf.Pair))).ToArray())],
                new(seed)
            );
        }
    }

    private static void Compare(string user, (RfEmbedding Rf, bool Good)[][] stations, SeededRandom random)
    {
        double[] doubtful = new double[MaxLabels / Batch + 1],
            shuffled = new double[doubtful.Length];
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            var dealt = random.Shuffled(stations);
            (RfEmbedding Rf, bool Good)[] pool = [.. random.Shuffled([.. dealt.Take(Labelled).SelectMany(rfs => rfs)])],
                test = [.. dealt.Skip(Labelled).SelectMany(rfs => rfs)];
            foreach (var (mean, byDoubt) in new[] { (doubtful, true), (shuffled, false) })
            {
                foreach (var (step, accuracy) in Learn(pool, test, byDoubt).Take(mean.Length).Index())
                    mean[step] += accuracy / Repeats;
            }
        }

        (RfEmbedding Rf, bool Good)[] all = [.. stations.SelectMany(rfs => rfs)];
        double kept = all.Average(rf => rf.Good ? 1.0 : 0);
        Console.WriteLine(
            $"\nA user who {user}: {kept:P0} of {all.Length:N0} RFs, where the model keeps {all.Average(rf => rf.Rf.Logit >= 0 ? 1.0 : 0):P0}. A constant scores {Math.Max(kept, 1 - kept):P1}.\n"
        );
        Console.WriteLine(
            "| Labels | Doubtful first | Random order | Labels that doubtful-first needs to match random order |\n|---|---|---|---|"
        );
        foreach (int step in (int[])[0, 1, 2, 3, 5, 10, 15, 20, 30])
        {
            // From where it stays at least as good.
            int needed = Array.FindLastIndex(doubtful, accuracy => accuracy < shuffled[step]) + 1;
            Console.WriteLine(
                $"| {step * Batch} | {doubtful[step]:P1} | {shuffled[step]:P1} | {(step == 0 ? "" : needed == doubtful.Length ? $"over {MaxLabels}" : $"{needed * Batch}")} |"
            );
        }
    }

    /// <summary>The accuracy before any label, and after each batch.</summary>
    private static IEnumerable<double> Learn(
        (RfEmbedding Rf, bool Good)[] pool,
        (RfEmbedding Rf, bool Good)[] test,
        bool byDoubt
    )
    {
        List<(RfEmbedding Rf, bool Good)> waiting = [.. pool],
            labels = [];
        FeatureBasis basis = new([.. pool.Take(1000).Select(rf => rf.Rf)]);
        for (Correction model = new(1, 0, []); ; model = Correction.Fit(labels, basis, Threshold))
        {
            yield return test.Average(rf =>
                model.Apply(rf.Rf) >= UncertaintySampling.Logit(Threshold) == rf.Good ? 1.0 : 0
            );
            List<double> logits = waiting.ConvertAll(rf => model.Apply(rf.Rf));
            List<(double Logit, bool Good)> scored = labels.ConvertAll(rf => (model.Apply(rf.Rf), rf.Good));
            for (int i = 0; i < Batch; i++)
            {
                int next =
                    byDoubt && UncertaintySampling.Line(scored, Threshold) is var line
                        ? logits.Index().MinBy(logit => Math.Abs(logit.Item - line)).Index
                        : 0;
                labels.Add(waiting[next]);
                scored.Add((logits[next], waiting[next].Good));
                waiting.RemoveAt(next);
                logits.RemoveAt(next);
            }
        }
    }
}
