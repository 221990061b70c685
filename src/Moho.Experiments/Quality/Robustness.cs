using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.Quality;

/// <summary>
/// The same spoiled records under other processing and with less to go on, and then simulated stations on thick
/// sediment.
/// </summary>
internal static class Robustness
{
    private const int SedimentRfs = 2000;

    private static readonly double[] Gaussians = [1, 1.5, 3.5, 5];
    private static readonly double[] SampleRatesHz = [5, 20];
    private static readonly double[] AmplitudeScales = [0.1, 10];

    private static readonly CrustPrior Basins = new()
    {
        MinThicknessKm = 25,
        MaxThicknessKm = 55,
        SedimentChance = 1,
        MinSedimentKm = 2,
    };

    /// <param name="unseen">Takes the labels off whatever a model was trained on.</param>
    /// <param name="select">Gives what each method keeps of a set.</param>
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

        List<CaseScores> results = [];
        foreach (var (name, whole) in Cases(loader))
        {
            LabelledSet set = unseen(whole);
            results.Add(
                new(
                    name,
                    select(set).ToDictionary(selection => selection.Method, selection => selection.ConfusionOn(set))
                )
            );
        }

        return Report(results);
    }

    private static EvaluationReport Report(List<CaseScores> results)
    {
        const string Title = "Balanced accuracy under other processing";
        string[] methods = [.. results[0].ByMethod.Keys];
        double[][] accuracies = [.. results.Select(result => result.Row(methods, score => score.BalancedAccuracy))];
        double[][] recalls = [.. results.Select(result => result.Row(methods, score => score.Recall))];
        GridChart chart = new("robustness", Title, [.. results.Select(result => result.Name)], methods, accuracies);
        return new(
            [Table("robustness", Title, accuracies), Table("robustness-recall", "Share of the good RFs kept", recalls)],
            [chart]
        );

        ResultTable Table(string name, string title, double[][] scores)
        {
            List<object?[]> rows = [];
            foreach (var (result, row) in results.Zip(scores))
                rows.Add([result.Name, result.ByMethod[methods[0]].Count, .. row]);
            return new(name, title, ["case", "rf_count", .. methods], rows);
        }
    }

    /// <summary>Each set is made only when it is asked for, so that they are not all in memory at once.</summary>
    private static IEnumerable<(string Name, LabelledSet Set)> Cases(SetLoader loader)
    {
        LabelledSet set = loader.Make(loader.Processing);
        yield return ("as-set", set);
        foreach (var (name, processing) in OtherProcessing(loader.Processing))
            yield return (name, loader.Make(processing));

        foreach (double scale in AmplitudeScales)
            yield return ($"scaled-{scale}", Changed(set, rf => Scaled(rf, scale)));
        LabelledSet radials = Changed(set, rf => rf with { Transverse = null, Snr = null, FitPercent = null });
        yield return ("radials-only", radials);
        yield return ("radials-to-25-s", Changed(radials, rf => rf with { Radial = rf.Radial.Cut(-5, 25) }));
        yield return ("one-rf", Apart(set));
        yield return ("one-radial", Apart(radials));
        yield return ("thick-sediment", loader.Simulate(Basins, SedimentRfs));
    }

    /// <summary>The given processing with one thing changed at a time.</summary>
    private static IEnumerable<(string Name, Processing Processing)> OtherProcessing(Processing given)
    {
        var (records, deconvolution) = given;
        foreach (double gaussian in Gaussians)
            yield return ($"gaussian-{gaussian}", new(records, deconvolution with { Gaussian = gaussian }));
        foreach (DeconvolutionMethod method in Enum.GetValues<DeconvolutionMethod>())
        {
            if (method != deconvolution.Method)
                yield return (Names.Word(method), new(records, deconvolution with { Method = method }));
        }

        foreach (double rateHz in SampleRatesHz)
        {
            RecordSettings resampled = records with
            {
                SampleRateHz = rateHz,
                HighHz = Math.Min(records.HighHz, 0.4 * rateHz),
            };
            yield return ($"{rateHz}-hz", new(resampled, deconvolution));
        }

        yield return ("40-s-records", new(records with { AfterS = 40 }, deconvolution));
    }

    private static LabelledSet Changed(LabelledSet set, Func<ReceiverFunction, ReceiverFunction> change) =>
        set.Select((_, rf) => rf with { Rf = change(rf.Rf) });

    /// <summary>Another tool's RF has a scale of its own, and comes without its record and so without an SNR.</summary>
    private static ReceiverFunction Scaled(ReceiverFunction rf, double scale) =>
        rf with
        {
            Radial = rf.Radial.Scaled(scale),
            Transverse = rf.Transverse?.Scaled(scale),
            Snr = null,
        };

    /// <summary>Each RF as the only one at its station.</summary>
    private static LabelledSet Apart(LabelledSet set) =>
        new(set.Labels, [.. set.All.Select(entry => entry.Station with { Rfs = [entry.Rf] })]);

    /// <summary>How each method did in one case.</summary>
    private sealed record CaseScores(string Name, Dictionary<string, Confusion> ByMethod)
    {
        /// <summary>NaN for a method that cannot judge these RFs, as the SNR cannot where they have none.</summary>
        public double[] Row(string[] methods, Func<Confusion, double> measure)
        {
            double Measured(string method) =>
                ByMethod.TryGetValue(method, out Confusion? score) ? measure(score) : double.NaN;
            return Array.ConvertAll(methods, Measured);
        }
    }
}
