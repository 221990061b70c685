using Moho.Seismology.Stacking;

namespace Moho.Seismology.Joining;

/// <summary>A field, and the logarithm of how much better it explains an array than unrelated stations do.</summary>
internal sealed record ScoredField(CrustField Field, double Score);

/// <summary>Learns the <see cref="CrustField"/> of an array: the one under which its stations' RFs are likeliest.</summary>
internal sealed class FieldFit
{
    // The search runs on a grid this many times coarser.
    private const int ThinningOfH = 2;
    private const int ThinningOfKappa = 3;

    private const double ScanStepKm = 4;
    private const int Rounds = 2;

    /// <summary>Means of H that are nearer each other than this are one reading of the array.</summary>
    private const double RivalDistanceKm = 8;

    /// <summary>A rival reading is kept if its score is within this of the best.</summary>
    private const double RivalScore = 3.5;

    private const int MaxRivals = 2;

    // Whole provinces have a κ near this (Christensen, 1996). Without it, the slightest bias that stations share
    // would add up, and decide κ wherever there are no multiples.
    private const double UsualKappa = 1.76;
    private const double UsualKappaSpread = 0.03;

    private static readonly double[] SpreadsKm = [2, 3, 4.5, 6.5, 9, 13, 19];
    private static readonly double[] KappaSpreads = [0.025, 0.04, 0.06, 0.1];

    /// <summary>As multiples of the distance between stations.</summary>
    private static readonly double[] Lengths = [0.1, 1, 3, 10, 30, 100, 300];

    private readonly StationTree _tree;
    private readonly HkSurface _grid;
    private readonly float[][] _voices;
    private readonly Dictionary<CrustField, double> _scores = [];
    private readonly double _spacingKm;

    public FieldFit(StationTree tree, double[] weights)
    {
        _tree = tree;
        _grid = tree.Stations[0].Evidence.Probability.Thinned(ThinningOfH, ThinningOfKappa);
        _voices =
        [
            .. tree.Stations.Zip(weights, (station, weight) =>
                StationVoice.Of(station.Evidence, weight, (ThinningOfH, ThinningOfKappa))
            ),
        ];
        _spacingKm = Math.Max(1, tree.MedianLinkKm);
    }

    /// <summary>The best field, and then any with another mean H that is nearly as good.</summary>
    public List<ScoredField> Find()
    {
        double kappa = Math.Clamp(UsualKappa, _grid.Kappa.First, _grid.Kappa.Last);
        CrustField start = new(new(0, 4.5), new(kappa, 0.04), 10 * _spacingKm);
        CrustField best = MeansOfH(start).MaxBy(Score)!;
        for (int round = 0; round < Rounds; round++)
            best = Improve(best);

        List<ScoredField> found = [];
        foreach (CrustField field in MeansOfH(best).Append(best).OrderByDescending(Score))
        {
            bool isNew = found.TrueForAll(other =>
                Math.Abs(other.Field.Thickness.Mean - field.Thickness.Mean) >= RivalDistanceKm
            );
            if (isNew && Score(field) > Score(best) - RivalScore && found.Count <= MaxRivals)
                found.Add(new(field, Score(field)));
        }

        return found;
    }

    private IEnumerable<CrustField> MeansOfH(CrustField field)
    {
        GridAxis means = GridAxis.Spanning(_grid.Thickness.First, _grid.Thickness.Last, ScanStepKm);
        return Enumerable
            .Range(0, means.Count)
            .Select(i => field with { Thickness = field.Thickness with { Mean = means[i] } });
    }

    /// <summary>Tries other values of each parameter in turn. The length and the spread of H go together.</summary>
    private CrustField Improve(CrustField field)
    {
        CrustField best = field;
        void Try(IEnumerable<double> values, Func<double, CrustField> with) =>
            best = values.Select(with).Prepend(best).MaxBy(Score)!;

        CrustField WithLength(double length) => best with { LengthKm = length * _spacingKm };
        CrustField WithSpread(CrustField other, double km) =>
            other with
            {
                Thickness = other.Thickness with { Spread = km },
            };
        CrustField Shifted(double km, double kappa) =>
            best with
            {
                Thickness = best.Thickness with
                {
                    Mean = Math.Clamp(best.Thickness.Mean + km, _grid.Thickness.First, _grid.Thickness.Last),
                },
                Kappa = best.Kappa with
                {
                    Mean = Math.Clamp(best.Kappa.Mean + kappa, _grid.Kappa.First, _grid.Kappa.Last),
                },
            };

        Try([-0.09, -0.06, -0.03, -0.015, 0.015, 0.03, 0.06, 0.09], kappa => Shifted(0, kappa));
        Try(Lengths, length => SpreadsKm.Select(km => WithSpread(WithLength(length), km)).MaxBy(Score)!);
        Try([-6, -3, -1.5, -0.7, 0.7, 1.5, 3, 6], km => Shifted(km, 0));
        Try(KappaSpreads, spread => best with { Kappa = best.Kappa with { Spread = spread } });
        return best;
    }

    private double Score(CrustField field)
    {
        if (!_scores.TryGetValue(field, out double score))
            _scores[field] = score = new TreeMessages(_tree, new(field, _grid), _voices).LogEvidence + LogPrior(field);
        return score;
    }

    /// <summary>The stations' own priors, and so their elevations, count once for the whole array.</summary>
    private double LogPrior(CrustField field)
    {
        GridAxis thickness = _tree.Stations[0].Evidence.Probability.Thickness;
        int cell = thickness.Nearest(field.Thickness.Mean);
        double ofH = thickness.Count * _tree.Stations.Average(station => station.Evidence.Prior.Thickness[cell]);
        double ofKappa =
            (field.Kappa.Mean - Math.Clamp(UsualKappa, _grid.Kappa.First, _grid.Kappa.Last)) / UsualKappaSpread;
        return Math.Log(ofH) - ofKappa * ofKappa / 2;
    }
}
