using System.Numerics.Tensors;
using Moho.Experiments.Evaluation;
using Moho.Experiments.Sets;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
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
    private const int Halvings = 200;
    private const int MinToHalve = 4;

    // An RF is known here by its index in this array, which is also its index in each selection.
    private readonly SetEntry[] _rfs = [.. set.All];

    /// <summary>The RFs of each station.</summary>
    private int[][] Stations =>
        [
            .. Enumerable
                .Range(0, _rfs.Length)
                .GroupBy(i => _rfs[i].Station, ReferenceEqualityComparer.Instance)
                .Select(station => station.ToArray()),
        ];

    /// <summary>
    /// Gong et al.'s (2022) test on small earthquakes: how many RFs a method keeps, and whether they stack to the same
    /// waveform as those of larger ones.
    /// </summary>
    public EvaluationReport Magnitude()
    {
        int[] small = [.. Enumerable.Range(0, _rfs.Length).Where(IsSmall)];
        int[] large = [.. Enumerable.Range(0, _rfs.Length).Where(IsLarge)];
        if (small.Length + large.Length == 0)
        {
            throw new MohoException(
                "No RF has a magnitude of 5 or more, so there is no yield by magnitude. "
                    + "Give moho compute an event file with magnitudes."
            );
        }

        List<object?[]> rows = [];
        bool hasLabels = _rfs.Any(entry => entry.Rf.Target is not null);
        List<double[]> sharesKept = [];
        foreach (Selection selection in selections)
        {
            int smallKept = Kept(small, selection).Length;
            int? smallKeptGood = hasLabels ? Kept(small, selection).Count(i => _rfs[i].Rf.Good == true) : null;
            int largeKept = Kept(large, selection).Length;
            rows.Add([
                selection.Method,
                smallKept,
                small.Length,
                largeKept,
                large.Length,
                MagnitudeAgreement(selection),
                smallKeptGood,
            ]);
            sharesKept.Add([(double)smallKept / small.Length, (double)largeKept / large.Length]);
        }

        ResultTable table = new(
            "magnitude",
            "RFs kept from magnitudes 5.0 to 5.5 and from larger ones",
            [
                "method",
                "small_kept",
                "small_count",
                "large_kept",
                "large_count",
                "stack_correlation",
                "small_kept_good",
            ],
            rows
        );
        GridChart chart = new(
            "magnitude",
            "Share of RFs kept, by magnitude",
            [.. selections.Select(selection => selection.Method)],
            [$"5.0 to 5.5 ({small.Length} RFs)", $"5.5 and more ({large.Length} RFs)"],
            [.. sharesKept]
        );
        return new([table], [chart]);
    }

    /// <summary>The linear H-κ stack of what each method keeps, and of what the labels call good.</summary>
    public EvaluationReport Hk()
    {
        List<Selection> methods = [.. selections];
        bool[] good = [.. _rfs.Select(entry => entry.Rf.Good == true)];
        if (good.Contains(true))
            methods.Add(new("labels", Scores: [], Keep: good));

        return HkReport("hk", "H and kappa under each selection", methods);
    }

    /// <summary>
    /// Gong et al. (2022, figure 6): the H-κ stack of what each method keeps of the small earthquakes, beside that of
    /// the large ones that the labels call good.
    /// </summary>
    public EvaluationReport SmallHk()
    {
        Selection OfSmall(Selection selection) =>
            selection with
            {
                Keep = [.. selection.Keep.Select((keep, i) => keep && IsSmall(i))],
            };
        bool[] goodAndLarge = [.. _rfs.Select((entry, i) => entry.Rf.Good == true && IsLarge(i))];
        List<Selection> methods = [.. selections.Select(OfSmall), new("labels-large", Scores: [], Keep: goodAndLarge)];
        return HkReport("small-hk", "H and kappa from magnitudes 5.0 to 5.5, and from the good larger ones", methods);
    }

    /// <summary>
    /// The correlation between the stacks of two random halves of what a model keeps, beside that of as many RFs chosen
    /// by each baseline's ranking. It is the mean over many halvings, and in the last rows over stations.
    /// </summary>
    public EvaluationReport Halves()
    {
        static bool Ranks(Selection selection) => selection.Scores.Distinct().Count() > 1;
        Selection[] rivals = [.. selections.Where(selection => selection.Model is null && Ranks(selection))];
        List<object?[]> rows = [];
        foreach (Selection model in selections.Where(selection => selection.Model is not null))
            rows.AddRange(HalvesRows(model, rivals));

        string[] columns =
        [
            "model",
            "station",
            "rf_count",
            "by_model",
            .. rivals.Select(rival => $"by_{rival.Method}"),
        ];
        return new([new("halves", "Correlation of the stacks of two random halves", columns, rows)], []);
    }

    private bool IsSmall(int i) => _rfs[i].Rf.Magnitude is >= 5 and < 5.5;

    private bool IsLarge(int i) => _rfs[i].Rf.Magnitude >= 5.5;

    private string NameOf(int[] station) => _rfs[station[0]].Station.Name;

    private static int[] Kept(int[] rfs, Selection selection) => Array.FindAll(rfs, i => selection.Keep[i]);

    /// <summary>
    /// The correlation of the small earthquakes' stack with the large ones', as a mean over stations.
    /// </summary>
    private double MagnitudeAgreement(Selection selection)
    {
        List<double> agreements = [];
        foreach (int[] station in Stations)
        {
            int[] kept = Kept(station, selection);
            if (kept.Any(IsSmall) && kept.Any(IsLarge))
                agreements.Add(Agreement(kept.Where(IsSmall).Select(Window), kept.Where(IsLarge).Select(Window)));
        }

        return MeanOrNaN(agreements);
    }

    private EvaluationReport HkReport(string name, string title, List<Selection> methods)
    {
        var cases = Stations.SelectMany(_ => methods, (station, method) => (station, method)).ToList();
        object?[][] rows = run.Map("Stacking H-kappa", cases, entry => HkRow(entry.station, entry.method));
        string[] columns = ["station", "method", "rf_count", "h_km", "h_error_km", "kappa", "kappa_error"];
        return new([new(name, title, columns, rows)], []);
    }

    private object?[] HkRow(int[] station, Selection selection)
    {
        string name = NameOf(station);
        ReceiverFunction[] kept = [.. Kept(station, selection).Select(i => _rfs[i].Rf.Rf)];
        CrustEstimate? estimate = null;
        if (kept.Length > 0)
        {
            SeededRandom random = new SeededRandom(settings.Run.Seed).Split(name);
            estimate = HkAnalysis.Of(kept, settings.HkFor(StationId.Parse(name)), random).Linear;
        }

        return
        [
            name,
            selection.Method,
            kept.Length,
            estimate?.Crust.ThicknessKm,
            estimate?.HErrorKm,
            estimate?.Crust.Kappa,
            estimate?.KappaError,
        ];
    }

    /// <summary>A row for each station at which the model keeps enough, and then their mean.</summary>
    private List<object?[]> HalvesRows(Selection model, Selection[] rivals)
    {
        Selection[] rankings = [model, .. rivals];
        int KeptCount(int[] station) => Kept(station, model).Length;
        int[][] stations = [.. Stations.Where(station => KeptCount(station) >= MinToHalve)];
        double[][] agreements = run.Map(stations, station =>
            Array.ConvertAll(rankings, ranking => HalvesAgreement(station, ranking, KeptCount(station)))
        );

        List<object?[]> rows = [];
        foreach (var (station, ofStation) in stations.Zip(agreements))
            rows.Add([model.Method, NameOf(station), KeptCount(station), .. ofStation]);
        var means = rankings.Select((_, k) => MeanOrNaN(agreements.Select(ofStation => ofStation[k])));
        rows.Add([model.Method, "mean", stations.Sum(KeptCount), .. means]);
        return rows;
    }

    /// <summary>For so many of the station's RFs as come first in the ranking.</summary>
    private double HalvesAgreement(int[] station, Selection ranking, int count)
    {
        IEnumerable<int> best = station.OrderByDescending(i => ranking.Scores[i]).Take(count);
        float[][] traces = [.. best.Order().Select(Window)];
        SeededRandom random = new SeededRandom(settings.Run.Seed).Split(NameOf(station));
        double sum = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            float[][] shuffled = random.Shuffled(traces);
            sum += Agreement(shuffled[..(count / 2)], shuffled[(count / 2)..]);
        }

        return sum / Halvings;
    }

    private static double MeanOrNaN(IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();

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
