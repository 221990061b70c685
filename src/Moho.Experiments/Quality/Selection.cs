using Moho.Experiments.Sets;
using Moho.Learning.Quality;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Workflow;
using Moho.Workflow.Settings;

namespace Moho.Experiments.Quality;

/// <summary>One method's scores and decisions for a set, in the order of <see cref="LabelledSet.All"/>.</summary>
/// <param name="Scores">Higher is better. Probabilities where there is a <paramref name="Model"/>.</param>
internal sealed record Selection(string Method, double[] Scores, bool[] Keep, QualityModel? Model = null)
{
    public const string Rules = "hiperseis";
    public const string Snr = "snr";
    public const string Fit = "fit";

    /// <summary>The customary threshold, as in EARS and FuncLab.</summary>
    private const double MinFitPercent = 80;

    public static Selection By(string name, QualityModel model, LabelledSet set, double threshold, RunContext run)
    {
        double[][] byStation = run.Map(set.Stations, station => model.Score(station.ReceiverFunctions()));
        double[] scores = [.. byStation.SelectMany(ofStation => ofStation)];
        return AtLeast(name, scores, threshold) with { Model = model };
    }

    /// <summary>The rules, an SNR and a fit threshold where the RFs have those, and the constant answer.</summary>
    public static List<Selection> Baselines(LabelledSet set, MohoSettings settings, RunContext run)
    {
        ReceiverFunction[] rfs = [.. set.All.Select(entry => entry.Rf.Rf)];
        var byStation = run.Map(set.Stations, station =>
            QualityRules.Apply(station.ReceiverFunctions(), settings.Rules)
        );
        Rule[] failed = [.. byStation.SelectMany(ofStation => ofStation)];
        double[] ruleScores = [.. rfs.Zip(failed, QualityRules.Score)];
        bool[] passed = Array.ConvertAll(failed, rules => rules == Rule.None);

        List<Selection> baselines = [new(Rules, ruleScores, passed)];
        if (rfs.Any(rf => rf.FitPercent is not null))
            baselines.Add(AtLeast(Fit, [.. rfs.Select(rf => rf.FitPercent ?? 0)], MinFitPercent));
        if (rfs.Any(rf => rf.Snr is not null))
            baselines.Add(AtLeast(Snr, [.. rfs.Select(rf => rf.Snr ?? 0)], settings.Rules.MinSnr));
        return [.. baselines, AtLeast("keep-all", new double[rfs.Length], 0)];
    }

    public static Selection AtLeast(string method, double[] scores, double threshold) =>
        new(method, scores, Array.ConvertAll(scores, score => score >= threshold));

    /// <summary>The RFs that are clearly good or bad.</summary>
    public Judged[] Against(LabelledSet set)
    {
        List<Judged> judged = [];
        foreach (var (i, entry) in set.All.Index())
        {
            if (entry.Rf.Good is bool good)
                judged.Add(new(good, Scores[i], Keep[i]));
        }

        return [.. judged];
    }

    public Confusion ConfusionOn(LabelledSet set) => Confusion.Of(Against(set).Select(rf => (rf.Good, rf.Kept)));
}

/// <summary>One RF's label, beside a method's score and decision.</summary>
internal readonly record struct Judged(bool Good, double Score, bool Kept);
