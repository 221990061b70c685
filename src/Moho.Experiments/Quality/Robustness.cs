using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Quality;

/// <summary>The same spoiled records under other processing and with less to go on, and then simulated stations on thick sediment.</summary>
internal static class Robustness
{
    private const int SedimentRfs = 2000;

    private static readonly CrustPrior Basins = new()
    {
        MinThicknessKm = 25,
        MaxThicknessKm = 55,
        SedimentChance = 1,
        MinSedimentKm = 2,
    };

    /// <param name="unseen">Takes the labels off whatever a model was trained on.</param>
    public static EvaluationReport Report(
        SetLoader loader,
        Func<LabelledSet, LabelledSet> unseen,
        Func<LabelledSet, List<Selection>> select
    )
    {
        if (!loader.MakesRfs)
        {
            throw new UsageException(
                "The robustness experiment processes records anew. Give it --spoil RECORDS or --simulated COUNT."
            );
        }
        var results = Cases(loader)
            .Select(entry => (entry.Name, Set: unseen(entry.Set)))
            .Select(entry =>
                (
                    entry.Name,
                    Scores: select(entry.Set)
                        .ToDictionary(selection => selection.Method, selection => selection.ConfusionOn(entry.Set))
                )
            )
            .ToList();
        string[] methods = [.. results[0].Scores.Keys];
        double[][] Grid(Func<Confusion, double> measure) =>
            [
                .. results.Select(result =>
                    methods
                        .Select(method =>
                            result.Scores.GetValueOrDefault(method) is Confusion score ? measure(score) : double.NaN
                        )
                        .ToArray()
                ),
            ];
        ResultTable Table(string name, string title, Func<Confusion, double> measure) =>
            new(
                name,
                title,
                ["case", "rf_count", .. methods],
                [
                    .. results.Zip(Grid(measure), (result, row) =>
                        (object?[])[result.Name, result.Scores[methods[0]].Count, .. row]
                    ),
                ]
            );
        return new(
            [
                Table("robustness", "Balanced accuracy under other processing", score => score.BalancedAccuracy),
                Table("robustness-recall", "Share of the good RFs kept", score => score.Recall),
            ],
            [
                new GridChart(
                    "robustness",
                    "Balanced accuracy under other processing",
                    [.. results.Select(result => result.Name)],
                    methods,
                    Grid(score => score.BalancedAccuracy)
                ),
            ]
        );
    }

    private static IEnumerable<(string Name, LabelledSet Set)> Cases(SetLoader loader)
    {
        Processing given = loader.Processing;
        LabelledSet set = loader.Make(given);
        yield return ("as-set", set);
        foreach (double gaussian in new double[] { 1, 1.5, 3.5, 5 })
        {
            yield return (
                $"gaussian-{gaussian}",
                loader.Make(given with { Deconvolution = given.Deconvolution with { Gaussian = gaussian } })
            );
        }
        foreach (
            DeconvolutionMethod method in Enum.GetValues<DeconvolutionMethod>()
                .Where(method => method != given.Deconvolution.Method)
        )
        {
            yield return (
                Names.Word(method),
                loader.Make(given with { Deconvolution = given.Deconvolution with { Method = method } })
            );
        }
        foreach (double rate in new double[] { 5, 20 })
        {
            yield return (
                $"{rate}-hz",
                loader.Make(
                    given with
                    {
                        Records = given.Records with
                        {
                            SampleRateHz = rate,
                            HighHz = Math.Min(given.Records.HighHz, 0.4 * rate),
                        },
                    }
                )
            );
        }
        yield return ("40-s-records", loader.Make(given with { Records = given.Records with { AfterS = 40 } }));

        // Another tool's RF comes without its record, and so without an SNR.
        LabelledSet Changed(Func<ReceiverFunction, ReceiverFunction> change) =>
            set with
            {
                Stations = [.. set.Stations.Select(station => station.Select(rf => rf with { Rf = change(rf.Rf) }))],
            };
        foreach (double scale in new[] { 0.1, 10 })
        {
            yield return (
                $"scaled-{scale}",
                Changed(rf =>
                    rf with
                    {
                        Radial = rf.Radial.Scaled(scale),
                        Transverse = rf.Transverse?.Scaled(scale),
                        Snr = null,
                    }
                )
            );
        }
        LabelledSet radials = Changed(rf => rf with { Transverse = null, Snr = null, FitPercent = null });
        yield return ("radials-only", radials);
        yield return (
            "radials-to-25-s",
            Changed(rf => rf with { Radial = rf.Radial.Cut(-5, 25), Transverse = null, Snr = null, FitPercent = null })
        );
        yield return ("one-rf", Apart(set));
        yield return ("one-radial", Apart(radials));
        yield return ("thick-sediment", loader.Simulate(Basins, SedimentRfs));
    }

    /// <summary>Each RF as the only one at its station.</summary>
    private static LabelledSet Apart(LabelledSet set) =>
        set with
        {
            Stations = [.. set.All.Select(entry => entry.Station with { Rfs = [entry.Rf] })],
        };
}
