using System.Numerics.Tensors;
using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Quality;

/// <summary>What each selection does to the results. None of it needs labels.</summary>
internal sealed class SelectionEffects(
    LabelledSet set,
    IReadOnlyList<Selection> selections,
    MohoSettings settings,
    RunContext run
)
{
    private const int Halvings = 200,
        MinToHalve = 4;

    private readonly (SetStation Station, SetRf Rf)[] _rfs = [.. set.All];

    private int[][] Stations =>
        [
            .. Enumerable
                .Range(0, _rfs.Length)
                .GroupBy(i => _rfs[i].Station, ReferenceEqualityComparer.Instance)
                .Select(station => station.ToArray()),
        ];

    /// <summary>Gong et al.'s (2022) test on small earthquakes: how many RFs a method keeps, and whether they stack to the same waveform as those of larger ones.</summary>
    public EvaluationReport Magnitude()
    {
        bool Small(int i) => _rfs[i].Rf.Magnitude is >= 5 and < 5.5;
        bool Large(int i) => _rfs[i].Rf.Magnitude >= 5.5;
        int[] all = [.. Enumerable.Range(0, _rfs.Length)];
        if (!all.Any(i => Small(i) || Large(i)))
        {
            throw new MohoException(
                "No RF has a magnitude of 5 or more, so there is no yield by magnitude. Give moho compute an event file with magnitudes."
            );
        }

        var rows = selections
            .Select(selection =>
            {
                double[] agreements =
                [
                    .. Stations
                        .Select(station => station.Where(i => selection.Keep[i]))
                        .Where(kept => kept.Any(Small) && kept.Any(Large))
                        .Select(kept => Agreement(kept.Where(Small).Select(Window), kept.Where(Large).Select(Window))),
                ];
                return (
                    selection.Method,
                    Small: all.Count(i => Small(i) && selection.Keep[i]),
                    Large: all.Count(i => Large(i) && selection.Keep[i]),
                    Agreement: agreements.DefaultIfEmpty(double.NaN).Average()
                );
            })
            .ToList();
        int small = all.Count(Small),
            large = all.Count(Large);
        return new(
            [
                new(
                    "magnitude",
                    "RFs kept from magnitudes 5.0 to 5.5 and from larger ones",
                    ["method", "small_kept", "small_count", "large_kept", "large_count", "stack_correlation"],
                    [.. rows.Select(row => (object?[])[row.Method, row.Small, small, row.Large, large, row.Agreement])]
                ),
            ],
            [
                new GridChart(
                    "magnitude",
                    "Share of RFs kept, by magnitude",
                    [.. rows.Select(row => row.Method)],
                    [$"5.0 to 5.5 ({small} RFs)", $"5.5 and more ({large} RFs)"],
                    [.. rows.Select(row => new[] { (double)row.Small / small, (double)row.Large / large })]
                ),
            ]
        );
    }

    /// <summary>The linear H-κ stack of what each method keeps, and of what the labels call good.</summary>
    public EvaluationReport Hk()
    {
        bool[] good = [.. _rfs.Select(entry => entry.Rf.Good == true)];
        IReadOnlyList<Selection> methods = good.Contains(true) ? [.. selections, new("labels", [], good)] : selections;
        var cases = Stations
            .SelectMany(
                _ => methods,
                (station, selection) =>
                    (
                        _rfs[station[0]].Station.Name,
                        selection.Method,
                        Kept: station.Where(i => selection.Keep[i]).ToArray()
                    )
            )
            .ToList();
        object?[][] rows = run.Map("Stacking H-kappa", cases, entry =>
        {
            CrustEstimate? estimate =
                entry.Kept.Length == 0
                    ? null
                    : HkAnalysis
                        .Of(
                            [.. entry.Kept.Select(i => _rfs[i].Rf.Rf)],
                            settings.HkFor(StationId.Parse(entry.Name)),
                            new SeededRandom(settings.Run.Seed).Split(entry.Name)
                        )
                        .Linear;
            return (object?[])
                [
                    entry.Name,
                    entry.Method,
                    entry.Kept.Length,
                    estimate?.Crust.ThicknessKm,
                    estimate?.HErrorKm,
                    estimate?.Crust.Kappa,
                    estimate?.KappaError,
                ];
        });
        return new(
            [
                new(
                    "hk",
                    "H and kappa under each selection",
                    ["station", "method", "rf_count", "h_km", "h_error_km", "kappa", "kappa_error"],
                    rows
                ),
            ],
            []
        );
    }

    /// <summary>
    /// The correlation between the stacks of two random halves of what a model keeps, beside that of as many RFs chosen by each baseline's ranking.
    /// It is the mean over many halvings, and in the last rows over stations.
    /// </summary>
    public EvaluationReport Halves()
    {
        Selection[] rivals =
        [
            .. selections.Where(selection => selection.Model is null && selection.Scores.Distinct().Count() > 1),
        ];
        List<object?[]> rows = [];
        foreach (Selection model in selections.Where(selection => selection.Model is not null))
        {
            var results = run.Map(
                [.. Stations.Where(station => station.Count(i => model.Keep[i]) >= MinToHalve)],
                station =>
                {
                    string name = _rfs[station[0]].Station.Name;
                    int count = station.Count(i => model.Keep[i]);
                    double Best(Selection ranking) =>
                        HalvesAgreement(
                            [.. station.OrderByDescending(i => ranking.Scores[i]).Take(count).Order().Select(Window)],
                            new SeededRandom(settings.Run.Seed).Split(name)
                        );
                    return (Name: name, Count: count, Agreements: rivals.Prepend(model).Select(Best).ToArray());
                }
            );
            rows.AddRange(
                results.Select(result => (object?[])[model.Method, result.Name, result.Count, .. result.Agreements])
            );
            rows.Add([
                model.Method,
                "mean",
                results.Sum(result => result.Count),
                .. Enumerable
                    .Range(0, rivals.Length + 1)
                    .Select(k => results.Select(result => result.Agreements[k]).DefaultIfEmpty(double.NaN).Average()),
            ]);
        }

        return new(
            [
                new(
                    "halves",
                    "Correlation of the stacks of two random halves",
                    ["model", "station", "rf_count", "by_model", .. rivals.Select(rival => $"by_{rival.Method}")],
                    rows
                ),
            ],
            []
        );
    }

    private static double HalvesAgreement(float[][] traces, SeededRandom random) =>
        Enumerable
            .Range(0, Halvings)
            .Select(_ => random.Shuffled(traces))
            .Average(order => Agreement(order[..(order.Length / 2)], order[(order.Length / 2)..]));

    private static double Agreement(IEnumerable<float[]> some, IEnumerable<float[]> others) =>
        Similarity.Correlation(Stack(some), Stack(others));

    private static float[] Stack(IEnumerable<float[]> traces)
    {
        float[] sum = new float[traces.First().Length];
        foreach (float[] trace in traces)
            TensorPrimitives.Add(sum, trace, sum);
        return sum;
    }

    /// <summary>The radial from −2 to 30 s.</summary>
    private float[] Window(int i) => _rfs[i].Rf.Rf.Radial.Sample(-2, 0.1, 321);
}
